using System;

namespace Fsw.Core.Link;

/// <summary>Conditions in one cycle. The bits are those in telemetry. docs/safety.md says what each leads to.</summary>
[Flags]
public enum Status
{
    None = 0,
    InOrbit = 1 << 0,

    /// <summary>Navigation has settled on fresh poses.</summary>
    Fix = 1 << 1,

    /// <summary>The law asked for more thrust than there is.</summary>
    Saturated = 1 << 2,

    /// <summary>The safety filter changed the command.</summary>
    Avoiding = 1 << 3,

    /// <summary>No command keeps every braking distance, so the vehicle brakes as hard as it can.</summary>
    NoSafeCommand = 1 << 4,

    /// <summary>The goal is one that the ground sent, not the configuration's.</summary>
    Guided = 1 << 5,

    /// <summary>This cycle's pose jumped, froze or flipped.</summary>
    PoseRejected = 1 << 6,

    /// <summary>This cycle had no pose to use.</summary>
    PoseGap = 1 << 7,

    /// <summary>It had a fix, and has none now.</summary>
    NavigationLost = 1 << 8,
    NeighbourSilent = 1 << 9,
    JetDead = 1 << 10,
    JetStuck = 1 << 11,

    /// <summary>The jets that are left cannot be counted on in every direction.</summary>
    Crippled = 1 << 12,

    /// <summary>The valves open and the vehicle does not respond, or goes the other way.</summary>
    ThrustLost = 1 << 13,
    HoldOrdered = 1 << 14,
    AbortOrdered = 1 << 15,

    /// <summary>A cycle ended in an exception.</summary>
    SoftwareFault = 1 << 16,

    /// <summary>A speed or turn rate kept growing against the thrust. <see cref="ThrustLost"/> is set with it.</summary>
    ThrustReversed = 1 << 17,

    /// <summary>A lab's own controller steers, and not the scenario's law.</summary>
    Commanded = 1 << 18,
}
