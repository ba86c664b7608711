using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground;
using Fsw.Harness.Model.FlightCode;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Cycle;

/// <summary>A flight computer that is stepped by calls, as in run and replay: its boot, its upload, and the operator who arms it whenever it is ready.</summary>
internal sealed class InProcessBoard
{
    private readonly IFlightObserver[] _observers;
    private readonly byte[][][] _upload;
    private readonly byte[][] _inbox = new byte[Limits.FramesPerCycle][];
    private readonly int _periodUs;
    private int _cycles;

    public InProcessBoard(Scenario scenario, int vehicle, VehicleLink link, IFlightObserver[] observers)
    {
        var bootId = scenario.Seed ^ vehicle << 24;
        (Vehicle, Link, Code, _observers, _periodUs) = (vehicle, link, scenario.Arithmetic.Boot((byte)vehicle, bootId), observers, link.Plan.Configuration.PeriodUs);
        _upload = [.. link.Configure().Chunk(Limits.FramesPerCycle)];
        foreach (var observer in observers)
            observer.Booted(vehicle, bootId);
    }

    public int Vehicle { get; }

    public VehicleLink Link { get; }

    public IFlightCode Code { get; }

    public int UploadCycles => _upload.Length;

    /// <summary>A cycle from the boot on, with whatever is left of the configuration.</summary>
    public void StepUpload() => Step(_upload.ElementAtOrDefault(_cycles));

    public void ArmIfReady(long nowUs, List<byte[]> frames)
    {
        if (Link.AwaitsArming)
            frames.Add(Link.Command(Order.Arm, nowUs));
    }

    /// <summary>Frames past what a cycle takes are lost.</summary>
    public void Step(ReadOnlySpan<byte[]> frames)
    {
        var uptimeUs = (uint)((long)_cycles++ * _periodUs);
        frames = frames[..Math.Min(frames.Length, _inbox.Length)];
        frames.CopyTo(_inbox);
        Code.Step(uptimeUs, _inbox, frames.Length);
        foreach (var observer in _observers)
            observer.Stepped(Vehicle, uptimeUs, frames, Code);
    }
}
