using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace Fsw.Harness.Tests.Flights.Controllers;

/// <summary>A controller on loopback that takes one client at a time.</summary>
internal sealed class MockController : IDisposable
{
    public const string Nobody = """{"vehicles":[]}""";

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly Thread thread;

    /// <param name="answer">Given the step's number, from 1. Null closes the connection. Each character is sent as one byte.</param>
    public MockController(Func<int, string> answer)
    {
        listener.Start();
        Address = $"tcp://{listener.LocalEndpoint}";
        thread = new(() => Serve(answer)) { IsBackground = true };
        thread.Start();
    }

    public string Address { get; }

    public List<JsonNode> Heard { get; } = [];

    public void Dispose()
    {
        listener.Dispose();
        thread.Join(TimeSpan.FromSeconds(10));
    }

    private void Serve(Func<int, string> answer)
    {
        try
        {
            while (true)
            {
                using var client = listener.AcceptTcpClient();
                using var lines = new StreamReader(client.GetStream());
                for (var step = 0; lines.ReadLine() is { } line;)
                {
                    Heard.Add(JsonNode.Parse(line));
                    if ((string)Heard[^1]["kind"] != "step")
                        continue;
                    if (answer(++step) is not { } text)
                        break;
                    client.GetStream().Write(Encoding.Latin1.GetBytes(text + "\n"));
                }
            }
        }
        catch (Exception error) when (error is IOException or SocketException or InvalidOperationException)
        {
            // The test is over, or fsw has hung up on nonsense.
        }
    }
}
