using System.CommandLine;
using Fsw.Harness.Device.Flashing;

namespace Fsw.Harness.Commands;

/// <summary>The board file that a command builds an image for, and where its passwords come from.</summary>
internal sealed class BoardFileOptions
{
    private const int MaxFileBytes = 4096;

    private readonly Argument<string> _board = new("BOARD") { Description = "A board file, such as `fsw init board` writes." };
    private readonly Option<string> _wifiFile = new("--wifi-password-file") { Description = $"A file whose first line is the Wi-Fi password. Default: {BoardPasswords.WifiVariable}, or a prompt.", HelpName = "FILE" };
    private readonly Option<string> _brokerFile = new("--password-file") { Description = $"A file whose first line is the broker's password. Default: {BoardPasswords.BrokerVariable}, or a prompt.", HelpName = "FILE" };

    public BoardFileOptions(Command command)
    {
        command.Add(_board);
        command.Add(_wifiFile);
        command.Add(_brokerFile);
    }

    public BoardFile Load(ParseResult arguments, Terminal terminal)
    {
        var board = BoardFile.Load(arguments.GetRequiredValue(_board));
        if (board.Settings.User == "" && arguments.GetValue(_brokerFile) is not null)
            throw new InputException($"--password-file needs broker.user in {board.Path}.");
        terminal.Warn(board.Warnings);
        return board;
    }

    public BoardPasswords Passwords(BoardFile board, ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        string Find(Option<string> file, string variable, string whose) =>
            arguments.GetValue(file) is { } path ? TextFile.Read(path, MaxFileBytes).Split('\n')[0]
            : Environment.GetEnvironmentVariable(variable) ?? terminal.AskSecret($"Password for {whose}:", stop)
            ?? throw new InputException($"The password for {whose} is needed. Set {variable}, or give {file.Name}, or run this in a terminal to be asked. If there is none, give an empty one.");

        return new(
            Find(_wifiFile, BoardPasswords.WifiVariable, $"the Wi-Fi network {board.Settings.WifiName}"),
            board.Settings.User == "" ? "" : Find(_brokerFile, BoardPasswords.BrokerVariable, $"{board.Settings.User} at the broker"));
    }
}
