using Fsw.Core.Link;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Navigation;

/// <summary>The vehicle's state, as the laws, the failsafes and the safety filter know it.</summary>
internal abstract class Navigator
{
    public readonly AxisObserver X, Y;

    /// <summary>Stays zero on the table.</summary>
    public readonly AxisObserver Z;

    /// <summary>Stays zero in orbit.</summary>
    public readonly AxisObserver Heading;

    public bool HasFix;

    /// <summary>The last pose was not believed as it came.</summary>
    public bool Doubts;

    /// <summary>A pose was used in this cycle.</summary>
    public bool Corrected;

    /// <summary>The estimate leapt to this cycle's pose.</summary>
    public bool Rejoined;

    /// <summary>The age, at this cycle, of the last pose used.</summary>
    public Real PoseAgeS;

    /// <summary>For this long the table's observer follows the poses closely, as an emergency cannot wait to learn the true thrust and tilt.</summary>
    public Real AlertS;

    /// <summary>A lab's own controller steers, so the motion may be as wild as the safety filter allows.</summary>
    public bool Commanded;

    /// <summary>A fading sum of the headings of the poses used, each less its estimate.</summary>
    public Real HeadingMissRad;

    protected Navigator(Configuration configuration, int delayCycles)
    {
        X = new AxisObserver(configuration.PeriodUs, delayCycles);
        Y = new AxisObserver(configuration.PeriodUs, delayCycles);
        Z = new AxisObserver(configuration.PeriodUs, delayCycles);
        Heading = new AxisObserver(configuration.PeriodUs, delayCycles);
    }

    /// <summary>False if the pose frame is malformed or unwanted.</summary>
    public abstract bool Offer(FrameReader frame, FrameCounters counters);

    public abstract Status Update(bool armed, FrameCounters counters);

    /// <summary>Notes what this cycle's command will do: world-frame m/s², and rad/s².</summary>
    public abstract void Expect(Vector accelerationMPerS2, Real turnRadPerS2);
}
