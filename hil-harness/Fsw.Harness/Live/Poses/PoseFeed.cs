namespace Fsw.Harness.Live.Poses;

/// <summary>What a tracker said of one body in one frame: a pose, or else why there is none.</summary>
internal readonly record struct Sighting(string Body, MeasuredPose? Pose, string? Fault, long ArrivalUs);

/// <summary>All that comes from a source of poses. The source writes on its own thread, and never waits for the reader.</summary>
internal sealed class PoseFeed(FormatOverride format)
{
    public const int MaxBodies = 1024, MaxNameLength = 255;

    /// <summary>Past this many unread sightings, the oldest is dropped.</summary>
    public const int Capacity = 1 << 15;

    public const string NotTracked = "it is marked as not valid";

    private const int MaxListed = 30;

    private readonly Lock _lock = new();
    private readonly Queue<Sighting> _sightings = new();
    private readonly SortedSet<string> _bodies = new(StringComparer.Ordinal);
    private volatile string? _server, _trouble, _lastDrop;
    private long _dropped;

    public FormatOverride Format => format;

    /// <summary>What the source last said that it is. Null until it has answered.</summary>
    public string? Server => _server;

    /// <summary>Why nothing is coming at present, if that is known.</summary>
    public string? Trouble => _trouble;

    /// <summary>Packets and poses that could not be used. A body that is merely out of sight is not counted.</summary>
    public long Dropped => Interlocked.Read(ref _dropped);

    /// <summary>A sentence on what was dropped; null if nothing was.</summary>
    public string? DropNote => _lastDrop is { } cause ? $"Dropped {Dropped} bad packet{(Dropped == 1 ? "" : "s")} of poses. The last: {cause}." : null;

    /// <summary>Those that the source has named or sent since it last listed them.</summary>
    public string[] Bodies
    {
        get
        {
            lock (_lock)
                return [.. _bodies];
        }
    }

    public void Connected(string server) => (_server, _trouble) = (server, null);

    public void Interrupted(string trouble) => _trouble = trouble;

    public void Drop(string cause)
    {
        Interlocked.Increment(ref _dropped);
        _lastDrop = cause;
    }

    /// <summary>Replaces the list of bodies.</summary>
    public void List(IEnumerable<string> bodies)
    {
        lock (_lock)
        {
            _bodies.Clear();
            _bodies.UnionWith(bodies.Where(body => body.Length <= MaxNameLength).Take(MaxBodies));
        }
    }

    /// <param name="read">Gives null for a body that is out of sight, and throws a <see cref="FormatException"/> for a bad pose.</param>
    public void Add(string body, long arrivalUs, Func<MeasuredPose?> read)
    {
        try
        {
            var pose = read();
            Add(new(body, pose, pose is null ? NotTracked : null, arrivalUs));
        }
        catch (FormatException error)
        {
            Drop(error.Message);
            Add(new(body, null, error.Message, arrivalUs));
        }
    }

    /// <summary>All that have come since the last call.</summary>
    public Sighting[] Take()
    {
        lock (_lock)
        {
            Sighting[] taken = [.. _sightings];
            _sightings.Clear();
            return taken;
        }
    }

    /// <summary>Null if the source has that body. Otherwise it says which ones it has.</summary>
    public string? Lacks(string body)
    {
        var bodies = Bodies;
        return bodies.Contains(body) ? null
            : bodies.Length == 0 ? $"has sent no body{(_lastDrop is { } cause ? $", only bad packets: {cause}" : "")}"
            : $"has no body '{body}'. It has {string.Join(", ", bodies.Take(MaxListed).Select(name => $"'{name}'"))}{(bodies.Length > MaxListed ? $" and {bodies.Length - MaxListed} more" : "")}";
    }

    private void Add(Sighting sighting)
    {
        lock (_lock)
        {
            if (sighting.Body.Length > MaxNameLength || (_bodies.Count == MaxBodies && !_bodies.Contains(sighting.Body)))
            {
                Drop($"there may be {MaxBodies} bodies, with names of up to {MaxNameLength} characters");
                return;
            }

            if (_sightings.Count == Capacity)
            {
                _sightings.Dequeue();
                Drop("poses came faster than they could be read");
            }

            _bodies.Add(sighting.Body);
            _sightings.Enqueue(sighting);
        }
    }
}
