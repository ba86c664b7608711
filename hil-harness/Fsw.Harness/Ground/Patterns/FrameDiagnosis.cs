using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground.Patterns;

/// <summary>A mistake in a vehicle's frame or wiring.</summary>
/// <param name="Text">Its cause and what to do, in words that follow the vehicle's name.</param>
/// <param name="PositionServes">The measured position still tells how the vehicle moves, so that it can be stopped by it. Likewise the heading.</param>
internal sealed record FrameFault(string Text, bool PositionServes = true, bool HeadingServes = true);

/// <summary>Names the mistake that a <see cref="ResponseFit"/> shows. Each test needs four standard deviations, so that noise raises no alarm.</summary>
internal static class FrameDiagnosis
{
    private const double MaxTurnRad = 10 * Math.PI / 180;

    // Weak or strong jets change pushes and turns alike. Past this ratio between the two, a unit is wrong.
    private const double MaxRatio = 2.5;
    private const double MaxMisfitPerJet = 12;

    // A mirrored part of the pushes, or an unmirrored one, is put down to noise if it is under this share of the other.
    private const double MinorShare = 0.4;

    /// <summary>Whether the jets were seen to push and turn it so plainly, and so nearly unmirrored, that it can be steered.</summary>
    public static bool IsClear(ResponseFit fit) => fit.Push.AtLeast > 0 && fit.MirroredPush.Value < MinorShare * fit.Push.Value && fit.Turn.AtLeast > 0;

    /// <summary>What makes the frame unfit to steer by at all. Null if nothing is sure to.</summary>
    /// <param name="tiltRad">How much the body's tilt changed while the jets fired.</param>
    public static FrameFault? OfFrame(ResponseFit fit, VehicleModel model, double tiltRad)
    {
        var (push, mirrored, turn) = (fit.Push, fit.MirroredPush, fit.Turn);
        var (moved, movesTooFar) = (push.Value + mirrored.Value, Math.Max(push.AtLeast, mirrored.AtLeast) > MaxRatio * turn.AtMost);
        return movesTooFar && moved > MaxRatio ? new(OfUnits($"about {moved:G2}"), PositionServes: false)
            : fit.Rewiring is { } wiring ? new(OfWiring(wiring))
            : fit.Misfit > MaxMisfitPerJet * model.Jets.Count ? OfNoPattern(model)
            : movesTooFar ? new(OfStillHeading(turn, tiltRad), HeadingServes: false)
            : turn.AtLeast <= MaxRatio * (moved + 2 * push.Deviation) ? OfMirror(push, mirrored, turn)
            : Math.Abs(turn.Value) < MaxRatio ? new(OfUnits($"under {new Uncertain(moved, push.Deviation).AtMost:G1}"), PositionServes: false)
            : new($"it turns {Math.Abs(turn.Value):G2} times as fast as it should. Check the heading's unit, and inertia_kg_m2 in {model.Source}", HeadingServes: false);
    }

    /// <summary>For when more pushes have still made nothing clear.</summary>
    public static FrameFault OfUnclear(ResponseFit fit, VehicleModel model, double tiltRad) => (Math.Max(fit.Push.AtLeast, fit.MirroredPush.AtLeast) > 0, fit.Turn.AtLeast > 0) switch
    {
        (true, true) => OfNoPattern(model),
        (false, true) => new("it turns as it should, but is hardly seen to move. Give the right --units and --up", PositionServes: false),
        (true, false) => new(OfStillHeading(fit.Turn, tiltRad), HeadingServes: false),
        _ => new("it was not seen to move. Open the gas, let it float, and check that its body in the tracker is this vehicle", false, false),
    };

