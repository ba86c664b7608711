using Fsw.Core.Formation.Consensus;
using Fsw.Harness.Laws.Seam;
using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Laws.Consensus;

/// <summary>Holds each estimate that a craft announces, and the covariance that it claims, against the truth.</summary>
internal sealed class EstimateScore(ConsensusFormation formation, FormationGround ground)
{
    private static readonly Vec3 Absent = new(double.NaN, double.NaN, double.NaN);

    private readonly LinkEstimate?[] _announced = new LinkEstimate?[formation.PlacesM.Count];
    private readonly long?[] _heardUs = new long?[formation.PlacesM.Count];
    private readonly double[] _observerErrorsM = new double[formation.PlacesM.Count];
    private readonly double?[] _observerAtStartM = new double?[formation.PlacesM.Count];
    private readonly Dictionary<(int Vehicle, int Other), int> _starts = [];
    private double _worstM, _worstMPerS, _positionRatios, _velocityRatios, _innovations;
    private int _count, _beyond;

    public void Add(in Sample sample, IReadOnlyList<TrueState> states)
    {
        var (vehicle, words, link) = (sample.Vehicle, sample.Telemetry.LawWords, ground.Links[sample.Vehicle]);
        _announced[vehicle] = null;
        if (_heardUs[vehicle] == link.HeardUs)
            return;
        _heardUs[vehicle] = link.HeardUs;

        // Over a live link the telemetry is not of the sample's moment.
        var (own, leadS) = (sample.State, ground.FlightS(link.HeardUs) - sample.State.TimeS ?? 0);
        Vec3 From(TrueState other) => own.PositionM - other.PositionM + (own.VelocityMPerS - other.VelocityMPerS) * leadS;
        Vec3 Read(int at, double perUnit) => new Vec3(words[at], words[at + 1], words[at + 2]) / perUnit;
        Vec3 Deviations(int shift, double perUnit) => new Vec3(
            (ushort)(words[ConsensusLayout.Deviations] >> shift), (ushort)(words[ConsensusLayout.Deviations + 1] >> shift), (ushort)(words[ConsensusLayout.Deviations + 2] >> shift)) / perUnit;

        _observerErrorsM[vehicle] = (Read(ConsensusLayout.Observed, ConsensusLayout.PerMetre) - From(states[0])).Length;
        var started = own.TimeS >= formation.StartS;
        if (started)
            _observerAtStartM[vehicle] ??= _observerErrorsM[vehicle];

        var subject = words[ConsensusLayout.Subject];
        if (subject == vehicle || (uint)subject >= states.Count || words[ConsensusLayout.Starts] == 0)
            return;
        _starts[(vehicle, subject)] = words[ConsensusLayout.Starts];
        var estimate = _announced[vehicle] = new(
            subject,
            Read(ConsensusLayout.Estimate, ConsensusLayout.PerMetre) - From(states[subject]),
            Read(ConsensusLayout.Estimate + 3, ConsensusLayout.PerMetrePerS) - (own.VelocityMPerS - states[subject].VelocityMPerS),
            Deviations(0, ConsensusLayout.PerMetre),
            Deviations(16, ConsensusLayout.PerMetrePerS),
            words[ConsensusLayout.ClockError] / ConsensusLayout.PerMetre,
            words[ConsensusLayout.Innovation] / ConsensusLayout.PerInnovation);
        if (started)
            Tally(estimate);
    }

    /// <summary>A link's columns are filled in the cycles in which this craft announces an estimate.</summary>
    public IEnumerable<CsvColumn> Columns(int vehicle) =>
    [
        new("observer_error_m", 5, _ => vehicle == 0 ? double.NaN : _observerErrorsM[vehicle]),
        new("link_to", 0, _ => _announced[vehicle]?.Other + 1 ?? double.NaN),
        .. CsvColumn.Axes("link_error_", "_m", 5, _ => _announced[vehicle]?.ErrorM ?? Absent),
        .. CsvColumn.Axes("link_error_v", "_m_s", 6, _ => _announced[vehicle]?.ErrorMPerS ?? Absent),
        .. CsvColumn.Axes("link_sigma_", "_m", 5, _ => _announced[vehicle]?.DeviationM ?? Absent),
        .. CsvColumn.Axes("link_sigma_v", "_m_s", 6, _ => _announced[vehicle]?.DeviationMPerS ?? Absent),
        new("link_clock_m", 5, _ => _announced[vehicle]?.ClockM ?? double.NaN),
        new("link_innovation", 3, _ => _announced[vehicle]?.Innovation ?? double.NaN),
    ];

    public IEnumerable<FormationFigure> Figures()
    {
        double? IfAny(double value) => _count > 0 ? value : null;
        return
        [
            new("estimate_error_m", "Worst relative position estimate", IfAny(_worstM), "m", formation.EstimateWithinM),
            new("estimate_error_m_s", "Worst relative velocity estimate", IfAny(_worstMPerS), "m/s", formation.EstimateWithinMPerS),
            new("observer_error_m", $"Worst observer at {formation.StartS} s", _observerAtStartM.Max(), "m", formation.ObserverWithinM),
            new("position_variance_ratio", "Position variance, real over claimed", IfAny(_positionRatios / (3.0 * _count)), ""),
            new("velocity_variance_ratio", "Velocity variance, real over claimed", IfAny(_velocityRatios / (3.0 * _count)), ""),
            new("beyond_3_sigma_percent", "Errors beyond 3 sigma", IfAny(100.0 * _beyond / (6.0 * _count)), "%"),
            new("mean_innovation", "Mean squared innovation, of an ideal 10", IfAny(_innovations / _count), ""),
            new("filter_restarts", "Filters started afresh", _starts.Values.Sum(starts => starts - 1), ""),
        ];
    }

    private void Tally(LinkEstimate estimate)
    {
        _count++;
        _worstM = Math.Max(_worstM, estimate.ErrorM.Length);
        _worstMPerS = Math.Max(_worstMPerS, estimate.ErrorMPerS.Length);
        _positionRatios += Ratios(estimate.ErrorM, estimate.DeviationM, 1 / ConsensusLayout.PerMetre);
        _velocityRatios += Ratios(estimate.ErrorMPerS, estimate.DeviationMPerS, 1 / ConsensusLayout.PerMetrePerS);
        _innovations += estimate.Innovation;
    }

    /// <param name="least">One count: a deviation below it has been rounded to nothing.</param>
    private double Ratios(Vec3 error, Vec3 deviation, double least)
    {
        double[] ratios = [error.X / Math.Max(deviation.X, least), error.Y / Math.Max(deviation.Y, least), error.Z / Math.Max(deviation.Z, least)];
        _beyond += ratios.Count(ratio => Math.Abs(ratio) > 3);
        return ratios.Sum(ratio => ratio * ratio);
    }

    private sealed record LinkEstimate(int Other, Vec3 ErrorM, Vec3 ErrorMPerS, Vec3 DeviationM, Vec3 DeviationMPerS, double ClockM, double Innovation);
}
