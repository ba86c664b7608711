using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>A rigid body on an air bearing, integrated by fourth-order Runge-Kutta between two valve edges.</summary>
internal sealed class TableDynamics(TableWorld table, Disturbance disturbance)
{
    /// <summary>No step turns the body, or the disturbance's phase, by more than about 0.05 rad.</summary>
    private const double StepsPerRad = 20;

    private readonly Vec3 _driftMPerS2 = table.DriftMPerS2;
    private readonly double _fastestRatePerS = Math.Max(disturbance.RateRadPerS.Length, Math.Max(table.DragPerS, table.SpinDragPerS));

    /// <param name="thrustDeltaVMPerS">The jets' share of the change in velocity, in the world frame.</param>
    public TrueState Propagate(in TrueState start, in BodyThrust thrust, double endS, out Vec3 thrustDeltaVMPerS)
    {
        var durationS = endS - start.TimeS;
        var spinUpRadPerS2 = Math.Max(Math.Abs(thrust.Initial.Z), Math.Abs(thrust.After(durationS).Z));
        var fastestRatePerS = Math.Max(_fastestRatePerS, Math.Abs(start.TurnRateRadPerS) + Math.Sqrt(spinUpRadPerS2));
        var steps = Substeps.Count(durationS, StepsPerRad * fastestRatePerS);
        var stepS = durationS / steps;

        var state = start;
        thrustDeltaVMPerS = Vec3.Zero;
        for (var step = 0; step < steps; step++)
            state = Step(state, thrust with { Initial = thrust.After(step * stepS) }, stepS, ref thrustDeltaVMPerS);
        return state with { TimeS = endS };
    }

    /// <summary>Rotation does not depend on translation, so it goes first and gives the thrust its direction.</summary>
    private TrueState Step(in TrueState from, in BodyThrust thrust, double stepS, ref Vec3 thrustDeltaVMPerS)
    {
        var body = new Samples(thrust.Initial, thrust.After(stepS / 2), thrust.After(stepS));
        var (headingRad, turnRate) = Integrate(
            from.HeadingRad, from.TurnRateRadPerS, (body.Start.Z, body.Middle.Z, body.End.Z), table.SpinDragPerS, stepS);
        var middleHeadingRad = (from.HeadingRad + headingRad) / 2 + (from.TurnRateRadPerS - turnRate) * stepS / 8; // cubic Hermite

        var jets = new Samples(ToWorld(body.Start, from.HeadingRad), ToWorld(body.Middle, middleHeadingRad), ToWorld(body.End, headingRad));
        thrustDeltaVMPerS += (jets.Start + 4 * jets.Middle + jets.End) * (stepS / 6);

        var start = jets.Start + AmbientAt(from.TimeS);
        var middle = jets.Middle + AmbientAt(from.TimeS + stepS / 2);
        var end = jets.End + AmbientAt(from.TimeS + stepS);
        var (x, vx) = Integrate(from.PositionM.X, from.VelocityMPerS.X, (start.X, middle.X, end.X), table.DragPerS, stepS);
        var (y, vy) = Integrate(from.PositionM.Y, from.VelocityMPerS.Y, (start.Y, middle.Y, end.Y), table.DragPerS, stepS);
        return new(from.TimeS + stepS, new(x, y), new(vx, vy), headingRad, turnRate);
    }

    private Vec3 AmbientAt(double timeS) => _driftMPerS2 + disturbance.AccelerationAt(timeS);

    // Coasting is the common case, and needs no sine.
    private static Vec3 ToWorld(Vec3 body, double headingRad) =>
        body is { X: 0, Y: 0 } ? Vec3.Zero : new Vec3(body.X, body.Y).RotatedAboutZ(headingRad);

    /// <summary>One step of x'' = forcing − drag x'.</summary>
    private static (double Position, double Rate) Integrate(
        double position, double rate, (double Start, double Middle, double End) forcing, double dragPerS, double stepS)
    {
        var k1 = forcing.Start - dragPerS * rate;
        var k2 = forcing.Middle - dragPerS * (rate + k1 * stepS / 2);
        var k3 = forcing.Middle - dragPerS * (rate + k2 * stepS / 2);
        var k4 = forcing.End - dragPerS * (rate + k3 * stepS);
        var sixthS = stepS / 6;
        return (position + stepS * (rate + sixthS * (k1 + k2 + k3)), rate + sixthS * (k1 + 2 * (k2 + k3) + k4));
    }

    private readonly record struct Samples(Vec3 Start, Vec3 Middle, Vec3 End);
}
