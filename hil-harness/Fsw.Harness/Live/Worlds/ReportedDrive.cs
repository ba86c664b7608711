using Fsw.Core.Link;
using Fsw.Harness.Ground;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Live.Worlds;

/// <summary>Evens out a board's reported commands, which come in bursts, to one a period.</summary>
internal sealed class ReportedDrive
{
    // A longer queue would be a delay that the flight code knows nothing of.
    private const int MaxWaiting = 2;

    private readonly Queue<Actuation> _waiting = new();
    private bool _enabled;

    public void Add(bool enabled, Telemetry telemetry)
    {
        if (_waiting.Count == MaxWaiting)
            _waiting.Dequeue();
        _waiting.Enqueue(new(_enabled = enabled, [.. telemetry.ValveOnTimeUs], telemetry.CommandMPerS2.ToVec3()));
    }

    /// <summary>A period with no report has no thrust.</summary>
    public Actuation Next() => _waiting.TryDequeue(out var command) ? command : new(_enabled, new int[Core.Limits.Jets], Vec3.Zero);
}
