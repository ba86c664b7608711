using System;

namespace Fsw.Core.Link;

/// <summary>Conditions in one cycle. The bits are those in telemetry.</summary>
[Flags]
public enum Status
{
    None = 0,
    InOrbit = 1,

    /// <summary>Navigation has settled on fresh poses.</summary>
    Fix = 2,

    /// <summary>The law asked for more thrust than there is.</summary>
    Saturated = 4,
}
