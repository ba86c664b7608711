namespace Fsw.Board.Setup;

/// <summary>What belongs to one board. It is compiled in, and nothing from the network can change it.</summary>
internal sealed class BoardSettings
{
    public const int MaxNameLength = 32;

    /// <summary>The vehicle's name in the scenario.</summary>
    public string Name = "";

    public LinkKind Link = LinkKind.Mqtt;

    public PinMap Pins = new();

    public string WifiName = "", WifiPassword = "";

    /// <summary>An IPv4 address. With TLS it may be a name.</summary>
    public string BrokerHost = "";

    public int BrokerPort = 1883;

    /// <summary>Empty for a broker that asks for none.</summary>
    public string User = "", Password = "";

    /// <summary>The certificate, as PEM, of whoever signed the broker's. Empty for no TLS.</summary>
    public string Authority = "";

    /// <summary>Why the board cannot go online with these, or null if it can. The text holds no secret.</summary>
    public string? Problem()
    {
        if (!IsName(Name))
            return "Name must be 1 to " + MaxNameLength + " letters (A to Z), digits, - and _.";
        if (WifiName.Length == 0)
            return "WifiName is empty.";
        if (BrokerHost.Length == 0 || (Authority.Length == 0 && !IsAddress(BrokerHost)))
            return "BrokerHost must be an IPv4 address such as 192.168.1.10, since looking up a name stops the control loop.";
        if (BrokerPort < 1 || BrokerPort > 65535)
            return "BrokerPort must be 1 to 65535.";
        if (User.Length == 0 && Password.Length > 0)
            return "Password needs a User.";
        if (Authority.Length > 0 && Authority.Split('-').Length < 21)
            return "Authority must be a whole certificate in PEM, with its BEGIN and END lines.";
        return Pins.Problem();
    }

    /// <summary>Such a name cannot add a level or a wildcard to a topic.</summary>
    public static bool IsName(string name)
    {
        for (int i = 0; i < name.Length; i++)
        {
            if (name[i] is not (>= 'A' and <= 'Z' or >= 'a' and <= 'z' or >= '0' and <= '9' or '-' or '_'))
                return false;
        }

        return name.Length > 0 && name.Length <= MaxNameLength;
    }

    private static bool IsAddress(string host)
    {
        string[] parts = host.Split('.');
        foreach (string part in parts)
        {
            int value = part.Length > 0 ? 0 : 256;
            for (int i = 0; i < part.Length && value < 256; i++)
                value = part[i] is >= '0' and <= '9' ? value * 10 + part[i] - '0' : 256;
            if (value > 255)
                return false;
        }

        return parts.Length == 4;
    }
}
