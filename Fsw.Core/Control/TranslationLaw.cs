using Fsw.Core.Link;
using Fsw.Core.Numerics;

namespace Fsw.Core.Control;

/// <summary>A law that says how the vehicle should accelerate.</summary>
internal abstract class TranslationLaw
{
    /// <summary>u, in the world frame and before any limit.</summary>
    public readonly Vector CommandMPerS2 = new();

    /// <summary>For telemetry: s, σ and the adaptive bound, where the law has them.</summary>
    public readonly Vector SurfaceMPerS = new(), SwitchingMPerS = new();
    public Real BoundMPerS3;

    /// <summary>A law that <see cref="Turns"/> gives the heading to hold and its rate, in place of the goal's.</summary>
    public Real HeadingRad, TurnRadPerS;
    public bool Turns;

    /// <summary>What it adds to every telemetry frame, if anything. The constructor sets its length.</summary>
    public int[]? Words;

    /// <summary>Takes a frame of the law's own kind. False, with nothing changed, if it is malformed or unwanted.</summary>
    public virtual bool Take(FrameReader frame) => false;

    /// <summary>Forgets the past and zeroes the outputs. Called before the law takes control.</summary>
    public virtual void Reset()
    {
        CommandMPerS2.Set(0, 0, 0);
        SurfaceMPerS.Set(0, 0, 0);
        SwitchingMPerS.Set(0, 0, 0);
        BoundMPerS3 = 0;
    }

    /// <summary>Runs in every cycle, whatever the mode, so that the law can take control with no delay.</summary>
    public virtual void Guide()
    {
    }

    /// <summary>Its <see cref="Guide"/> has been left out for a while, and is about to run again.</summary>
    public virtual void Reawaken()
    {
    }

    public abstract void Update();

    /// <summary>Tells the law that it got this instead of its command.</summary>
    public virtual void Overruled(Vector achievedMPerS2)
    {
    }
}
