using System.Security.Cryptography;

namespace Fsw.Harness.Flights.Controllers;

/// <summary>What tells one controller from another in saved results.</summary>
/// <param name="Name">The command or the address, as the user gave it.</param>
/// <param name="Digest">Of the files that the command names.</param>
internal sealed record ControllerIdentity(string Name, string Digest)
{
    /// <summary>What to add to a command to fly with it again.</summary>
    public static string OptionFor(string? name) => string.IsNullOrEmpty(name) ? "" : $" --controller {CommandWords.Quote(name)}";
}

/// <summary>A user's controller as the command line names it. Each flight gets a fresh process or connection.</summary>
internal sealed class ControllerSource
{
    public const int DefaultTimeoutS = 5;

    // A server may have to listen anew between two flights.
    private const int Reconnections = 40, ReconnectMs = 50;

    private readonly Uri? _address;
    private readonly string[] _words = [];
    private readonly TimeSpan _timeout;
    private bool _wasReached;

    /// <exception cref="InputException">It is neither a command nor an address.</exception>
    public ControllerSource(string name, double timeoutS = DefaultTimeoutS)
    {
        (Name, _timeout) = (name, TimeSpan.FromSeconds(timeoutS));
        if (!name.StartsWith("tcp:", StringComparison.OrdinalIgnoreCase) && !name.Split(' ')[0].Contains("://", StringComparison.Ordinal))
            _words = CommandWords.Split(name);
        else if (!Uri.TryCreate(name, UriKind.Absolute, out _address) || _address is not { Scheme: "tcp", Host: not "", Port: > 0, PathAndQuery: "/", UserInfo: "", Fragment: "" })
            throw new InputException($"--controller: an address must be tcp://HOST:PORT, not '{name}'.");
    }

    public string Name { get; }

    /// <summary>One program serves every flight, and may take only one client at a time.</summary>
    public bool IsServer => _address is not null;

    public ControllerIdentity Identify()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

        // An interpreter on the PATH may differ from machine to machine, and a device or a pipe has no length.
        foreach (var word in _words.Where(word => File.Exists(word) && new FileInfo(word).Length > 0))
        {
            using var file = File.OpenRead(word);
            hash.AppendData(file.CanSeek && file.Length > 0 ? SHA256.HashData(file) : []);
        }

        return new(Name, Convert.ToHexStringLower(hash.GetHashAndReset()));
    }

    /// <param name="stop">Ends a long wait for an answer.</param>
    /// <exception cref="InputException">It cannot be started or reached.</exception>
    public LockstepController Open(CancellationToken stop = default) =>
        OpenOrFail(stop) is var controller && controller.Refusal is { } refusal ? throw new InputException($"--controller: {refusal}") : controller;

    /// <summary>For a later flight of many: one that cannot be started or reached has failed.</summary>
    public LockstepController OpenOrFail(CancellationToken stop)
    {
        for (var tries = 0; ; tries++)
        {
            try
            {
                ControllerChannel channel = _address is null ? ProgramChannel.Start(_words) : TcpChannel.Connect(_address);
                _wasReached = true;
                return new(Name, channel, _timeout, stop);
            }
            catch (ControllerFault fault)
            {
                _wasReached &= IsServer && tries < Reconnections && !stop.IsCancellationRequested;
                if (!_wasReached)
                    return new(Name, fault.Message);
                Thread.Sleep(ReconnectMs);
            }
        }
    }
}
