using Fsw.Harness.Flights.Cycle;
using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Runs;

/// <summary>Feeds a recording to one flight computer, as fast as possible. Its thrust moves nothing. It is armed whenever it has a fix.</summary>
internal static class OpenLoop
{
    public static FlightResult Fly(Scenario scenario, RecordingFeed feed, IFlightObserver[] observers, CancellationToken stop = default)
    {
        var (ground, scoreboard) = (new GroundStation(scenario, session: 1), new Scoreboard(scenario, observers));
        var board = new InProcessBoard(scenario, 0, ground.Links[0], observers);

        // The recording's clock is the ground's, and each cycle comes a latency after the time of its row.
        long NowUs(int cycle) => (long)cycle * scenario.PeriodUs + (long)(scenario.Sensing.LatencyS * 1e6);
        var cycle = -board.UploadCycles;
        for (; cycle < 0; cycle++)
        {
            board.StepUpload();
            board.Link.Hear(board.Code.Telemetry, NowUs(cycle));
        }

        for (; cycle <= scenario.Periods && (cycle == 0 || !stop.IsCancellationRequested); cycle++)
        {
            var pose = feed.UpTo(cycle * scenario.PeriodS);
            List<byte[]> frames = [];
            ground.AddPoses(0, pose is { } measured ? [measured] : []);
            ground.AddFrames(0, cycle, NowUs(cycle), frames);
            board.ArmIfReady(NowUs(cycle), frames);
            board.Step([.. frames]);
            board.Link.Hear(board.Code.Telemetry, NowUs(cycle));
            scoreboard.AddEstimate(cycle * scenario.PeriodS, board.Link.Telemetry, board.Link.GoalAt(NowUs(cycle)), pose);
        }

        return scoreboard.Result(completed: cycle > scenario.Periods);
    }
}
