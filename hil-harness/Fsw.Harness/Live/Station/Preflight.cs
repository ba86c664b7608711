using Fsw.Board.Valves;
using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Patterns;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Live.Poses;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Live.Station;

/// <summary>The checks before arming. Each gives its objection in words that follow the vehicle's name, or null.</summary>
internal static class Preflight
{
    // The way up takes half of this, and a pose must arrive within the flight code's age limit.
    private const double MaxRoundTripS = 1;

    // Flying takes up to this many times the work of waiting disarmed, and must fit the period.
    private const double MaxDisarmedLoad = 1 / 1.8;

    // A pose is refused when it is older than the flight code's limit, and some come later than the mean.
    private const double MaxUplinkLagS = Limits.FrameAgeUs / 1e6 - 0.1;
    private const double FreshPoseS = 0.5;
    private const double MaxStartErrorM = 0.5;
    private const double MaxSpeedMPerS = 0.05;

    // A frame check stops no drift until it has found the frame fit to steer by.
    private const double CoastS = 7;
    private const double MaxStartTurnDeg = 20, MaxTiltDeg = 10;

    public static string? OfBoard(BoardSession board, long nowUs) =>
        !board.IsHeardAt(nowUs) ? board.HasNewerFormat ? "its board's reports have a newer format than this fsw reads. Update fsw" : $"no report from its board on {Board.Link.Topics.Down(board.Name)}"
        : !board.IsOurs ? board.Report!.Flags.HasFlag(BoardFlags.Held) ? "another ground station holds its board" : OfClaim(board)
        : board.MissingLaw is { } law ? $"its board was flashed without the law \"{LawNames.Of(law)}\". Add that to laws in its board file, and run `fsw flash` again"
        : board.PredatesControllers ? "its board's firmware is too old for --controller. Flash the firmware of this version"
        : board.LacksAdditions && board.Link.Plan.NeedsAdditions ? "its board's firmware is too old for the [failsafe] table and for docking. Flash the firmware of this version, or do without those"
        : !board.LacksAdditions && board.Link.Telemetry is { Mode: Mode.Unconfigured, FaultyConfigurationWord: > 0 and var word } ? $"its board refuses word {word} of the configuration. Flash the firmware of this version"
        : !board.IsReady && board.Health is { HeapTooSmall: true } ? $"its board has too little free heap for this configuration ({board.Report!.FreeHeapBytes} bytes). Fly fewer obstacles, vehicles or waypoints"
        : !board.IsReady ? "uploading the configuration"
        : board.Report!.Flags.HasFlag(BoardFlags.LinkLost) ? "its link was lost, so it is braking and will disarm"
        : board.Record.RoundTripS > MaxRoundTripS ? $"the link's round trip is over {MaxRoundTripS} s"
        : null;

    public static string? OfOrders(BoardSession board) =>
        board.Orders.Pending is (Order.Abort or Order.Disarm) and var order ? $"it has not yet confirmed the order to {OperatorCommand.WordFor(order)}" : null;

    public static string? OfJetCheck(BoardSession board, long nowUs) =>
        board.Link.Plan.Vehicle.Craft is not VehicleModel ? "in orbit it has no jets"
        : OfBoard(board, nowUs) ?? OfOrders(board) ?? OfWiring(board) ?? (board.Link.Telemetry.Mode == Mode.Disarmed ? null : "it is not disarmed");

    public static string? OfWiring(BoardSession board)
    {
        // In orbit there are no valves, so any board will do.
        if (board.Link.Plan.Vehicle.Craft is not VehicleModel model || board.Report is not { } report)
            return null;
        var drive = report.Flags.HasFlag(BoardFlags.Pwm) ? ValveDrive.Pwm : ValveDrive.OnOff;
        return report.ValvePins != model.Jets.Count ? $"its board has {report.ValvePins} valve pins, and {model.Source} has {model.Jets.Count} jets"
            : drive != model.Valves.Drive ? $"its board's drive is {(drive == ValveDrive.Pwm ? "pwm" : "on-off")}, and that of {model.Source} is not"
            : null;
    }

    public static string? OfPoses(PoseStream stream, string topic, long nowUs) =>
        nowUs / 1e6 - stream.Newest?.TimeS <= FreshPoseS ? null
        : stream.Fault is { } fault ? $"the pose on {topic} cannot be used: {fault}"
        : $"no fresh pose on {topic}";

