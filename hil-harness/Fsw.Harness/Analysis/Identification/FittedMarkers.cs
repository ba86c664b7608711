using Fsw.Harness.Analysis.Identification.Fitting;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Analysis.Identification;

/// <summary>What a flight says of the markers. The fit sees poses that the given ones have already moved, so it finds what they leave over.</summary>
/// <param name="LeftTurnRad">Null if the flight does not show it.</param>
internal sealed record FittedMarkers(Markers Given, FittedValue LeftXM, FittedValue LeftYM, FittedValue? LeftTurnRad)
{
    /// <summary>From here on, the vehicle does not fly as its file says.</summary>
    private const double GrossTurnRad = 15 * Math.PI / 180;

    private const double NotableTurnRad = 3 * Math.PI / 180;
    private const double NotableOffsetM = 5e-3;

    // Less than this is not worth a change to the file, however surely it is known.
    private const double LeastTurnRad = 0.2 * Math.PI / 180;
    private const double LeastOffsetM = 2e-3;

    /// <summary>By which a difference must stand out from its uncertainty to be believed.</summary>
    private const double Deviations = 3;

    public FittedValue[] OffsetM => [LeftXM with { Value = Whole.OffsetM.X }, LeftYM with { Value = Whole.OffsetM.Y }];

    public FittedValue? TurnDeg => LeftTurnRad is { } left ? (left with { Value = Math.IEEERemainder(Given.TurnRad + left.Value, Math.Tau) }).Times(180 / Math.PI) : null;

    /// <summary>As given, but for each part that the flight shows to be wrong.</summary>
    public Markers Proven => Given with
    {
        OffsetM = IsOffset(LeastOffsetM) ? Whole.OffsetM : Given.OffsetM,
        TurnRad = IsProvenTurn(LeftTurnRad) ? Whole.TurnRad : Given.TurnRad,
    };

    /// <summary>A turn so large that the fit does not pass, or null.</summary>
    public string? Fault => IsTurned(GrossTurnRad) ? TurnText : null;

    public IEnumerable<string> Warnings
    {
        get
        {
            if (IsTurned(NotableTurnRad) && Fault is null)
                yield return TurnText;
            if (IsOffset(NotableOffsetM))
            {
                var given = Given.OffsetM == Vec3.Zero ? "" : $", and {(Whole.OffsetM - Given.OffsetM).Length * 1e3:F0} mm from where the vehicle file has it";
                yield return $"The tracked point is {Whole.OffsetM.Length * 1e3:F0} mm from the centre of mass{given}. "
                    + $"Under [markers], write offset_m = [{Math.Round(Whole.OffsetM.X, 3) + 0}, {Math.Round(Whole.OffsetM.Y, 3) + 0}].";
            }
        }
    }

    /// <summary>As they are in the fit.</summary>
    private Markers Whole => Given.CorrectedBy(new(new(LeftXM.Value, LeftYM.Value), IsProvenTurn(LeftTurnRad) ? LeftTurnRad!.Value.Value : 0));

    private string TurnText
    {
        get
        {
            var degrees = Math.Round(double.RadiansToDegrees(Whole.TurnRad)) + 0;
            var found = degrees == 0 ? "is not turned" : $"is turned by {Math.Abs(degrees)}° {(degrees > 0 ? "anticlockwise" : "clockwise")}";
            var given = Given.TurnRad == 0 ? "" : $", and the vehicle file has turn_deg = {double.RadiansToDegrees(Given.TurnRad):0.##}";
            return $"The tracked body {found} on the vehicle{given}. Under [markers], write turn_deg = {degrees}.";
        }
    }

    public static bool IsProvenTurn(FittedValue? turnRad) => turnRad is var (value, deviation) && Math.Abs(value) > Math.Max(LeastTurnRad, Deviations * deviation);

    private bool IsTurned(double leastRad) => IsProvenTurn(LeftTurnRad) && Math.Abs(LeftTurnRad!.Value.Value) > leastRad;

    private bool IsOffset(double leastM) => Whole.OffsetM - Given.OffsetM is var changeM
        && changeM.Length > leastM && new Vec3(changeM.X / LeftXM.Deviation, changeM.Y / LeftYM.Deviation).Length > Deviations;
}
