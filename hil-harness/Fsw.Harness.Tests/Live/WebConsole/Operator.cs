using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Fsw.Harness.Tests.Live.WebConsole;

/// <summary>A live flight, and someone at its console.</summary>
internal sealed class Operator : IAsyncDisposable
{
    private const float PatienceMs = 60_000, RetryMs = 3000;

    private readonly ScratchFolder _folder = new();

    public Operator(string command, string toml, params string[] options) =>
        Terminal = new([command, _folder.Write("flight.toml", toml), "--out", Results, "--json", .. options]);

    public Session Terminal { get; }

    public string Results => _folder.PathOf("out");

    public IPage Page { get; private set; }

    public async Task OpenAsync(Chromium browser) =>
        Page = await browser.OpenAsync(await Session.OnOwnThread(() => Terminal.Expect(@"Console: (\S+)\s").Groups[1].Value));

    public Task SeeAsync(string selector, string pattern) => Assertions.Expect(Page.Locator(selector)).ToHaveTextAsync(new Regex(pattern), new() { Timeout = PatienceMs });

    /// <summary>On a busy machine the page may be stale, or a board late, at the very moment. A person then tries again.</summary>
    public async Task DoAsync(Func<Task> action, string selector, string pattern)
    {
        for (var tries = 0; tries < PatienceMs / RetryMs; tries++)
        {
            await action();
            for (var end = DateTime.UtcNow.AddMilliseconds(RetryMs); DateTime.UtcNow < end; await Task.Delay(100))
            {
                if (Regex.IsMatch(await Page.TextContentAsync(selector), pattern))
                    return;
            }
        }

        Assert.Fail($"No '{pattern}' in: {await Page.InnerTextAsync("body")}");
    }

    public Task CountAsync(string selector, int count) => Assertions.Expect(Page.Locator(selector)).ToHaveCountAsync(count, new() { Timeout = PatienceMs });

    /// <summary>At a point of a square table, which is found by its outline on the screen.</summary>
    public async Task ClickTableAsync(double xM, double yM, double sizeM)
    {
        var box = await Page.EvaluateAsync<double[]>("() => { const box = document.querySelector('#ground').getBoundingClientRect(); return [box.x, box.y, box.width]; }");
        await Page.Mouse.ClickAsync((float)(box[0] + box[2] * (0.5 + xM / sizeM)), (float)(box[1] + box[2] * (0.5 - yM / sizeM)));
    }

    /// <summary>The width of the first obstacle's keep-out zone.</summary>
    public Task<double> ObstaclePxAsync() => Page.EvaluateAsync<double>("() => document.querySelector('#map circle').getBBox().width");

    /// <summary>On a tablet and on a laptop, the abort button must be in full view and nothing may scroll sideways.</summary>
    public async Task LookAsync(string name)
    {
        foreach (var (device, size) in new[] { ("tablet", Chromium.Tablet), ("laptop", Chromium.Laptop) })
        {
            await Page.SetViewportSizeAsync(size.Width, size.Height);
            await Assertions.Expect(Page.Locator("#abort")).ToBeInViewportAsync(new() { Ratio = 1, Timeout = PatienceMs });
            await Page.WaitForFunctionAsync("() => document.querySelector('#ground').getBoundingClientRect().bottom < document.querySelector('#legend').offsetTop");
            await Page.EvaluateAsync("() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
            Assert.IsTrue(await Page.EvaluateAsync<bool>("() => [...document.querySelectorAll('html, #panel')].every(box => box.scrollWidth <= box.clientWidth)"), device);
            await Chromium.ScreenshotAsync(Page, $"console-{name}-{device}");
        }
    }

    /// <summary>The rows of a vehicle's results, by column.</summary>
    public Dictionary<string, double>[] Rows(string vehicle)
    {
        string[][] lines = [.. File.ReadLines(_folder.PathOf($"out/{vehicle}.csv")).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary(cell => cell.First, cell => double.Parse(cell.Second, CultureInfo.InvariantCulture)))];
    }

    /// <summary>The flights' MQTT needs the thread pool, so no thread of it may wait for one to end.</summary>
    public async ValueTask DisposeAsync()
    {
        await Session.OnOwnThread(Terminal.CtrlC);
        Terminal.Dispose();
        _folder.Dispose();
    }
}