    public static FrameFault? OfMarkerTurn(ResponseFit fit, VehicleModel model)
    {
        // Markers that are turned anticlockwise make every push seem turned clockwise.
        var angleRad = fit.PushAngleRad();
        var turnRad = Math.IEEERemainder(-angleRad.Value, Math.Tau);
        return angleRad.AtLeast <= 0 || Math.Abs(turnRad) < MaxTurnRad ? null
            : new($"its markers are turned by {double.RadiansToDegrees(turnRad):0}° ± {double.RadiansToDegrees(angleRad.Deviation):0}°. "
                + ToWrite($"turn_deg = {double.RadiansToDegrees(model.Markers.CorrectedBy(new(Vec3.Zero, turnRad)).TurnRad):0}", model));
    }

    /// <param name="offsetM">Of the point that the flight code is given, from the true centre of mass, in the body frame.</param>
    /// <param name="marginM">The least that the safety filter keeps. An offset may use up half of it.</param>
    public static FrameFault? OfMarkerOffset(Vec3 offsetM, double deviationM, double marginM, VehicleModel model) =>
        offsetM.Length < marginM / 2 || new Uncertain(offsetM.Length, deviationM).AtLeast <= 0 ? null
        : new($"its tracked point is {1e3 * offsetM.Length:0} ± {1e3 * deviationM:0} mm from where the vehicle file puts it, and the safety filter's margin is {1e3 * marginM:0} mm. "
            + ToWrite($"offset_m = [{(model.Markers.OffsetM + offsetM).Rounded(3).X + 0}, {(model.Markers.OffsetM + offsetM).Rounded(3).Y + 0}]", model));

    private static FrameFault? OfMirror(Uncertain push, Uncertain mirrored, Uncertain turn)
    {
        var isMirrored = mirrored.AtLeast > 0 && push.Value < MinorShare * mirrored.Value;
        var isFlat = Math.Min(push.AtLeast, mirrored.AtLeast) > 0 && Math.Abs(push.Value - mirrored.Value) < MinorShare * Math.Min(push.Value, mirrored.Value);
        return turn.AtLeast <= 0 ? null
            : isFlat ? new("it is seen to move along only one line, so a level axis has been swapped with the vertical. Give the other --up", PositionServes: false)
            : isMirrored && turn.Value < 0 ? new("the tracker's frame is mirrored: it is left-handed, or seen from below. Make it right-handed, by negating y and the heading")
            : isMirrored ? new("its positions are mirrored and its heading is not, so two axes are swapped or one is negated. Check --up, and that the frame is right-handed")
            : turn.Value < 0 && push.AtLeast > 0 ? new("its heading is mirrored: it grows clockwise. Negate it, so that it grows anticlockwise as seen from above")
            : null;
    }

    private static FrameFault OfNoPattern(VehicleModel model) =>
        new($"its jets do not push as {model.Source} says, and no one mistake explains how. Check each with `jets`, check --up, and let nothing touch it", false, false);

    private static string ToWrite(string line, VehicleModel model) => $"Under [markers] in {model.Source}, write {line}, or measure it with `fsw calibrate`";

    private static string OfUnits(string factor) => $"it turns as it should, but moves {factor} times as far, so the tracker's lengths have another unit. Give the right --units";

    private static string OfStillHeading(Uncertain turn, double tiltRad) => tiltRad > 0
        ? $"its body tilts, by {double.RadiansToDegrees(tiltRad):0.0}°, when it should turn. So the attitude has another up axis than the positions. Give both in the same axes, and check --up"
        : $"it moves as it should, but turns under {turn.AtMost:G1} times as much. Check the heading that the tracker sends, and its unit";

    private static string OfWiring(int[] wiring) =>
        string.Join(", and ", wiring.Index().Where(each => each.Item != each.Index).Select(each => each.Item == ResponseFit.Dead ? $"jet {each.Index + 1} does nothing" : $"jet {each.Index + 1} acts as jet {each.Item + 1}"))
        + (wiring.Contains(ResponseFit.Dead) ? ". Check its valve and its wiring" : ". Put the board file's pins.valves in the order of the vehicle's jets");
}
