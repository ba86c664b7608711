using Fsw.Board.Setup;
using Fsw.Settings;

namespace Fsw.Board.Device;

/// <summary>Takes the place of Device/Settings.cs in an image from <c>fsw firmware</c>, which keeps the values in an assembly of their own.</summary>
internal static class Settings
{
    public static BoardSettings OfThisBoard() => new()
    {
        Name = StoredSettings.Name(),
        Link = (LinkKind)StoredSettings.Link(),
        Pins = new()
        {
            Chip = (Chip)StoredSettings.Chip(),
            Drive = (Drive)StoredSettings.Drive(),
            Valves = StoredSettings.Valves(),
            Enable = StoredSettings.Enable(),
            Heartbeat = StoredSettings.Heartbeat(),
        },
        WifiName = StoredSettings.WifiName(),
        WifiPassword = StoredSettings.WifiPassword(),
        BrokerHost = StoredSettings.BrokerHost(),
        BrokerPort = StoredSettings.BrokerPort(),
        User = StoredSettings.User(),
        Password = StoredSettings.Password(),
        Authority = StoredSettings.Authority(),
    };
}
