using Fsw.Core.Link;
using Fsw.Core.Setup;

namespace Fsw.Core.Safety;

/// <summary>Chooses the mode, from the ground's orders and the <see cref="Failsafes"/>.</summary>
internal sealed class Supervisor
{
    public Mode Mode;

    /// <summary>The causes that stand until something clears them.</summary>
    public Status Latched;

    /// <summary>In one of the modes that steer.</summary>
    public bool Armed;

    private readonly Failsafes failsafes = new();
    private readonly Clock clock;
    private readonly Status lasting;
    private readonly Inbox inbox;
    private Status grave, withdrawable;
    private int blindSinceMs, brakingMs;

    public Supervisor(Clock clock, Inbox inbox)
    {
        this.inbox = inbox;
        this.clock = clock;
        lasting = failsafes.Causes & ~failsafes.ClearedBy(FailsafeClearing.Itself);
    }

    /// <summary>True while the valves may open.</summary>
    public bool Live => Armed || Mode == Mode.JetCheck;

    /// <param name="hasAdditions">Without them it is as in release 1.0: it holds for a stuck jet, and a jet's flag outlasts its verdict.</param>
    public void Configured(bool hasAdditions)
    {
        Status jetFaults = failsafes.ClearedBy(FailsafeClearing.Configuration);
        grave = failsafes.Causes & ~failsafes.CausesOf(FailsafeResponse.FlyOn) | (hasAdditions ? Status.None : Status.JetStuck);
        withdrawable = hasAdditions ? jetFaults : Status.None;
        Latched &= ~jetFaults;
        if (Mode == Mode.Unconfigured)
            Mode = Mode.Disarmed;
    }

    /// <summary>False if the order is not allowed now.</summary>
    /// <param name="meant">The order repeats this boot's id and this configuration's checksum.</param>
    public bool Obey(Order order, bool meant, Pilot pilot)
    {
        switch (order)
        {
            case Order.Arm when Mode == Mode.Disarmed && meant && pilot.State.HasFix && !pilot.State.Doubts:
                Latched &= ~(failsafes.ClearedBy(FailsafeClearing.Arm) | failsafes.ClearedBy(FailsafeClearing.Resume));
                clock.MissionStarted = Armed = true;
                Mode = Mode.Flying;
                return true;
            case Order.JetCheck when Mode == Mode.Disarmed && meant && pilot.JetCheck != null:
                pilot.JetCheck.Start();
                Mode = Mode.JetCheck;
                return true;
            case Order.Disarm when Mode != Mode.Aborted:
                Close(Mode.Disarmed);
                return true;
            case Order.ClearAbort when Mode == Mode.Aborted:
                Latched &= ~failsafes.ClearedBy(FailsafeClearing.ClearAbort);
                Close(Mode.Disarmed);
                return true;
            case Order.Abort:
                Abort(Status.AbortOrdered);
                return true;
            case Order.Hold when Armed:
                Latched |= Status.HoldOrdered;
                return true;
            case Order.Resume when Armed:
                Latched &= ~failsafes.ClearedBy(FailsafeClearing.Resume);
                return true;
            default:
                return false;
        }
    }

    /// <summary>A burst is for a disarmed vehicle, or follows another. False if it is not allowed now.</summary>
    public bool TakeBurst(FrameReader command, Pilot pilot)
    {
        if (pilot.JetCheck is not { } check || !(Mode == Mode.Disarmed || (Mode == Mode.JetCheck && check.Bursting)) || !check.Take(command))
            return false;
        Mode = Mode.JetCheck;
        return true;
    }

    public void Abort(Status cause)
    {
        Latched |= cause;
        Close(Mode.Aborted);
    }

    /// <summary>Sets this cycle's mode from what navigation and the jet monitor found.</summary>
    public void Decide(Pilot pilot)
    {
        Status causes = pilot.Status | (Armed ? Latched & ~withdrawable : Latched);
        Latched = causes & lasting;
        if (!Armed)
        {
            if (Mode == Mode.JetCheck && pilot.JetCheck!.Done)
                Mode = Mode.Disarmed;
            return;
        }

        if ((causes & grave) == 0)
        {
            Mode = Mode.Flying;
            return;
        }

        FailsafeResponse response = failsafes.ResponseTo(causes);
        if (response == FailsafeResponse.Brake && Mode != Mode.Braking)
        {
            blindSinceMs = clock.UptimeMs;
            brakingMs = pilot.BrakingMs();
        }

        if (response <= FailsafeResponse.Hold)
            Mode = Mode.Holding;
        else if (response == FailsafeResponse.Brake && MayStayBlind(pilot.Failsafe))
            Mode = Mode.Braking;
        else
            Close(response == FailsafeResponse.Abort ? Mode.Aborted : Mode.Disarmed);
    }

    private bool MayStayBlind(FailsafeSettings failsafe)
    {
        int blindMs = clock.UptimeMs - blindSinceMs;
        return blindMs < brakingMs || blindMs < (inbox.HearsGround() ? failsafe.BlindHoldMs : failsafe.UnlinkedHoldMs);
    }

    private void Close(Mode mode)
    {
        Armed = false;
        Mode = mode;
    }
}
