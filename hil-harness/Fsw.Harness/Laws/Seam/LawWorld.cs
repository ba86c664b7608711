using System.Text.Json.Nodes;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Laws.Seam;

/// <summary>A world that comes with a law: the seam at which it brings its own plant and its own campaigns.</summary>
internal abstract record LawWorld : World, IPlantSource
{
    public abstract IPlant PlantFor(Scenario scenario, Vehicle vehicle);

    /// <summary>Why some case of a campaign could not be read; null if all can.</summary>
    public abstract string? CampaignObjection(Scenario nominal);

    /// <summary>The campaign's scenario file, with one case written over it.</summary>
    /// <param name="nominal">What <paramref name="toml"/> reads as.</param>
    public abstract string DrawCase(string toml, Scenario nominal, int index);

    /// <summary>With the keys of its [campaign] table.</summary>
    public abstract JsonObject Describe(Dispersions spread);
}
