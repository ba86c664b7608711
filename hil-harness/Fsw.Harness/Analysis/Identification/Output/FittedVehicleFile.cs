using Fsw.Harness.Analysis.Identification.Fitting;
using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Analysis.Identification.Output;

/// <summary>The given vehicle file with the fitted jets, delay and markers in it.</summary>
internal static class FittedVehicleFile
{
    /// <param name="warnings">Told of each fitted value that the file cannot hold.</param>
    public static string Of(IdentifiedVehicle result, List<string> warnings)
    {
        var (file, plant) = (new RevisedVehicleFile(result.Given, "fitted"), result.Plant);
        FitDoubt[] withheld = [.. result.Doubts.Where(doubt => doubt.Withheld)];
        if (!withheld.Any(doubt => doubt.Kind is FitDoubt.Delay or FitDoubt.Stamps))
            file.TrySetDelay(Math.Clamp(plant.Vehicle.Valves.DelayS, 0, Fit.MaxDelayS));
        if (result.Markers.Proven != result.Given.Markers && !file.TrySetMarkers(result.Markers.Proven))
            warnings.Add("A vehicle file cannot hold a tracked point so far out, so it keeps the markers as they were given.");

        foreach (var (index, jet) in plant.Vehicle.Jets.Index().Where(each => result.OpenS[each.Index] > 0))
        {
            var given = result.Given.Jets[index];
            var believed = withheld.Any(doubt => doubt.Jets.Contains(index)) ? given with { ThrustN = given.ThrustN * result.UsualShare } : jet;
            if (!result.Works(index) || !file.TrySetJet(index, believed))
                warnings.Add($"A vehicle file cannot hold what jet {index + 1} did, so it keeps that jet as it was given.");
        }

        return file.Text([
            "Fitted to a flight by `fsw identify`. Mass and inertia are as given; each jet stands where it has its fitted torque.",
            .. result.Findings.Select(finding => finding.Text),
            .. result.Doubts.Select(doubt => $"In doubt: {doubt.Text}")]);
    }
}
