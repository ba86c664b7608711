using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Actuation;

/// <summary>On/off jets on a vehicle that turns: into the body frame, allocate, modulate, and back.</summary>
internal sealed class JetActuator : Actuator
{
    public readonly JetLayout Layout;

    private readonly JetAllocator allocator;
    private readonly PulseModulator modulator;
    private readonly PairModulator? pairs;
    private readonly AxisObserver heading;
    private readonly Real maxAccelerationMPerS2;
    private readonly Real maxDuty;
    private readonly Real leadS;
    private Real pushUnitMPerS2, turnUnitRadPerS2;
    private Real perPushUnitS2PerM, perTurnUnitS2PerRad;
    private Real limitMPerS2;
    private bool biased, paired;

    public JetActuator(Configuration configuration, TableSettings table, AxisObserver heading, int[] onTimeUs)
    {
        this.heading = heading;
        Layout = new JetLayout(table);
        maxDuty = Scalar.Ratio(table.MaxPulseUs, configuration.PeriodUs);
        allocator = new JetAllocator(Layout.Jets, maxDuty, brief: configuration.HasAdditions);
        if (configuration.HasAdditions)
        {
            pairs = new PairModulator(Layout.Jets, configuration.PeriodUs, table.MinPulseUs, table.MaxPulseUs, onTimeUs);
            paired = pairs.Exclude(dead: 0, stuck: -1);
        }

        modulator = pairs ?? new PulseModulator(Layout.Jets, configuration.PeriodUs, table.MinPulseUs, table.MaxPulseUs, onTimeUs);
        maxAccelerationMPerS2 = configuration.MaxAccelerationMPerS2;
        leadS = configuration.PeriodS * ((Real)table.DelayCycles + 0.25f);
        Rate(1f, 1f, 1f);
    }

    /// <param name="thrustFactor">What every jet gives, as a fraction of its description.</param>
    /// <param name="left">The fraction of the maximum acceleration that the sound jets reach.</param>
    /// <param name="excess">A request may be this many times that.</param>
    public void Rate(Real thrustFactor, Real left, Real excess)
    {
        pushUnitMPerS2 = thrustFactor * Layout.PushUnitMPerS2;
        turnUnitRadPerS2 = thrustFactor * Layout.TurnUnitRadPerS2;
        perPushUnitS2PerM = Scalar.Ratio(1f, pushUnitMPerS2);
        perTurnUnitS2PerRad = Scalar.Ratio(1f, turnUnitRadPerS2);
        AvailableMPerS2 = maxAccelerationMPerS2 * thrustFactor * left;
        limitMPerS2 = excess * AvailableMPerS2;
    }

    /// <inheritdoc cref="JetLayout.Exclude"/>
    public void Exclude(int dead, int stuck)
    {
        Layout.Restore();
        paired = pairs != null && pairs.Exclude(dead, stuck);
        Layout.Exclude(dead, stuck, maxDuty);
        biased = stuck >= 0;
        if (!paired)
            allocator.Refresh(sound: dead == 0 && !biased);
        else if (Layout.Opposing is { } opposing)
            pairs!.Hold(opposing, Layout.OpposingDuty);
    }

    public override bool Limit(Vector requestMPerS2) => requestMPerS2.LimitLength(limitMPerS2);

    public override bool Apply(Vector requestMPerS2, Real turnRadPerS2)
    {
        // The jets point where the vehicle will have turned to by the time that they fire.
        Scalar.SinCos(heading.Position + heading.Rate * leadS, out Real sin, out Real cos);
        Real worldX = requestMPerS2.X * perPushUnitS2PerM, y = requestMPerS2.Y * perPushUnitS2PerM, turn = turnRadPerS2 * perTurnUnitS2PerRad;
        Real x = cos * worldX + sin * y;
        y = cos * y - sin * worldX;
        if (biased)
        {
            x -= Layout.Bias.X;
            y -= Layout.Bias.Y;
            turn -= Layout.Bias.Z;
        }

        bool unmet;
        if (paired)
        {
            Real share = pairs!.Fire(x, y, turn);
            unmet = share < 1f;
            if (unmet)
                allocator.Achieved.Set(share * x, share * y, share * turn);
        }
        else
        {
            unmet = AllocateAndFire(x, y, turn);
        }

        FiredTurnRadPerS2 = ToWorld(modulator.Fired, sin, cos, FiredMPerS2);
        if (unmet)
        {
            AchievedTurnRadPerS2 = ToWorld(allocator.Achieved, sin, cos, AchievedMPerS2);
            return true;
        }

        AchievedMPerS2.X = requestMPerS2.X;
        AchievedMPerS2.Y = requestMPerS2.Y;
        AchievedTurnRadPerS2 = turnRadPerS2;
        return false;
    }

    /// <summary>Opens one valve as far as it goes, for one period, and no other. None if the index is negative.</summary>
    public void Pulse(int index)
    {
        Jet[] jets = Layout.Jets;
        for (int i = 0; i < jets.Length; i++)
            jets[i].Duty = i == index ? maxDuty : 0;
        FireDuties();
    }

    /// <summary>Opens each valve for as much of its time as one period holds, and takes that off the time.</summary>
    public void Fire(int[] leftUs)
    {
        modulator.Take(leftUs);
        FireDuties();
    }

    public override void Reset()
    {
        base.Reset();
        modulator.Reset();
    }

    private void FireDuties()
    {
        Scalar.SinCos(heading.Position + heading.Rate * leadS, out Real sin, out Real cos);
        modulator.Update();
        AchievedTurnRadPerS2 = FiredTurnRadPerS2 = ToWorld(modulator.Fired, sin, cos, FiredMPerS2);
        AchievedMPerS2.Set(FiredMPerS2);
    }

    private bool AllocateAndFire(Real x, Real y, Real turn)
    {
        bool unmet = allocator.Allocate(x, y, turn);
        if (Layout.Opposing is { } opposing)
            opposing.Duty = Layout.OpposingDuty;
        modulator.Update();
        return unmet;
    }

    /// <summary>Returns the turn, in rad/s².</summary>
    private Real ToWorld(Vector body, Real sin, Real cos, Vector worldMPerS2)
    {
        Real x = body.X, y = body.Y, turn = body.Z;
        if (biased)
        {
            x += Layout.Bias.X;
            y += Layout.Bias.Y;
            turn += Layout.Bias.Z;
        }

        worldMPerS2.X = (cos * x - sin * y) * pushUnitMPerS2;
        worldMPerS2.Y = (sin * x + cos * y) * pushUnitMPerS2;
        return turn * turnUnitRadPerS2;
    }
}
