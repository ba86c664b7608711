using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Harness.Ground;
using Fsw.Harness.Scenarios;

namespace Fsw.Harness.Runs;

/// <summary>Feeds a recording to one flight computer, as fast as possible. Its thrust moves nothing. It is armed whenever it has a fix.</summary>
internal static class OpenLoop
{
    public static FlightResult Fly(Scenario scenario, RecordingFeed feed, IFlightObserver[] observers, CancellationToken stop = default)
    {
        var (ground, scoreboard) = (new GroundStation(scenario, session: 1), new Scoreboard(scenario, observers));
        var (link, code) = (ground.Links[0], scenario.Arithmetic.Boot(0, scenario.Seed));
        var uploads = link.Configure().Chunk(Limits.FramesPerCycle).ToArray();
        Array.ForEach(observers, observer => observer.Booted(0, scenario.Seed));

        // The recording's clock is the ground's, and each cycle comes a latency after the time of its row.
        long NowUs(int cycle) => (long)cycle * scenario.PeriodUs + (long)(scenario.Sensing.LatencyS * 1e6);
        void Step(int cycle, byte[][] frames)
        {
            var uptimeUs = (uint)((long)(cycle + uploads.Length) * scenario.PeriodUs);
            code.Step(uptimeUs, frames, frames.Length);
            Array.ForEach(observers, observer => observer.Stepped(0, uptimeUs, frames, code));
            link.Hear(code.Telemetry, NowUs(cycle));
        }

        var cycle = -uploads.Length;
        foreach (var frames in uploads)
            Step(cycle++, frames);
        for (; cycle <= scenario.Periods && (cycle == 0 || !stop.IsCancellationRequested); cycle++)
        {
            var pose = feed.UpTo(cycle * scenario.PeriodS);
            List<byte[]> frames = pose is { } measured ? [link.Pose(measured)] : [];
            ground.AddFrames(0, cycle, NowUs(cycle), frames);
            if (link.Telemetry.Mode == Mode.Disarmed && link.HasFix)
                frames.Add(link.Command(Order.Arm, NowUs(cycle)));
            Step(cycle, [.. frames]);
            scoreboard.AddEstimate(cycle * scenario.PeriodS, link.Telemetry, link.GoalAt(NowUs(cycle)), pose);
        }

        return scoreboard.Result(completed: cycle > scenario.Periods);
    }
}
