using Fsw.Harness.Laws;
using Fsw.Harness.Model.Recordings;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Flights.Runs;

/// <summary>The scenario that a recording is replayed in: one vehicle, for as long as the recording lasts.</summary>
internal static class ReplayScenario
{
    /// <summary>The default vehicle holds the first pose, on a table too large to matter.</summary>
    public static SourceText Holding(RecordedPose first, string file)
    {
        var (x, y) = (first.PositionM.X, first.PositionM.Y);
        if (Math.Max(Math.Abs(x), Math.Abs(y)) > 0.49 * ScenarioLimits.TableSizeM)
            throw new InputException($"{file}: its first pose, at ({x:G4}, {y:G4}) m, is off the largest table. Check --units, or give a --scenario in orbit.");
        return new(Path.GetFileName(file), $$"""
            world = { kind = "table", size_m = [{{ScenarioLimits.TableSizeM}}, {{ScenarioLimits.TableSizeM}}] }
            vehicle = [{ start_m = [{{x:R}}, {{y:R}}], goal_m = [{{x:R}}, {{y:R}}], heading_deg = {{double.RadiansToDegrees(first.HeadingRad):R}} }]
            """, Folder: null);
    }

    /// <summary>What the tracker calls the recorded vehicle, or null if there is no such vehicle.</summary>
    public static string? BodyIn(SourceText source, string? name) => ScenarioFile.Load(source).Vehicles.FirstOrDefault(vehicle => name is null || vehicle.Name == name)?.Body;

    /// <summary>The source without its other vehicles, of which the recording says nothing.</summary>
    /// <param name="name">Null for the first.</param>
    public static SourceText Alone(SourceText source, string? name, double durationS)
    {
        var scenario = ScenarioFile.Load(source);
        string[] names = [.. scenario.Vehicles.Select(vehicle => vehicle.Name)];
        var index = name is null ? 0 : Array.IndexOf(names, name);
        if (index < 0)
            throw new InputException($"--vehicle: {source.Name} has no vehicle '{name}'. {Names.Suggest(name!, names)}");

        var periods = Math.Max(1, Math.Floor(durationS / scenario.PeriodS + 1e-6));
        if (periods > ScenarioLimits.Cycles || durationS > ScenarioLimits.DurationS)
            throw new InputException($"The recording lasts {durationS:0} s. A replay takes at most {ScenarioLimits.Cycles} cycles and {ScenarioLimits.DurationS:0} s.");

        var root = TomlTree.Parse(source.Text, source.Name);
        var kept = root.Children("vehicle", ScenarioLimits.Vehicles)[index];
        kept.Set("name", names[index]);
        kept.Remove("fault");

        // What it was to do with the others cannot be asked of it alone.
        if (kept["dock"] is not null && kept["goal_m"] is null && kept["waypoint"] is null)
            kept.SetVector("goal_m", scenario.Vehicles[index].Waypoints[^1].PositionM.Rounded(6), scenario.World.Axes);
        kept.Remove("dock");
        if (kept["point_at"] is { IsText: true })
            kept.Remove("point_at");
        root.SetTables("vehicle", [kept]);
        root.Set("rate_hz", 1 / scenario.PeriodS);
        root.Set("duration_s", Math.Round(periods * scenario.PeriodS, 6));
        root.Remove("end_after_hold_s");
        return source with { Text = TomlText.Of(root) };
    }
}
