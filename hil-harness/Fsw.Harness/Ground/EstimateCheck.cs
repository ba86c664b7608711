namespace Fsw.Harness.Ground;

/// <summary>
/// Notices when a vehicle's own velocity has parted from the one in its poses. An estimate counts on thrust, so a vehicle
/// without gas believes that it is stopping, and its neighbours would believe that too.
/// </summary>
internal sealed class EstimateCheck(double noiseM)
{
    // The poses' velocity lags a real manoeuvre by about this long.
    private const double LagS = 1.2;
    private const long SpanUs = 500_000, PersistsUs = 700_000;

    private readonly double _slackMPerS = 0.002 + 4 * noiseM;
    private Whereabouts? _before;
    private double _accelerationMPerS2;
    private long? _partedUs;

    public bool HasParted { get; private set; }

    /// <summary>With each pose.</summary>
    /// <param name="estimated">Null unless the vehicle is flying by its poses.</param>
    public void Add(in Whereabouts tracked, in Whereabouts? estimated)
    {
        if (_before is not { } before || tracked.TimeUs < before.TimeUs)
            _before = tracked;
        else if (tracked.TimeUs - before.TimeUs >= SpanUs)
            (_accelerationMPerS2, _before) = ((tracked.VelocityMPerS - before.VelocityMPerS).Length * 1e6 / (tracked.TimeUs - before.TimeUs), tracked);

        _partedUs = (estimated?.VelocityMPerS - tracked.VelocityMPerS)?.Length > _slackMPerS + LagS * _accelerationMPerS2 ? _partedUs ?? tracked.TimeUs : null;
        HasParted = tracked.TimeUs - _partedUs >= PersistsUs;
    }
}
