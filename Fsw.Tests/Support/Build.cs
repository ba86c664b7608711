using Fsw.Core.Actuation;
using Fsw.Core.Control;

namespace Fsw.Tests.Support;

/// <summary>Sample configurations, and the only place where tests construct a stage by itself.</summary>
internal static class Build
{
    /// <summary>The reference vehicle at 10 Hz, with its goal at the origin.</summary>
    public static Configuration Table()
    {
        Configuration configuration = Common(100_000, 0.04f, 0.2f, 0.07f);
        configuration.Table = new TableSettings
        {
            MassKg = 18,
            InertiaKgM2 = 0.3f,
            ReachXM = 50,
            ReachYM = 50,
            MinPulseUs = 10_000,
            MaxPulseUs = 81_900,
            Jets = new[]
            {
                Jet(0.5f, 0, -0.06f), Jet(-0.5f, 0, 0.06f), Jet(0.5f, 0, 0.06f), Jet(-0.5f, 0, -0.06f),
                Jet(0, -0.5f, -0.06f), Jet(0, 0.5f, 0.06f), Jet(0, -0.5f, 0.06f), Jet(0, 0.5f, -0.06f),
            },
        };
        Gains gains = configuration.Gains;
        gains.Beta = 0.3f;
        gains.DampingPerS = 1.5f;
        gains.LambdaPerS2 = 0.5f;
        gains.EpsilonMPerS3 = 2e-3f;
        gains.HeadingRadPerS = 0.8f;
        gains.MaxTurnRadPerS2 = 0.16f;
        return configuration;
    }

    /// <summary>At 2 Hz, where a round of guidance takes one cycle.</summary>
    public static Configuration SlowTable()
    {
        Configuration configuration = Table();
        configuration.PeriodUs = 500_000;
        configuration.Table.MaxPulseUs = 409_500;
        return configuration;
    }

    /// <summary>A craft at 2 Hz about a circular low orbit, with its goal at the chief.</summary>
    public static Configuration Orbit()
    {
        Configuration configuration = Common(500_000, 0.02f, 0.06f, 0.2f);
        configuration.Orbit = new OrbitSettings { MeanMotionRadPerS = 0.00108541028f };
        Gains gains = configuration.Gains;
        gains.Beta = 0.1f;
        gains.DampingPerS = 0.7f;
        gains.LambdaPerS2 = 0.1f;
        gains.EpsilonMPerS3 = 5e-4f;
        return configuration;
    }

    public static WaypointSettings Waypoint(int timeMs, float xM, float yM, float zM = 0, float headingRad = 0)
    {
        var waypoint = new WaypointSettings { TimeMs = timeMs, HeadingRad = headingRad };
        waypoint.PositionM.Set(xM, yM, zM);
        return waypoint;
    }

    public static BodySettings Body(float xM, float yM, float zM, float standOffM)
    {
        var body = new BodySettings { KeepOutM = 0.7f * standOffM, StandOffM = standOffM, SigmaM2 = 0.3f * standOffM * standOffM, FieldReachM = 3 * standOffM };
        body.PositionM.Set(xM, yM, zM);
        return body;
    }

    public static JetSettings Jet(float forceXN, float forceYN, float torqueNm) => new() { ForceXN = forceXN, ForceYN = forceYN, TorqueNm = torqueNm };

    public static JetActuator Actuator(Configuration configuration, int[] onTimeUs, float headingRad = 0) =>
        new(configuration, configuration.Table, new Core.Navigation.AxisObserver(configuration.PeriodUs, 0) { Position = headingRad }, onTimeUs);

    public static PulseModulator Modulator(Jet[] jets, int periodUs, int minPulseUs, int maxPulseUs, int[] onTimeUs) =>
        new(jets, periodUs, minPulseUs, maxPulseUs, onTimeUs);

    /// <summary>A law whose vehicle stands at the origin.</summary>
    public static TranslationLaw LawAfter(int cycles, Configuration configuration)
    {
        var pilot = new Pilot(configuration, LawFactory.For(configuration.Law), new Clock(), new Outputs());
        for (int i = 0; i < cycles; i++)
            pilot.Act(Mode.Flying);
        return pilot.Law;
    }

    private static Configuration Common(int periodUs, float maxAccelerationMPerS2, float pullPerS, float maxSpeedMPerS)
    {
        var configuration = new Configuration { PeriodUs = periodUs, MaxAccelerationMPerS2 = maxAccelerationMPerS2, Waypoints = new[] { Waypoint(0, 0, 0) } };
        Gains gains = configuration.Gains;
        gains.P.Xx = gains.P.Yy = gains.P.Zz = pullPerS;
        gains.MaxSpeedMPerS = maxSpeedMPerS;
        gains.Swirl = 1;
        gains.BoundaryLayerMPerS = 0.01f;
        gains.Eta = 1e-3f;
        gains.MaxBoundMPerS3 = 1e-3f;
        gains.Lambda1PerS = 0.5f;
        gains.Lambda2 = 0.02f;
        gains.ObserverRadPerS = 1;
        return configuration;
    }
}
