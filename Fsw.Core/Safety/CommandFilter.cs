using System;
using Fsw.Core.Actuation;
using Fsw.Core.Control;
using Fsw.Core.Link;
using Fsw.Core.Numerics;

namespace Fsw.Core.Safety;

/// <summary>What the pilot knows of the safety filter. On nanoFramework the filter is an assembly of its own, as one cannot hold all the flight code.</summary>
internal abstract class CommandFilter
{
    /// <summary>Turning takes thrust that an emergency needs for braking.</summary>
    public bool ForbidsTurning;

    /// <summary>Takes a command that the thrusters can meet.</summary>
    public abstract Status Apply(Vector commandMPerS2);

    /// <summary>Ends a stop that is under way, as the vehicle is no longer steered.</summary>
    public abstract void Reset();
}

/// <summary>Part of start-up: it allocates.</summary>
internal abstract class FilterFactory
{
    /// <summary>Null if the filter's assembly was not deployed. It is found by name, as it uses this one.</summary>
    public static FilterFactory? Find() => (FilterFactory?)Type.GetType("Fsw.Core.Safety.SafetyFilterFactory")?.GetConstructor(new Type[0])!.Invoke(null);

    public abstract CommandFilter Create(LawContext context, Actuator actuator);
}
