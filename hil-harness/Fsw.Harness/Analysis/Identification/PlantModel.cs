using Fsw.Harness.Analysis.Identification.Fitting;
using Fsw.Harness.Analysis.Identification.Input;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Analysis.Identification;

/// <summary>A vehicle on a table, which predicts motion from commands with the simulator's own valves and dynamics.</summary>
/// <param name="OffsetM">Of the tracked point from the centre of mass, in the body frame.</param>
/// <param name="Leak">As <see cref="FitTerms.Leak"/>.</param>
/// <param name="TurnRad">As <see cref="FitTerms.TurnRad"/>.</param>
internal sealed record PlantModel(VehicleModel Vehicle, TableWorld Table, Vec3 OffsetM = default, Vec3 Leak = default, double TurnRad = 0)
{
    private const int StartCorrections = 4;

    /// <summary>A description says nothing of the table, so that is level and has no drag.</summary>
    public static PlantModel Described(VehicleModel vehicle) => new(vehicle, new(Vec3.Zero, Vec3.Zero, 0, 0));

    public static PlantModel Of(FitTerms terms, double[] values)
    {
        var model = terms.Model;
        var jets = model.Jets.Select((jet, index) =>
        {
            // Moved sideways to where its force has the fitted torque.
            var along = values[FitTerms.Along(index)];
            var armM = along == 0 ? 0 : values[FitTerms.Torque(index)] * terms.ArmM / along;
            return new JetModel(jet.PositionM + new Vec3(jet.Direction.Y, -jet.Direction.X) * (armM - jet.TorqueNm / jet.ThrustN), jet.Direction, jet.ThrustN * along);
        });
        return new(
            model with { Jets = [.. jets], Valves = model.Valves with { DelayS = values[terms.Delay] } },
            new(Vec3.Zero, new(values[terms.Tilt], values[terms.Tilt + 1]), values[terms.Drag], values[terms.SpinDrag]),
            new(values[terms.Offset], values[terms.Offset + 1]),
            new(values[terms.Leak], values[terms.Leak + 1], values[terms.Leak + 2]),
            terms.TurnRad);
    }

    /// <summary>The poses at the times of <paramref name="ahead"/>, whose own poses it never sees. It starts in the state that best fits those before.</summary>
    public Vec3[] Predict(FlightData flight, PoseSample[] before, PoseSample[] ahead)
    {
        double[] sinceS = [.. before.Select(fix => fix.TimeS - before[0].Parts[0].TimeS)];
        var (pose, rate) = (before[0].Pose, Vec3.Zero);
        for (var round = 0; round < StartCorrections; round++)
        {
            var flown = Fly(flight, pose, rate, before);
            var lines = Enumerable.Range(0, Noise.Axes)
                .Select(axis => MathNet.Numerics.Fit.Line(sinceS, [.. before.Select((fix, k) => Noise.Part(fix.Pose - flown[k], axis))])).ToArray();
            pose += new Vec3(lines[0].A, lines[1].A, lines[2].A);
            rate += new Vec3(lines[0].B, lines[1].B, lines[2].B);
        }

        return Fly(flight, pose, rate, [.. before, .. ahead])[before.Length..];
    }

    private Vec3[] Fly(FlightData flight, Vec3 pose, Vec3 rate, PoseSample[] fixes)
    {
        var state = new TrueState(fixes[0].Parts[0].TimeS, pose with { Z = 0 }, rate with { Z = 0 }, pose.Z - TurnRad, rate.Z);
        var jets = Commanded(flight, state.TimeS, fixes[^1].Parts[^1].TimeS);
        var (openings, dynamics) = (new JetPushTimes(flight, Vehicle, Vehicle.Valves.DelayS), new TableDynamics(Table, new(Vec3.Zero, Vec3.Zero, Vec3.Zero)));

        PoseSample FlyTo(PoseSample part)
        {
            while (state.TimeS < part.TimeS)
            {
                var (supply, untilS) = openings.SupplyAt(state.TimeS);
                var thrust = jets.ThrustAt(state.TimeS, out var edgeS).Scaled(supply);
                state = dynamics.Propagate(state, thrust with { Initial = thrust.Initial + Leak }, Math.Min(part.TimeS, Math.Min(edgeS, untilS)), out _);
            }

            return new(part.TimeS, (state.PositionM + OffsetM.RotatedAboutZ(state.HeadingRad)) with { Z = state.HeadingRad + TurnRad });
        }

        return [.. fixes.Select(fix => PoseSample.MeanOf([.. fix.Parts.Select(FlyTo)]).Pose)];
    }

    private JetBank Commanded(FlightData flight, double fromS, double toS)
    {
        // The delay goes into the edges, as a fitted one may be negative and a valve's may not.
        var (delayS, rampS) = (Vehicle.Valves.DelayS, Vehicle.Valves.RampS);
        var jets = new JetBank(Vehicle with { Valves = Vehicle.Valves with { DelayS = 0, MinPulseS = 0 } }, new());
        foreach (var (jet, pulses) in flight.Pulses.Index())
        {
            for (var i = JetPushTimes.FirstEndingAfter(pulses, fromS - delayS - rampS); i < pulses.Length && pulses[i].FromS + delayS < toS; i++)
            {
                jets.Set(jet, energised: true, (long)Math.Round((pulses[i].FromS + delayS) * 1e6));
                jets.Set(jet, energised: false, (long)Math.Round((pulses[i].ToS + delayS) * 1e6));
            }
        }

        return jets;
    }
}
