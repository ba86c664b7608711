extern alias DoubleCore;
extern alias FixedCore;
namespace Fsw.Harness.Model.FlightCode;

/// <summary>One build of the flight source. All three read and write the same frames.</summary>
internal sealed class Arithmetic
{
    private readonly Func<byte, int, IFlightCode> _boot;

    private Arithmetic(string name, Func<byte, int, IFlightCode> boot) => (Name, _boot) = (name, boot);

    /// <summary>The one that runs on the ESP32.</summary>
    public static Arithmetic SinglePrecision { get; } = new("single", (vehicleId, bootId) =>
    {
        var computer = new Core.FlightComputer(vehicleId, bootId);
        var outputs = computer.Outputs;
        return new Code(computer.Step, () => outputs.Enabled, outputs.ValveOnTimeUs, outputs.AccelerationCounts, () => computer.Telemetry);
    });

    public static Arithmetic DoublePrecision { get; } = new("double", (vehicleId, bootId) =>
    {
        var computer = new DoubleCore::Fsw.Core.FlightComputer(vehicleId, bootId);
        var outputs = computer.Outputs;
        return new Code(computer.Step, () => outputs.Enabled, outputs.ValveOnTimeUs, outputs.AccelerationCounts, () => computer.Telemetry);
    });

    public static Arithmetic FixedPoint { get; } = new("fixed", (vehicleId, bootId) =>
    {
        var computer = new FixedCore::Fsw.Core.FlightComputer(vehicleId, bootId);
        var outputs = computer.Outputs;
        return new Code(computer.Step, () => outputs.Enabled, outputs.ValveOnTimeUs, outputs.AccelerationCounts, () => computer.Telemetry);
    });

    public static IReadOnlyList<Arithmetic> All { get; } = [SinglePrecision, DoublePrecision, FixedPoint];

    /// <summary>How many fixed-point results on this thread have been out of range.</summary>
    public static long Saturations => FixedCore::Fsw.Core.Numerics.Fixed.Saturations;

    public string Name { get; }

    public static Arithmetic? Named(string name) => All.FirstOrDefault(arithmetic => Names.Match(name, arithmetic.Name));

    public static Arithmetic Parse(string name) =>
        Named(name) ?? throw new InputException($"There is no arithmetic '{name}'. {Names.Suggest(name, [.. All.Select(arithmetic => arithmetic.Name)])}");

    public IFlightCode Boot(byte vehicleId, int bootId) => _boot(vehicleId, bootId);

    /// <summary>The same numbers, from a copy of the flight code that is made in another way.</summary>
    public Arithmetic BootedBy(Func<byte, int, IFlightCode> boot) => new(Name, boot);

    internal sealed class Code(Action<uint, byte[][], int> step, Func<bool> enabled, int[] valveOnTimeUs, int[] accelerationCounts, Func<byte[]> telemetry) : IFlightCode
    {
        public bool Enabled => enabled();

        public int[] ValveOnTimeUs => valveOnTimeUs;

        public int[] AccelerationCounts => accelerationCounts;

        public byte[] Telemetry => telemetry();

        public void Step(uint nowUs, byte[][] frames, int count) => step(nowUs, frames, count);
    }
}
