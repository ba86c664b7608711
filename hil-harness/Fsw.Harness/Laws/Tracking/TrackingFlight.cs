using Fsw.Core.Formation.Tracking;
using Fsw.Core.Link;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Laws.Tracking;

/// <summary>Simulates the target's radio or each vehicle's sensor, and scores the formation and the estimates.</summary>
internal sealed class TrackingFlight(FormationGround ground, TrackingFormation formation) : FormationFlight(ground)
{
    private readonly Target _target = formation.Quarry;
    private readonly int _axes = ground.Scenario.World is TableWorld ? 2 : 3;
    private readonly double _steadyFromS = formation.SteadyFromS ?? 0.9 * ground.Scenario.DurationS;

    // A broadcast has the same error for all who hear it, so then every vehicle draws the same stream.
    private readonly SeededRandom[] _noise =
        [.. ground.Links.Select((_, vehicle) => new SeededRandom(ground.Scenario.Seed, FormationGround.RandomStream + (formation.Cooperative ? 0 : vehicle)))];

    private double _shapeErrorM;
    private double? _steadyErrorM, _steadyShapeErrorM;
    private (long Count, double SquaresM2, double SquaresM2PerS2, long WithinBounds) _estimates;

    public override void AddFrames(int vehicle, long cycle, long nowUs, List<byte[]> frames)
    {
        var seenUs = nowUs - (long)Math.Round(Ground.Scenario.Sensing.LatencyS * 1e6);
        if (cycle % formation.IntervalCycles != 0 || Ground.FlightS(seenUs) is not { } seenS || (seenS >= formation.HiddenS.FromS && seenS < formation.HiddenS.ToS))
            return;

        var positionM = _target.PositionAt(seenS) + Noise(vehicle, formation.PositionNoiseM);
        frames.Add(Ground.Links[vehicle].LawFrame(seenUs, formation.Cooperative
            ? [.. Counts(positionM * Frame.PerMetre), .. Counts((_target.VelocityAt(seenS) + Noise(vehicle, formation.VelocityNoiseMPerS)) * Frame.PerMetrePerS)]
            : Counts((positionM - Ground.TruthAt(vehicle, seenS).PositionM) * Frame.PerMetre)));
    }

    public override Vec3 GoalM(int vehicle, IReadOnlyList<TrueState> states) => formation.SlotM(vehicle, states[vehicle].TimeS);

    public override void Sampled(in Sample sample, IReadOnlyList<TrueState> states)
    {
        var placeM = sample.State.PositionM - formation.OffsetsM[sample.Vehicle];
        _shapeErrorM = 0;
        for (var other = 0; other < states.Count; other++)
            _shapeErrorM = Math.Max(_shapeErrorM, (states[other].PositionM - formation.OffsetsM[other] - placeM).Length);
        if (sample.State.TimeS < _steadyFromS)
            return;

        _steadyErrorM = Math.Max(_steadyErrorM ?? 0, sample.ErrorM);
        _steadyShapeErrorM = Math.Max(_steadyShapeErrorM ?? 0, _shapeErrorM);
        if (TargetReport.Of(sample.Telemetry) is not { Track: TargetTrack.Tracked } report)
            return;
        var (errorM, errorMPerS) = (PositionErrorM(sample), VelocityErrorMPerS(sample));
        _estimates.Count += _axes;
        _estimates.SquaresM2 += errorM.Dot(errorM);
        _estimates.SquaresM2PerS2 += errorMPerS.Dot(errorMPerS);
        _estimates.WithinBounds += new[] { errorM.X, errorM.Y, errorM.Z }.Take(_axes).Count(part => Math.Abs(part) <= 3 * report.SigmaM);
    }

    public override IEnumerable<CsvColumn> Columns(int vehicle) =>
    [
        .. CsvColumn.Axes("target_", "_m", 9, sample => _target.PositionAt(sample.State.TimeS)),
        .. CsvColumn.Axes("target_error_", "_m", 6, PositionErrorM),
        .. CsvColumn.Axes("target_error_v", "_m_s", 7, VelocityErrorMPerS),
        new("target_sigma_m", 5, sample => TargetReport.Of(sample.Telemetry).SigmaM),
        new("target_sigma_m_s", 6, sample => TargetReport.Of(sample.Telemetry).SigmaMPerS),
        new("target_track", 0, sample => (int)TargetReport.Of(sample.Telemetry).Track),
        new("est_mass_ratio", 6, sample => TargetReport.Of(sample.Telemetry).MassRatio),
        new("shape_error_m", 9, _ => _shapeErrorM),
    ];

    public override IEnumerable<FormationFigure> Figures()
    {
        double? PerEstimate(double sum) => _estimates.Count > 0 ? sum / _estimates.Count : null;
        double? Rms(double squares) => PerEstimate(squares) is { } mean ? Math.Sqrt(mean) : null;
        return
        [
            new("steady_error_m", $"Worst error from {_steadyFromS:0.#} s", _steadyErrorM, "m", _steadyErrorM is null ? null : Ground.Scenario.ToleranceM),
            new("steady_shape_error_m", "Worst error between two vehicles in that time", _steadyShapeErrorM, "m"),
            new("target_position_rms_m", "RMS error of the target's estimated position, per axis", Rms(_estimates.SquaresM2), "m"),
            new("target_velocity_rms_m_s", "RMS error of its estimated velocity, per axis", Rms(_estimates.SquaresM2PerS2), "m/s"),
            new("target_within_3_sigma_percent", "Position errors within the filter's 3 sigma", PerEstimate(100 * _estimates.WithinBounds), "%"),
        ];
    }

    // A cast saturates, and the vehicle refuses what is beyond its range.
    private static int[] Counts(Vec3 scaled) => [(int)Math.Round(scaled.X), (int)Math.Round(scaled.Y), (int)Math.Round(scaled.Z)];

    private Vec3 PositionErrorM(Sample sample) => TargetReport.Of(sample.Telemetry) is { Track: not TargetTrack.Unseen } report
        ? report.PositionM - _target.PositionAt(ReportedS(sample))
        : new(double.NaN, double.NaN, double.NaN);

    private Vec3 VelocityErrorMPerS(Sample sample) => TargetReport.Of(sample.Telemetry) is { Track: not TargetTrack.Unseen } report
        ? report.VelocityMPerS - _target.VelocityAt(ReportedS(sample))
        : new(double.NaN, double.NaN, double.NaN);

    /// <summary>Over a real link the newest telemetry is older than the sample.</summary>
    private double ReportedS(in Sample sample) => Ground.FlightS(Ground.Links[sample.Vehicle].HeardUs) ?? sample.State.TimeS;

    private Vec3 Noise(int vehicle, double deviation) => deviation * new Vec3(_noise[vehicle].Normal(), _noise[vehicle].Normal(), _axes == 3 ? _noise[vehicle].Normal() : 0);
}
