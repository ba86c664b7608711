using System.Runtime.InteropServices;
using Fsw.Core.Setup;
using Fsw.Harness.Device.Nano;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Model.Scenarios;
using Fsw.NanoDriver;

namespace Fsw.Harness.Device.Bench;

/// <summary>Watches a flight, and writes what the vector-struct guidance needs in order to follow it.</summary>
internal sealed class BaselineTape(Scenario scenario) : IFlightObserver
{
    /// <summary>The baseline is slow, so it gets one cycle in this many.</summary>
    public const int Stride = 5;

    private readonly List<(double TimeS, Vec3 PositionM, Vec3 GoalM)>[] _tracks = [.. scenario.Vehicles.Select(_ => new List<(double, Vec3, Vec3)>())];

    public void Sampled(in Sample sample) => _tracks[sample.Vehicle].Add((sample.State.TimeS, sample.Telemetry.PositionM.ToVec3(), sample.Goal.PositionM));

    public Tape Write(int repeats)
    {
        var tape = new Tape(Job.TimeBaseline, repeats);
        foreach (var (vehicle, plan) in FlightPlan.For(scenario).Index())
        {
            tape.Boot(0, 0);
            for (var cycle = 0; cycle < _tracks[vehicle].Count; cycle += Stride)
                tape.Add(0, cycle == 0 ? [Positions(vehicle, cycle), Settings(plan.Configuration)] : [Positions(vehicle, cycle)]);
        }

        return tape;
    }

    private static byte[] Settings(Configuration configuration)
    {
        static float[] Rows(Core.Numerics.SymmetricMatrix m) => [m.Xx, m.Xy, m.Xz, m.Xy, m.Yy, m.Yz, m.Xz, m.Yz, m.Zz];
        var gains = configuration.Gains;
        return Bytes(
        [
            .. Rows(gains.P), .. Rows(gains.M), .. Rows(gains.N), gains.K.X, gains.K.Y, gains.K.Z,
            gains.MaxSpeedMPerS, configuration.MaxAccelerationMPerS2, gains.Swirl, configuration.PeriodS, configuration.Bodies.Length,
            .. configuration.Bodies.SelectMany(body => new[] { body.StandOffM, body.SigmaM2, body.Psi, body.FieldReachM }),
        ]);
    }

    private static byte[] Bytes(float[] numbers) => MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();

    private byte[] Positions(int vehicle, int cycle)
    {
        var (timeS, positionM, goalM) = _tracks[vehicle][cycle];
        Vec3[] points =
        [
            positionM, goalM,
            .. _tracks.Where((_, other) => other != vehicle).Select(track => track[cycle].PositionM),
            .. scenario.ObstaclesThenTarget.Select(each => each.Body.PositionAt(timeS)),
        ];
        return Bytes([.. points.SelectMany(point => new[] { (float)point.X, (float)point.Y, (float)point.Z })]);
    }
}
