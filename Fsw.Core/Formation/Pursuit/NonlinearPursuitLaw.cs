using Fsw.Core.Control;
using Fsw.Core.Numerics;

namespace Fsw.Core.Formation.Pursuit;

/// <summary>Variable-speed nonlinear pursuit (eq. 5 and 8): the speed is the linear law's, but the course turns towards the quarry at a finite rate.</summary>
internal sealed class NonlinearPursuitLaw : PursuitLaw
{
    // Below a tenth of the wanted speed, a vehicle has no course worth keeping.
    private const float StandingShareSquared = 0.01f;

    private readonly Real turnSharePerCycle, biasRadPerCycle;
    private Real courseRad;
    private bool hasCourse;

    public NonlinearPursuitLaw(LawContext context)
        : base(context)
    {
        Real periodS = context.Configuration.PeriodS;
        turnSharePerCycle = context.Next(0, Scalar.Ratio(1f, periodS)) * periodS;
        biasRadPerCycle = context.Next(-1, 1) * periodS;
    }

    public override void Reset()
    {
        base.Reset();
        hasCourse = false;
    }

    protected override void Turn(Vector wantedMPerS, Real firstMPerS, Real secondMPerS)
    {
        Real speedSquared = wantedMPerS.Dot(wantedMPerS), bearingRad = Scalar.Atan2(wantedMPerS.Y, wantedMPerS.X);
        if (!hasCourse)
        {
            bool moving = firstMPerS * firstMPerS + secondMPerS * secondMPerS > StandingShareSquared * speedSquared;
            courseRad = moving ? Scalar.Atan2(secondMPerS, firstMPerS) : bearingRad;
            hasCourse = true;
        }

        courseRad = Scalar.WrapAngle(courseRad + turnSharePerCycle * Scalar.WrapAngle(bearingRad - courseRad) + biasRadPerCycle);
        Scalar.SinCos(courseRad, out Real sin, out Real cos);

        // By projection, as a square of so small a speed would be lost in fixed point.
        Scalar.SinCos(bearingRad, out Real bearingSin, out Real bearingCos);
        Real speedMPerS = wantedMPerS.X * bearingCos + wantedMPerS.Y * bearingSin;
        wantedMPerS.Set(speedMPerS * cos, speedMPerS * sin, 0);
    }
}
