using System.Net;
using Fsw.Harness.Laws;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Live.WebConsole;

namespace Fsw.Harness.Tests.Live.WebConsole;

/// <summary>The console's server with no flight behind it: the test takes the commands.</summary>
[TestClass]
public sealed class ConsoleServerTests : IDisposable
{
    private readonly OperatorMailbox _mailbox = new();
    private readonly List<OperatorCommand> _obeyed = [];
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false });
    private readonly ConsoleServer _server;
    private readonly Uri _address;

    public ConsoleServerTests()
    {
        _server = new(ScenarioFile.Parse(Tool.Hop), _mailbox, port: 0);
        _address = new(_server.Address);
    }

    [TestMethod]
    [DataRow("Authorization", null)]
    [DataRow("Authorization", "Bearer 00000000000000000000000000000000")]
    [DataRow("Origin", "http://elsewhere.example")]
    [DataRow("Origin", "http://127.0.0.1:1")]
    [DataRow("Origin", "null")]
    [DataRow("Host", "elsewhere.example")]
    public async Task AStrangerCanNeitherCommandNorRead(string header, string value)
    {
        Assert.AreEqual(HttpStatusCode.Forbidden, (await SendAsync("POST", $"/command{_address.Query}", "arm", header, value)).StatusCode);
        Assert.AreEqual(HttpStatusCode.Forbidden, (await SendAsync("GET", "/status", null, header, value)).StatusCode);
        Assert.IsEmpty(_obeyed);

        Assert.AreEqual(HttpStatusCode.OK, (await SendAsync("POST", "/command", "arm", "Origin", $"http://{_address.Authority}")).StatusCode);
        Assert.HasCount(1, _obeyed);
    }

    [TestMethod]
    public async Task ThePageNeedsTheTokenAndCannotBeFramedOrShared()
    {
        StringAssert.Matches(_server.Address, new(@"^http://127\.0\.0\.1:\d+/\?token=[0-9a-f]{32}$"));
        Assert.AreNotEqual(new RequestGuard().Token, new RequestGuard().Token);
        Assert.AreEqual(HttpStatusCode.Forbidden, (await SendAsync("GET", "/")).StatusCode);

        var page = await SendAsync("GET", _address.PathAndQuery);
        Assert.AreEqual(HttpStatusCode.OK, page.StatusCode);
        Assert.Contains("frame-ancestors 'none'", page.Headers.GetValues("Content-Security-Policy").Single());
        Assert.IsFalse((await SendAsync("OPTIONS", "/command", null, "Origin", "http://elsewhere.example")).Headers.Contains("Access-Control-Allow-Origin"));
    }

    [TestMethod]
    [DataRow("", 0, 400, "Type arm")]
    [DataRow("armm", 0, 400, "Did you mean 'arm'?")]
    [DataRow("goal a 1", 0, 400, "Type goal NAME X Y")]
    [DataRow("goal a 1 NaN", 0, 400, "'NaN' is not a number")]
    [DataRow("goal a 1,5 2", 0, 400, "'1,5' is not a number")]
    [DataRow("arm", 257, 413, "at most 256 bytes")]
    public async Task BadInputIsRefusedWithItsCause(string line, int bytes, int status, string cause)
    {
        var response = await SendAsync("POST", "/command", line.PadRight(bytes));

        Assert.AreEqual((status, 0), ((int)response.StatusCode, _obeyed.Count));
        Assert.Contains(cause, await response.Content.ReadAsStringAsync());
    }

    [TestMethod]
    public async Task AFloodIsRefusedButNeverAnAbort()
    {
        const int Flood = 10 * ConsoleRequests.CommandsPerS;
        var responses = await Task.WhenAll(Enumerable.Range(0, Flood).Select(index => SendAsync("POST", "/command", index % 4 == 3 ? "abort" : "hold")));

        Assert.Contains(response => response.StatusCode == HttpStatusCode.TooManyRequests, responses);
        Assert.DoesNotContain(response => response.StatusCode == HttpStatusCode.TooManyRequests, responses.Where((_, index) => index % 4 == 3));
    }

    [TestMethod]
    public void APortThatIsTakenIsRefusedBeforeAnythingIsWritten()
    {
        using var folder = new ScratchFolder();

        Tool.Call("hil", "table", "--console-port", $"{_address.Port}", "--out", folder.PathOf("out")).AssertRefused($"The console cannot use port {_address.Port}");
        Tool.Call("hil", "table", "--console-port", $"{_address.Port}", "--no-console").AssertRefused("not both");
        Assert.IsFalse(Directory.Exists(folder.PathOf("out")));
    }

    public void Dispose()
    {
        _client.Dispose();
        _server.Dispose();
    }

    /// <summary>With the token, unless that is the header to be changed.</summary>
    private async Task<HttpResponseMessage> SendAsync(string method, string path, string body = null, string header = "Accept", string value = null)
    {
        using var request = new HttpRequestMessage(new(method), new Uri(_address, path)) { Content = body is null ? null : new StringContent(body) };
        request.Headers.Authorization = new("Bearer", _address.Query.Split('=')[1]);
        request.Headers.Remove(header);
        if (value is not null)
            request.Headers.Add(header, value);

        var response = _client.SendAsync(request);
        while (await Task.WhenAny(response, Task.Delay(10)) != response)
        {
            lock (_obeyed)
            {
                _mailbox.Commands.Drain(command =>
                {
                    _obeyed.Add(command);
                    return new(Accepted: true, "");
                });
            }
        }

        return await response;
    }
}
