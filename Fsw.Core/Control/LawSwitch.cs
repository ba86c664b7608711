using Fsw.Core.Link;
using Fsw.Core.Numerics;

namespace Fsw.Core.Control;

/// <summary>Where a lab's own controller plugs in: it chooses each cycle's law, and restrains what the controller asks for.</summary>
internal abstract class LawSwitch
{
    /// <summary>Takes every goal frame. False, with nothing changed, for a malformed one.</summary>
    public abstract bool TakeGoal(FrameReader frame);

    /// <summary>Runs the guidance that is needed in this cycle, and gives the law that is to fly.</summary>
    /// <param name="flies">Otherwise it only keeps the scenario's law ready.</param>
    public abstract TranslationLaw Choose(bool flies);

    /// <summary>Runs on that law's command, between the thrust limit and the safety filter.</summary>
    public abstract Status Restrain(Vector commandMPerS2);
}
