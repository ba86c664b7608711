using Fsw.Core.Control;
using Fsw.Core.Navigation;
using Fsw.Core.Numerics;

namespace Fsw.Core.Formation.Controller;

/// <summary>Passes a controller's acceleration on, or follows its velocity. Until it is asked for anything it comes to rest.</summary>
internal sealed class AskedLaw : TranslationLaw
{
    /// <summary>In m/s² if it <see cref="Accelerates"/>, and else in m/s.</summary>
    public readonly Vector Asked = new();
    public bool Accelerates;

    private readonly Navigator state;
    private readonly Vector freeMPerS2;
    private readonly Real ratePerS;

    public AskedLaw(LawContext context)
    {
        state = context.State;
        freeMPerS2 = context.FreeMPerS2;
        ratePerS = context.Configuration.BarrierPerS;
    }

    public override void Update()
    {
        Vector asked = Asked, error = SurfaceMPerS, free = freeMPerS2;
        if (Accelerates)
        {
            error.Set(0, 0, 0);
            CommandMPerS2.Set(asked);
            return;
        }

        AxisObserver x = state.X, y = state.Y, z = state.Z;
        error.Set(x.Rate - asked.X, y.Rate - asked.Y, z.Rate - asked.Z);
        CommandMPerS2.Set(-ratePerS * error.X - x.Disturbance - free.X, -ratePerS * error.Y - y.Disturbance - free.Y, -ratePerS * error.Z - z.Disturbance - free.Z);
    }
}
