using System.Text.Json;
using Fsw.Harness.Live.Boards;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Tests.Live;

/// <summary>What `fsw fly` meets: a broker, one vehicle with its board, and motion capture in millimetres with Y up, on a clock of its own.</summary>
internal sealed class Lab : IDisposable
{
    private readonly EmbeddedBroker _broker = new();
    private readonly TablePlant _plant;
    private readonly Task<bool> _running;
    private volatile bool _closed;
    private long _lastOpenUs;

    public Lab(Scenario scenario)
    {
        var vehicle = scenario.Vehicles[0];
        var model = (VehicleModel)vehicle.Craft;
        _plant = (TablePlant)Plants.For(scenario, vehicle);
        Board = new(vehicle.Name, model.Valves.Drive, model.Jets.Count, _broker.Address);
        _running = Session.OnOwnThread(() => Run(scenario, vehicle.Name));
    }

    public VirtualBoard Board { get; }

    public BrokerAddress Broker => _broker.Address;

    public Vec3 PositionM => _plant.State.PositionM;

    public bool HasFired => Volatile.Read(ref _lastOpenUs) > 0;

    public double SinceOpenS => (WallClock.NowUs - Volatile.Read(ref _lastOpenUs)) / 1e6;

    public void Dispose()
    {
        _closed = true;
        _running.Wait();
        Board.Dispose();
        _broker.Dispose();
    }

    private bool Run(Scenario scenario, string name)
    {
        using var capture = new BrokerClient(Broker, _ => { });
        capture.Connect("capture");
        var sensor = new Sensor(scenario.Sensing, _plant, new SeededRandom(1, 0));
        var zeroUs = WallClock.NowUs;
        for (var nowUs = zeroUs + scenario.PeriodUs; !_closed; nowUs += scenario.PeriodUs)
        {
            WallClock.SleepUntil(nowUs);
            Board.Play(nowUs - scenario.PeriodUs, nowUs, zeroUs, _plant.Coils);
            if (_plant.Advance().ValveSeconds > 0)
                Volatile.Write(ref _lastOpenUs, nowUs);
            var pose = sensor.Measure(_plant.State.TimeS);
            var (sin, cos) = Math.SinCos(pose.HeadingRad / 2);
            capture.Publish(new($"fsw/{name}/pose", JsonSerializer.SerializeToUtf8Bytes(new
            {
                t_s = 1.7e9 + pose.TimeS,
                x = 1e3 * pose.PositionM.X,
                y = 310,
                z = -1e3 * pose.PositionM.Y,
                qx = 0,
                qy = sin,
                qz = 0,
                qw = cos,
            })));
        }

        return true;
    }
}
