using System.Threading.RateLimiting;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Model.Scenarios;
using Microsoft.AspNetCore.Http;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Fsw.Harness.Live.WebConsole;

/// <summary>Answers the page. docs/console.md lists the requests.</summary>
internal sealed class ConsoleRequests(Scenario scenario, OperatorMailbox mailbox, RequestGuard guard) : IDisposable
{
    public const int MaxCommandBytes = 256;
    public const int CommandsPerS = 20;
    private const int ReadsPerS = 200;
    private const long WatchedUs = 1_000_000;

    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(2);

    private readonly FixedWindowRateLimiter _commands = PerSecond(CommandsPerS), _reads = PerSecond(ReadsPerS);
    private readonly TaskCompletionSource _endSeen = new();
    private long _watchedUntilUs;

    public Task AnswerAsync(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        response.Headers.ContentSecurityPolicy = ConsolePage.Policy;
        response.Headers.XFrameOptions = "DENY";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Referrer-Policy"] = "same-origin";
        return guard.Objection(request) is { } objection ? SayAsync(response, Status403Forbidden, objection) : (request.Method, request.Path.Value) switch
        {
            ("POST", "/command") => CommandAsync(context),
            _ when !Allows(_reads) => SayAsync(response, Status429TooManyRequests, $"Over {ReadsPerS} requests a second."),
            ("GET", "/") => SayAsync(response, Status200OK, ConsolePage.Html, "text/html"),
            ("GET", "/scene") => response.WriteAsJsonAsync(ConsoleScene.Of(scenario), ConsoleJson.Options),
            ("GET", "/status") => StatusAsync(response),
            _ => SayAsync(response, Status404NotFound, "There is no such request."),
        };
    }

    /// <summary>Lets an open page learn that the flight ended, rather than find the server gone.</summary>
    public void WaitUntilEndIsSeen(TimeSpan patience)
    {
        if (mailbox.Status is { Ended: true } && WallClock.NowUs < Volatile.Read(ref _watchedUntilUs))
            _endSeen.Task.Wait(patience);
    }

    public void Dispose()
    {
        _commands.Dispose();
        _reads.Dispose();
    }

    private static FixedWindowRateLimiter PerSecond(int limit) => new(new() { PermitLimit = limit, Window = TimeSpan.FromSeconds(1) });

    private static bool Allows(RateLimiter limiter)
    {
        using var lease = limiter.AttemptAcquire();
        return lease.IsAcquired;
    }

    private static Task SayAsync(HttpResponse response, int status, string text, string type = "text/plain")
    {
        (response.StatusCode, response.ContentType) = (status, $"{type}; charset=utf-8");
        return response.WriteAsync(text);
    }

    private async Task StatusAsync(HttpResponse response)
    {
        Volatile.Write(ref _watchedUntilUs, WallClock.NowUs + WatchedUs);
        var status = mailbox.Status;
        await response.WriteAsJsonAsync(status, ConsoleJson.Options);
        if (status is { Ended: true })
            _endSeen.TrySetResult();
    }

    private async Task CommandAsync(HttpContext context)
    {
        var response = context.Response;
        using var patience = new CancellationTokenSource(AnswerTime);
        try
        {
            using var body = new StreamReader(context.Request.Body);
            var command = OperatorCommand.Parse(await body.ReadToEndAsync(patience.Token)) ?? throw new InputException(OperatorCommand.Help);
            if (!command.IsAbort && !Allows(_commands))
                await SayAsync(response, Status429TooManyRequests, $"Refused. That is over {CommandsPerS} commands a second.");
            else if (mailbox.Commands.TryAdd(command, patience.Token) is { } answer)
                await response.WriteAsJsonAsync(await answer.WaitAsync(patience.Token), ConsoleJson.Options);
            else
                await SayAsync(response, Status429TooManyRequests, CommandQueue.Full);
        }
        catch (InputException error)
        {
            await SayAsync(response, Status400BadRequest, error.Message);
        }
        catch (BadHttpRequestException error) when (error.StatusCode == Status413PayloadTooLarge)
        {
            await SayAsync(response, error.StatusCode, $"A command is at most {MaxCommandBytes} bytes.");
        }
        catch (OperationCanceledException)
        {
            await SayAsync(response, Status503ServiceUnavailable, "The ground station did not answer in time.");
        }
    }
}
