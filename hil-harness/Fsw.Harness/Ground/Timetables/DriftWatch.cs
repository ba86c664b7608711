using Fsw.Core.Link;

namespace Fsw.Harness.Ground.Timetables;

/// <summary>Tells from the link alone whether a vehicle drifts: it is disarmed or silent, or its thrust does not move it.</summary>
internal sealed class DriftWatch(VehicleLink link)
{
    // A weak vehicle that brakes hard, with its gas sagging, seems not to answer for a few seconds.
    private const int FailingSeconds = 4;

    // A smaller command says little about the jets.
    private const double TellingShareOfThrust = 0.15;

    // Of the command, or of the jets' described strength.
    private const double LeastResponse = 0.25, SoundResponse = 0.4;
    private const double RestShareOfCruise = 0.05;

    // An estimate that leaps further than this from the pull's average is taken for failing thrust, and not for tilt.
    private const double PullMemoryS = 10, PullLeapShareOfThrust = 0.05;

    private Whereabouts? _motion, _tracked;
    private (Vec3 SumMPerS2, int Count) _commands;
    private int _failures, _responses;
    private bool _hasNoThrust;
    private double _watchedS;

    public bool IsAdrift { get; private set; }

    /// <summary>The acceleration that it feels without thrust, averaged over its sound flight.</summary>
    public Vec3 PullMPerS2 { get; private set; }

    /// <summary>By its last known motion, however old.</summary>
    public Whereabouts? MotionAt(long nowUs) => _motion?.At(nowUs);

    /// <summary>In every cycle.</summary>
    public void Listen()
    {
        _commands = (_commands.SumMPerS2 + link.Telemetry.CommandMPerS2.ToVec3(), _commands.Count + 1);
        if ((link.Telemetry.Status & Status.ThrustLost) != 0)
            (_hasNoThrust, _responses) = (true, 0);
    }

    /// <summary>About once a second, after <see cref="Listen"/>.</summary>
    public void Update(long nowUs)
    {
        var tracked = link.TrackedAt(nowUs);
        var isSteered = link.IsSteeredAt(nowUs);
        if (isSteered && tracked is { } now && _tracked is { } last && (now.TimeUs - last.TimeUs) / 1e6 is > 0 and var spanS)
        {
            Judge(now.VelocityMPerS, (now.VelocityMPerS - last.VelocityMPerS) / spanS - PullMPerS2, _commands.SumMPerS2 / _commands.Count);
            if (!_hasNoThrust)
                AveragePull(spanS);
        }

        (_tracked, _commands, IsAdrift, link.HasNoThrust) = (tracked, default, !isSteered || _hasNoThrust, _hasNoThrust);
        _motion = link.WhereaboutsAt(nowUs) ?? _motion;
    }

    private void Judge(Vec3 velocityMPerS, Vec3 responseMPerS2, Vec3 commandMPerS2)
    {
        var configuration = link.Plan.Configuration;
        var (askedMPerS2, tellingMPerS2) = (commandMPerS2.Length, TellingShareOfThrust * configuration.MaxAccelerationMPerS2);
        var (gotMPerS2, isWeak) = (responseMPerS2.Dot(commandMPerS2.Direction), link.Telemetry.ThrustFactor < LeastResponse);
        var goesAgainst = velocityMPerS.Dot(commandMPerS2.Direction) < -RestShareOfCruise * configuration.Gains.MaxSpeedMPerS;

        // The vehicle's own observer takes missing thrust for a disturbance against the command.
        var missingMPerS2 = -(link.Telemetry.DisturbanceMPerS2.ToVec3() - PullMPerS2).Dot(commandMPerS2.Direction);
        var isMissed = missingMPerS2 > Math.Max(tellingMPerS2 / 3, LeastResponse * askedMPerS2);
        var fails = isWeak || (isMissed && goesAgainst && askedMPerS2 > tellingMPerS2 && gotMPerS2 < LeastResponse * askedMPerS2);

        // One that stays at rest on the table is no drifter. Without this, a wrong pull would keep a parked vehicle adrift for good.
        var standsStill = configuration.Table is not null && velocityMPerS.Length < RestShareOfCruise * configuration.Gains.MaxSpeedMPerS;
        var responds = !isWeak && (standsStill || (!isMissed && !goesAgainst) || gotMPerS2 > SoundResponse * Math.Max(askedMPerS2, tellingMPerS2));

        // One second's estimate may be noise.
        (_failures, _responses) = (fails ? _failures + 1 : 0, responds && !fails ? _responses + 1 : 0);
        _hasNoThrust = _failures >= FailingSeconds || (_hasNoThrust && _responses < 3);
    }

    private void AveragePull(double spanS)
    {
        var leapMPerS2 = link.Telemetry.DisturbanceMPerS2.ToVec3() - PullMPerS2;
        _watchedS = Math.Min(_watchedS + spanS, Math.Max(PullMemoryS, spanS));
        PullMPerS2 += leapMPerS2.Within(PullLeapShareOfThrust * link.Plan.Configuration.MaxAccelerationMPerS2) * (spanS / _watchedS);

        // An orbit has no tilt, and a slow law asks for its missing thrust so gradually that the average would keep up.
        if (link.Plan.Configuration.Orbit is not null)
            PullMPerS2 = PullMPerS2.Within(TellingShareOfThrust * link.Plan.Configuration.MaxAccelerationMPerS2);
    }
}
