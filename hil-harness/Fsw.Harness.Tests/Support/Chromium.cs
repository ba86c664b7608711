using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Fsw.Harness.Tests.Support;

/// <summary>The system's Chromium, headless. A test that starts it is skipped where there is none.</summary>
internal sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome", "chrome.exe", "msedge.exe"];

    private readonly IPlaywright playwright;
    private readonly IBrowser browser;

    private Chromium(IPlaywright playwright, IBrowser browser) => (this.playwright, this.browser) = (playwright, browser);

    public static ViewportSize Laptop => new() { Width = 1366, Height = 768 };

    public static ViewportSize Tablet => new() { Width = 768, Height = 1024 };

    /// <summary>Script errors and console errors, from every page.</summary>
    public ConcurrentQueue<string> Errors { get; } = new();

    /// <summary>The address of every request, from every page.</summary>
    public ConcurrentQueue<string> Requests { get; } = new();

    public static async Task<Chromium> StartAsync()
    {
        string? program = Environment.GetEnvironmentVariable("FSW_CHROMIUM") is { Length: > 0 } given ? given : OnPath();
        if (!File.Exists(program))
            Assert.Inconclusive("No Chromium was found. Put it on PATH, or name it in FSW_CHROMIUM.");

        IPlaywright playwright = await Playwright.CreateAsync();
        try
        {
            return new Chromium(playwright, await playwright.Chromium.LaunchAsync(new() { ExecutablePath = program }));
        }
        catch
        {
            playwright.Dispose();
            throw;
        }
    }

    /// <summary>Opens a page with cookies and storage of its own, at a laptop's size unless told otherwise.</summary>
    public async Task<IPage> OpenAsync(string address, ViewportSize? size = null)
    {
        IPage page = await browser.NewPageAsync(new() { ViewportSize = size ?? Laptop });
        page.PageError += (_, error) => Errors.Enqueue(error);
        page.Request += (_, request) => Requests.Enqueue(request.Url);
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
                Errors.Enqueue(message.Text);
        };
        await page.GotoAsync(address);
        return page;
    }

    /// <summary>Saves the whole page as NAME.png in the folder FSW_SCREENSHOTS, if that is set.</summary>
    public static async Task ScreenshotAsync(IPage page, string name)
    {
        if (Environment.GetEnvironmentVariable("FSW_SCREENSHOTS") is { Length: > 0 } folder)
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, name + ".png"), FullPage = true });
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }

    private static string? OnPath() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
}
