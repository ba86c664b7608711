using System.Text.Json.Nodes;
using Fsw.Harness.Device.Flashing;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Commands;

/// <summary>What <c>fsw check</c> prints for a board file.</summary>
internal static class BoardFileSummary
{
    public static void Print(BoardFile board, Terminal terminal, bool json)
    {
        var (settings, pins) = (board.Settings, board.Settings.Pins);
        terminal.Warn(board.Warnings);
        if (json)
        {
            terminal.Json(new()
            {
                ["name"] = settings.Name,
                ["kind"] = "board",
                ["chip"] = ChipNames.Of(pins.Chip),
                ["link"] = board.LinkName,
                ["laws"] = new JsonArray([.. board.FlownLaws.Select(LawNames.Of)]),
                ["pins"] = new JsonObject { ["drive"] = board.DriveName, ["valves"] = new JsonArray([.. pins.Valves]), ["enable"] = pins.Enable, ["heartbeat"] = pins.Heartbeat },
                ["wifi"] = new JsonObject { ["name"] = settings.WifiName },
                ["broker"] = new JsonObject { ["url"] = board.Broker.ToString(), ["user"] = settings.User == "" ? null : settings.User },
                ["warnings"] = new JsonArray([.. board.Warnings]),
            });
            return;
        }

        string[][] rows =
        [
            ["Chip", ChipNames.Of(pins.Chip)],
            ["Link", board.LinkName],
            ["Laws", string.Join(", ", board.FlownLaws.Select(LawNames.Of))],
            [$"Valves ({board.DriveName})", $"GPIO {string.Join(", ", pins.Valves)}"],
            ["Enable", $"GPIO {pins.Enable}"],
            ["Heartbeat", $"GPIO {pins.Heartbeat}"],
            ["Wi-Fi", settings.WifiName],
            ["Broker", settings.User == "" ? $"{board.Broker}" : $"{board.Broker}, as {settings.User}"],
        ];
        terminal.Table(["Board", settings.Name], rows, textColumns: 2);
        terminal.Verdict(good: true, "OK", board.Warnings is [] ? "it can be flashed." : "it can be flashed, but see the warnings.");
    }
}
