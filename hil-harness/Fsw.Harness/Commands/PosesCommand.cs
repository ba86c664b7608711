using System.CommandLine;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Poses;
using Fsw.Harness.Live.Trackers;

namespace Fsw.Harness.Commands;

internal sealed class PosesCommand : FswCommand
{
    private const double DefaultS = 5, MaxS = 86_400, LeastPatienceS = 3;
    private const int TurnMs = 20;

    private readonly Argument<string> _url = new("URL") { Description = $"The tracker: {KnownTrackers.Forms}." };
    private readonly Option<double?> _seconds = new("--seconds") { Description = $"How long to listen, from the first frame. Default: {DefaultS}.", HelpName = "N" };
    private readonly Option<string> _out = new("--out") { Description = "Record the poses in this CSV file, which `fsw convert` reads.", HelpName = "FILE" };
    private readonly Option<bool> _force = new("--force") { Description = "Replace that file if it exists." };
    private readonly PoseFormatOptions _format;
    private readonly BrokerOptions _login;

    public PosesCommand()
        : base("poses", "Show a tracker's bodies, with the rate, noise, gaps and place of each.", "fsw poses vrpn://192.168.1.5", "fsw poses natnet://192.168.1.5 --seconds 60 --out take.csv")
    {
        Add(_url);
        Add(_seconds);
        Add(_out);
        Add(_force);
        _format = new(this);
        _login = BrokerOptions.ForLogin(this);
    }

    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        var tracker = KnownTrackers.Find(arguments.GetRequiredValue(_url), "The tracker's address", broker => _login.WithLogin(broker, arguments));
        var seconds = (arguments.GetValue(_seconds) ?? DefaultS) is > 0 and <= MaxS and var valid ? valid : throw new InputException($"--seconds must be above 0, and at most {MaxS}.");
        var feed = new PoseFeed(_format.Read(arguments));
        using var file = arguments.GetValue(_out) is { } path ? new PoseCsv(path, replace: arguments.GetValue(_force)) : null;

        var bodies = Survey(tracker, feed, seconds, file, terminal, stop);
        if (feed.Server is null && !stop.IsCancellationRequested)
            throw new InputException($"No poses from {tracker}: {feed.Trouble ?? "it does not answer"}.");

        var summary = new PoseSummary($"{tracker}", feed, bodies);
        terminal.Warn(summary.Warnings);
        if (arguments.GetValue(Json))
            terminal.Json(summary.ToJson());
        else
            summary.Print(terminal);
        return bodies.Any(body => body.Poses > 0) && !stop.IsCancellationRequested ? ExitStatus.Success : ExitStatus.Failed;
    }

    private static BodySurvey[] Survey(ITrackerClient tracker, PoseFeed feed, double seconds, PoseCsv? file, Terminal terminal, CancellationToken stop)
    {
        SortedDictionary<string, BodySurvey> bodies = new(StringComparer.Ordinal);
        var (startUs, endUs, said) = ((long?)null, WallClock.NowUs + (long)(1e6 * Math.Max(seconds, LeastPatienceS)), "");
        using var connection = new TrackerConnection(tracker, feed);
        for (var isOver = false; !isOver;)
        {
            isOver = stop.WaitHandle.WaitOne(TurnMs) || WallClock.NowUs >= endUs;
            if ((feed.Trouble ?? feed.Server) is { } state && state != said)
                terminal.Note($"{tracker}: {said = state}.");
            foreach (var sighting in feed.Take())
            {
                startUs ??= sighting.ArrivalUs;
                endUs = startUs.Value + (long)(1e6 * seconds);
                if (bodies.Count < PoseFeed.MaxBodies && !bodies.ContainsKey(sighting.Body))
                    bodies[sighting.Body] = new(sighting.Body, startUs.Value);
                if (sighting.ArrivalUs <= endUs && bodies.GetValueOrDefault(sighting.Body)?.Add(sighting) is { } timeS)
                    file?.Add(sighting.Body, timeS, sighting.Pose!.Value);
            }
        }

        foreach (var body in bodies.Values)
            body.End(Math.Min(endUs, WallClock.NowUs));
        foreach (var name in feed.Bodies)
            bodies.TryAdd(name, new(name, 0));
        return [.. bodies.Values];
    }
}
