using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Live.Trackers;

/// <summary>The one list of the sources of poses, by the scheme of their address.</summary>
internal static class KnownTrackers
{
    private static readonly (string Scheme, int Port, Func<TrackerAddress, ITrackerClient> Create)[] All =
    [
        ("vrpn", 3883, address => new VrpnClient(address)),
        ("natnet", 1510, address => new NatNetClient(address)),
        ("qualisys", QualisysClient.LittleEndianPort, address => new QualisysClient(address)),
    ];

    public static string Forms => $"{string.Join(", ", All.Select(kind => $"{kind.Scheme}://HOST[:PORT]"))} or mqtt://HOST[:PORT]";

    /// <summary>Null if it names none.</summary>
    public static ITrackerClient? Of(Scenario scenario) => scenario.Mocap.Source is { } source ? Find(source, $"The [mocap] source of '{scenario.Name}'") : null;

    /// <param name="what">Where the address was given, for an error. The text is not shown, as it may hold a password.</param>
    /// <param name="withLogin">Adds what the options say of getting into a broker.</param>
    public static ITrackerClient Find(string text, string what, Func<BrokerAddress, BrokerAddress>? withLogin = null)
    {
        var isUrl = Uri.TryCreate(text, UriKind.Absolute, out var url);
        if (isUrl && url!.Scheme is "mqtt" or "mqtts")
            return new MqttPoseClient((withLogin ?? (broker => broker))(BrokerAddress.Parse(text, what)));
        if (!isUrl || All.FirstOrDefault(kind => kind.Scheme == url!.Scheme) is not (not null, var port, var create) || url!.Host == "" || url.Port == 0)
            throw new InputException($"{what} must be {Forms}.");
        return url.UserInfo + url.PathAndQuery + url.Fragment is "" or "/"
            ? create(new(url.Scheme, url.IdnHost, url.Port > 0 ? url.Port : port))
            : throw new InputException($"{what} takes only a host and a port. A body's name goes in its vehicle's `body`, in the scenario.");
    }
}
