using Fsw.Core.Guidance;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Control;

/// <summary>All that a law may know. It is for the law's constructor, which keeps the parts that it needs.</summary>
internal sealed class LawContext
{
    public readonly Configuration Configuration;
    public readonly Clock Clock;
    public readonly Navigator State;
    public readonly GoalSchedule Goal;
    public readonly Surroundings Surroundings;

    /// <summary>f: the acceleration of orbital motion. Zero on the table.</summary>
    public readonly Vector FreeMPerS2;

    private int valuesRead;

    public LawContext(Configuration configuration, Clock clock, Navigator state, GoalSchedule goal, Surroundings surroundings, Vector freeMPerS2)
    {
        Configuration = configuration;
        Clock = clock;
        State = state;
        Goal = goal;
        Surroundings = surroundings;
        FreeMPerS2 = freeMPerS2;
    }

    /// <summary>The next of the law's values, held within a range so that no upload can upset it. A missing one counts as zero.</summary>
    public Real Next(Real min, Real max)
    {
        Real[] values = Configuration.LawValues;
        Real value = valuesRead < values.Length ? values[valuesRead++] : 0;
        return value < min ? min : value > max ? max : value;
    }
}
