using Fsw.Harness.Live.Poses;

namespace Fsw.Harness.Live.Trackers;

/// <summary>Speaks one tracker's protocol. List a new one in <see cref="KnownTrackers"/>. Its text is its address, with no password.</summary>
internal interface ITrackerClient
{
    /// <summary>Whether a vehicle's poses come under its own name, whatever its <c>body</c> is.</summary>
    bool NamesVehicles => false;

    /// <summary>Connects once, and fills the feed until it is stopped or the connection fails. It is then called again.</summary>
    /// <exception cref="IOException">Its message is for the user. A socket's own exceptions may pass too.</exception>
    /// <exception cref="FormatException">The stream is past following.</exception>
    void Listen(PoseFeed feed, CancellationToken stop);
}
