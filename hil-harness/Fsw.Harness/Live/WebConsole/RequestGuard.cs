using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Fsw.Harness.Live.WebConsole;

/// <summary>Lets through only the requests of whoever has the printed address, and none from another site's page.</summary>
internal sealed class RequestGuard
{
    public string Token { get; } = RandomNumberGenerator.GetHexString(32, lowercase: true);

    /// <summary>Null if there is none.</summary>
    public string? Objection(HttpRequest request)
    {
        // Another site can point its own name at this machine, and its pages then count as of the same origin.
        if (request.Host.Host is not ("127.0.0.1" or "localhost"))
            return "The console answers only to 127.0.0.1 and localhost.";
        if (request.Headers.Origin is [_, ..] origin && origin != $"http://{request.Host}")
            return "The console answers only its own page.";

        // No form or link can set a header, so only the page itself may be had with the token in the address.
        var (given, wanted) = request.Path == "/" ? (request.Query["token"], Token) : (request.Headers.Authorization, $"Bearer {Token}");
        return CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given.ToString()), Encoding.UTF8.GetBytes(wanted))
            ? null
            : "The token is missing, or is another flight's. Open the whole address that fsw printed.";
    }
}
