using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Actuation;

/// <summary>On/off jets on a vehicle that turns: into the body frame, allocate, modulate, and back.</summary>
internal sealed class JetActuator : Actuator
{
    private readonly JetLayout layout;
    private readonly JetAllocator allocator;
    private readonly PulseModulator modulator;
    private readonly AxisObserver heading;
    private readonly Real maxAccelerationMPerS2;
    private readonly Real leadS;
    private readonly Real perPushUnitS2PerM, perTurnUnitS2PerRad;

    public JetActuator(Configuration configuration, TableSettings table, AxisObserver heading, int[] onTimeUs)
    {
        this.heading = heading;
        layout = new JetLayout(table);
        allocator = new JetAllocator(layout.Jets, Scalar.Ratio(table.MaxPulseUs, configuration.PeriodUs));
        modulator = new PulseModulator(layout.Jets, configuration.PeriodUs, table.MinPulseUs, table.MaxPulseUs, onTimeUs);
        maxAccelerationMPerS2 = configuration.MaxAccelerationMPerS2;
        leadS = configuration.PeriodS * ((Real)table.DelayCycles + 0.25f);
        perPushUnitS2PerM = Scalar.Ratio(1f, layout.PushUnitMPerS2);
        perTurnUnitS2PerRad = Scalar.Ratio(1f, layout.TurnUnitRadPerS2);
    }

    public override bool Limit(Vector requestMPerS2) => requestMPerS2.LimitLength(maxAccelerationMPerS2);

    public override bool Apply(Vector requestMPerS2, Real turnRadPerS2)
    {
        // The jets point where the vehicle will have turned to by the time that they fire.
        Scalar.SinCos(heading.Position + heading.Rate * leadS, out Real sin, out Real cos);
        Real x = requestMPerS2.X * perPushUnitS2PerM, y = requestMPerS2.Y * perPushUnitS2PerM;
        bool unmet = allocator.Allocate(cos * x + sin * y, cos * y - sin * x, turnRadPerS2 * perTurnUnitS2PerRad);
        modulator.Update();

        sin *= layout.PushUnitMPerS2;
        cos *= layout.PushUnitMPerS2;
        Vector body = allocator.Achieved;
        AchievedMPerS2.X = cos * body.X - sin * body.Y;
        AchievedMPerS2.Y = sin * body.X + cos * body.Y;
        AchievedTurnRadPerS2 = body.Z * layout.TurnUnitRadPerS2;
        body = modulator.Fired;
        FiredMPerS2.X = cos * body.X - sin * body.Y;
        FiredMPerS2.Y = sin * body.X + cos * body.Y;
        FiredTurnRadPerS2 = body.Z * layout.TurnUnitRadPerS2;
        return unmet;
    }

    public override void Reset()
    {
        base.Reset();
        modulator.Reset();
    }
}
