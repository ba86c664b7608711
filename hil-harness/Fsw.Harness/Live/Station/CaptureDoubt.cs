using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Model.Docking;
using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Live.Station;

/// <summary>A real capture is judged from markers, so it counts only if it would be one wherever within their doubt they truly are.</summary>
/// <param name="OffsetM">The two vehicles' bounds together, as is <paramref name="TurnRad"/>.</param>
internal sealed record CaptureDoubt(Corridor Corridor, double OffsetM, double TurnRad)
{
    private const string Advice = "Measure the markers with `fsw calibrate`, and give each vehicle 30 cm of room for its check.";

    private string Figures => $"proved only to {Math.Ceiling(1e3 * OffsetM):0} mm and {double.RadiansToDegrees(TurnRad):0.0}° together";

    /// <summary>For before the flight. Null if a perfect touch would count.</summary>
    public string? Warning(string chaser, string target) =>
        Survives(default) ? null : $"The markers of {chaser} and {target} are {Figures}, which is too little to prove a capture, so this flight cannot pass. {Advice}";

    /// <summary>Fails a capture that the doubt could undo.</summary>
    public VehicleResult Weigh(VehicleResult chaser) => chaser.Docking is not { Capture: { } capture, BadTouch: null } docking || Survives(capture.View) ? chaser : chaser with
    {
        Requirements =
        [
            .. chaser.Requirements.Select(requirement => requirement.Key != "capture" ? requirement : requirement with
            {
                Measured = $"{requirement.Measured}, by markers {Figures}",
                Failure = $"{chaser.Name} seemed to dock with {docking.With}, but their markers are {Figures}, and capture allows {1e3 * Corridor.CaptureM:0} mm and {double.RadiansToDegrees(Corridor.CaptureRad):0}°. {Advice}",
            }),
        ],
    };

    /// <summary>The offsets may part the rims as well as shift them, and turned markers move the port along the rim.</summary>
    private bool Survives(in PortView view) =>
        view.MissM + Math.Max(view.GapM, 0) + OffsetM + TurnRad * Corridor.TargetRadiusM <= Corridor.CaptureM && view.AngleRad + TurnRad <= Corridor.CaptureRad;
}
