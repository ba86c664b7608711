using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Fsw.Harness.Tests.Live;

/// <summary>Eclipse Mosquitto on a free port of loopback.</summary>
internal sealed class Mosquitto : IDisposable
{
    private static readonly string Program = $"{Environment.GetEnvironmentVariable("PATH")}{Path.PathSeparator}/usr/sbin".Split(Path.PathSeparator)
        .SelectMany(folder => new[] { Path.Combine(folder, "mosquitto"), Path.Combine(folder, "mosquitto.exe") }).FirstOrDefault(File.Exists);

    private readonly string _settings = Path.GetTempFileName();
    private Process _process;

    public Mosquitto()
    {
        if (Program is null)
            Assert.Inconclusive("Mosquitto is not installed.");
        File.WriteAllText(_settings, $"listener {Port} 127.0.0.1\nallow_anonymous true\nlog_dest none\n");
        Start();
    }

    public int Port { get; } = FreePort();

    public string Url => $"mqtt://127.0.0.1:{Port}";

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public void Start()
    {
        _process = Process.Start(Program, ["-c", _settings]);
        Session.WaitUntil(Answers, () => "Mosquitto did not start.");
    }

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Kill();
        File.Delete(_settings);
    }

    private bool Answers()
    {
        try
        {
            using var client = new TcpClient("127.0.0.1", Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
