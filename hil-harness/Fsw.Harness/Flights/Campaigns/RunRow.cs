using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns;

/// <summary>All that a campaign keeps of one run.</summary>
/// <param name="Arrived">Every vehicle did, and a formation met its law's own requirements.</param>
/// <param name="Values">One for each of <see cref="RunMeasure.All"/>; null where it does not apply.</param>
internal sealed record RunRow(int Index, bool Contact, bool OffTable, bool Arrived, IReadOnlyList<double?> Values, string Models, string Aims, string Failures)
{
    /// <summary>The names of its kinds, with spaces between.</summary>
    public string Hazards { get; init; } = "";

    /// <summary>Draws of its hazards that a physical test set aside.</summary>
    public int LeftOut { get; init; }

    /// <summary>Every vehicle met those of its waypoints, path, pointing, docking and heading. Null if none has any.</summary>
    public bool? MetRequirements { get; init; }

    /// <summary>Every chaser docked, and touched in no other way. Null if there is none.</summary>
    public bool? Captured { get; init; }

    /// <summary>It failed whatever the other flags say, as when a user's controller fails after the vehicles have arrived.</summary>
    public bool FailedOtherwise { get; init; }

    /// <summary>A sketch of each vehicle's path. Null if it was not kept.</summary>
    public Vec3[][]? Paths { get; init; }

    public bool Passed => Arrived && MetRequirements != false && !Contact && !OffTable && !FailedOtherwise;

    public static RunRow Of(Case flown, FlightResult result) => new(
        flown.Index,
        Contact: result.Vehicles.Any(vehicle => vehicle.Closest?.ClearanceM < 0),
        OffTable: result.Vehicles.Any(vehicle => vehicle.ClosestToEdge?.ClearanceM < 0),
        Arrived: result.Vehicles.All(vehicle => vehicle.ArrivalS is not null) && result.Formation.All(figure => figure.IsMet),
        [.. RunMeasure.All.Select(measure => measure.Of(flown, result) is { } value && double.IsFinite(value) ? Math.Round(value, 7) : (double?)null)],
        Models: string.Join(' ', flown.Scenario.Vehicles.Select(vehicle => vehicle.Craft).OfType<VehicleModel>().Select(model => model.Name)),
        Aims: string.Join(' ', flown.Drawn?.Starts.Select(start => start.Aim?.ToString().ToLowerInvariant() ?? "own") ?? []),
        Failures: string.Join(' ', Scoring.Failures.Of(flown.Scenario, result)))
    {
        Hazards = string.Join(' ', flown.Drawn?.Hazards.Select(kind => kind.Name) ?? []),
        FailedOtherwise = result.Controller?.Failure is not null,
        LeftOut = flown.Drawn?.LeftOut ?? 0,
        MetRequirements = AllOf([.. result.Vehicles.SelectMany(vehicle => vehicle.Requirements).Select(requirement => requirement.IsMet)]),
        Captured = AllOf([.. result.Vehicles.Select(vehicle => vehicle.Docking).OfType<DockingResult>().Select(docking => docking is { Capture: not null, BadTouch: null })]),
    };

    private static bool? AllOf(bool[] flags) => flags is [] ? null : !flags.Contains(false);
}
