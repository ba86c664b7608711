using System.Globalization;
using Fsw.Harness.Analysis.Identification.Fitting;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Analysis.Identification.Output;

/// <summary>The given vehicle file with the fitted jets and delay in it. Every other key stays as it was.</summary>
internal static class FittedVehicleFile
{
    /// <param name="warnings">Told of each jet whose fit the file cannot hold.</param>
    public static string Of(string givenToml, IdentifiedVehicle result, List<string> warnings)
    {
        var (root, plant) = (TomlTree.Parse(givenToml, result.Given.Source), result.Plant);
        root.Set("format", (double)FileFormat.Current);
        root.Set("name", $"{result.Given.Name}, fitted");
        if (!UnknownsFinder.IsOpen(result.Fit, result.Estimate, result.Terms.Delay))
            root.Open("valves").Set("delay_s", Math.Round(Math.Clamp(plant.Vehicle.Valves.DelayS, 0, Fit.MaxDelayS), 4));

        foreach (var (index, section) in root.Children("jet", result.Terms.Jets).Index().Where(each => result.OpenS[each.Index] > 0))
        {
            if (result.Works(index))
                Describe(section, plant.Vehicle.Jets[index]);
            if (result.Works(index) && Loads(root))
                continue;
            Describe(section, result.Given.Jets[index]);
            warnings.Add($"A vehicle file cannot hold what jet {index + 1} did, so it keeps that jet as it was given.");
        }

        return "# Fitted to a flight by `fsw identify`. Mass and inertia are as given; each jet stands where it has its fitted torque.\n"
            + string.Concat(result.Findings.Select(finding => $"# {finding.Text}\n"))
            + TomlText.Of(root);
    }

    private static void Describe(Section section, JetModel jet)
    {
        var (positionM, direction) = (jet.PositionM.Rounded(5), jet.Direction.Rounded(5));
        section.SetList("position_m", [positionM.X + 0, positionM.Y + 0]);
        section.SetList("direction", [direction.X + 0, direction.Y + 0]);
        section.Set("thrust_n", double.Parse(jet.ThrustN.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
    }

    private static bool Loads(Section root)
    {
        try
        {
            VehicleFile.Parse(TomlText.Of(root));
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