    /// <param name="positionsM">Of every vehicle, where known.</param>
    /// <param name="atStart">The flight has not begun.</param>
    public static string? OfPlace(Scenario scenario, int index, IReadOnlyList<Vec3?> positionsM, bool atStart)
    {
        var (vehicle, positionM) = (scenario.Vehicles[index], positionsM[index]!.Value);
        var (radiusM, at) = (vehicle.Craft.RadiusM, $"it is at ({positionM.X:F1}, {positionM.Y:F1}) m");
        if (!Placement.Fits((TableWorld)scenario.World, positionM, radiusM))
            return $"{at}, which is not on the table. Check --units and --up";
        if (atStart && (positionM - vehicle.StartM).Length > MaxStartErrorM)
            return $"{at}, over {MaxStartErrorM} m from its start_m. Move it, or check --units and --up";
        if (scenario.Obstacles.Index().FirstOrDefault(each => (atStart || each.Item.VelocityMPerS == Vec3.Zero) && (positionM - each.Item.PositionM).Length < radiusM + each.Item.RadiusM) is (var obstacle, not null))
            return $"it is in the keep-out zone of obstacle {obstacle + 1}";
        return scenario.Vehicles.Index().Where(other => other.Index != index).Select(other =>
            positionsM[other.Index] is not { } otherM ? $"it cannot keep clear of {other.Item.Name}, which has no pose"
            : (positionM - otherM).Length < radiusM + other.Item.Craft.RadiusM ? $"it is in the keep-out zone of {other.Item.Name}"
            : null).FirstOrDefault(objection => objection is not null);
    }

    public static string? OfLevel(PoseStream stream) =>
        stream.TiltRad is not { } tiltRad || double.RadiansToDegrees(tiltRad) <= MaxTiltDeg ? null
        : $"its body is tilted by about {Roughly(tiltRad)}°. " + (stream.TiltAxis is { } axis
            ? $"If it stands level, its attitude has {axis} up and its position has not: give both in the same axes, and check --up"
            : "If it stands level, define the body again in the tracker, with its up axis upright");

    public static string? OfHeading(Vehicle vehicle, double headingRad) =>
        Math.IEEERemainder(headingRad - vehicle.StartHeadingRad, Math.Tau) is var turnRad && Math.Abs(double.RadiansToDegrees(turnRad)) <= MaxStartTurnDeg ? null
        : $"it faces about {Roughly(turnRad)}° from its start heading. Turn it to {double.RadiansToDegrees(vehicle.StartHeadingRad):0}°, "
            + $"or if it does face that way, add that angle to turn_deg under [markers] in {((VehicleModel)vehicle.Craft).Source}";

    public static string? OfSpace(BoardSession board, double roomM) =>
        roomM < CheckPattern.RoomNeededM ? $"it has under {100 * CheckPattern.RoomNeededM} cm of room to prove its frame in. Move it, or fly with --no-frame-check"
        : board.Link.HasFix && board.Link.Telemetry.VelocityMPerS.ToVec3().Length * CoastS > roomM ? "it drifts too fast for the room that it has, and would coast on while it proves its frame. Steady it"
        : null;

    public static string? OfMotion(BoardSession board, bool atStart) =>
        atStart && board.Link.HasFix && board.Link.Telemetry.VelocityMPerS.ToVec3().Length > MaxSpeedMPerS + board.Link.Plan.Vehicle.StartVelocityMPerS.Length ? "it is moving" : null;

    public static string? OfFlightComputer(BoardSession board, long nowUs) =>
        board.Link.Telemetry.Mode == Mode.Aborted ? "it is aborted: clear that first"
        : board.Link.Telemetry.Mode == Mode.JetCheck || board.Orders.Pending == Order.JetCheck ? "it is checking its jets"
        : OfRoom(board, nowUs) ?? (board.Link.HasFix ? null : "waiting for a fix");

    /// <summary>Whether the board and its link leave the time to fly.</summary>
    public static string? OfRoom(BoardSession board, long nowUs) =>
        board.IsOverrunningAt(nowUs) ? "its board overruns the control period. Lower rate_hz"
        : board.Health is { Load: > MaxDisarmedLoad } ? $"its board's processor is over {100 * MaxDisarmedLoad:F0} % busy while disarmed, which leaves no time to fly. Lower rate_hz"
        : board.Health is { UplinkLagS: > MaxUplinkLagS } ? $"frames are over {MaxUplinkLagS:0.##} s old when its board uses them. Look at the Wi-Fi and the tracker's latency"
        : null;

    /// <summary>In steps of 5°, so that noise does not change the words.</summary>
    private static double Roughly(double angleRad) => 5 * Math.Round(double.RadiansToDegrees(angleRad) / 5);

    private static string OfClaim(BoardSession board) =>
        board.Report!.Flags.HasFlag(BoardFlags.Pwm) && !PwmValves.IsWholeHertz(board.Link.Plan.Configuration.PeriodUs)
            ? "its board's drive is pwm, which needs a whole number for rate_hz"
            : board.Report.Flags.HasFlag(BoardFlags.Pwm) && board.Link.Plan.Configuration.PeriodUs > 1e6 / PwmValves.S3MinHertz
                ? $"claiming its board. If that is an ESP32-S3, its pwm needs a rate_hz of {PwmValves.S3MinHertz} or more"
            : "claiming its board";
}
