using System.Net;
using System.Net.Sockets;
using Fsw.Harness.Live.Station;
using Fsw.Harness.Model.Scenarios;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Fsw.Harness.Live.WebConsole;

/// <summary>Serves a live flight's console on loopback, until it is disposed of.</summary>
internal sealed class ConsoleServer : IDisposable
{
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(1);

    private readonly WebApplication _host;
    private readonly ConsoleRequests _requests;

    /// <param name="port">Zero for any free one.</param>
    /// <exception cref="InputException">The port cannot be had.</exception>
    public ConsoleServer(Scenario scenario, OperatorMailbox mailbox, int port)
    {
        // An empty builder reads no settings, so neither a file nor the environment can open another address.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = ConsoleRequests.MaxCommandBytes;
        });

        var guard = new RequestGuard();
        (_host, _requests) = (builder.Build(), new(scenario, mailbox, guard));
        _host.Run(_requests.AnswerAsync);
        try
        {
            _host.StartAsync().GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            Release();
            throw new InputException($"The console cannot use port {port}: {error.GetBaseException().Message}. Give another --console-port, or --no-console.");
        }

        Address = $"{_host.Urls.Single()}/?token={guard.Token}";
    }

    /// <summary>With the token.</summary>
    public string Address { get; }

    public void Dispose()
    {
        _requests.WaitUntilEndIsSeen(Farewell);
        using var patience = new CancellationTokenSource(Farewell);
        _host.StopAsync(patience.Token).GetAwaiter().GetResult();
        Release();
    }

    private void Release()
    {
        ((IDisposable)_host).Dispose();
        _requests.Dispose();
    }

    /// <summary>Ctrl-C belongs to the flight, which must close the valves while the page still shows it.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
