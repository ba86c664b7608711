using Fsw.Harness.Flights.Results;
using Fsw.Harness.Laws;

namespace Fsw.Harness.Analysis.Reports.Reading;

/// <param name="Label">Names it in an overlay. A report of one folder holds no path, so a copy of the folder gives the same bytes.</param>
internal sealed record LabelledFolder(string Location, string Label)
{
    public string PathOf(string name) => Path.Combine(Location, name);

    /// <exception cref="InputException">There is no such file.</exception>
    public string ScenarioPath() => ResultFolder.ScenarioPath(Location) is var path && File.Exists(path)
        ? path
        : throw new InputException($"{path} is missing. A report needs the scenario as it was flown.");

    /// <summary>A name for something of this folder's.</summary>
    public string Qualify(string name) => Label == "" ? name : $"{Label}: {name}";

    /// <summary>Figures that share axes need one world.</summary>
    public static DisplayUnits CommonUnits(IEnumerable<(LabelledFolder Folder, string World)> folders) => folders.DistinctBy(each => each.World).ToArray() switch
    {
        [var first, var other, ..] => throw new InputException(
            $"{first.Folder.Location} has the world \"{first.World}\" and {other.Folder.Location} \"{other.World}\". Only results of one world can be overlaid."),
        var one => Catalogue.WorldNamed(one[0].World).Units,
    };
}
