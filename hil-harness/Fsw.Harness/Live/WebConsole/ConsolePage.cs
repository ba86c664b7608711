using System.Security.Cryptography;
using System.Text;

namespace Fsw.Harness.Live.WebConsole;

/// <summary>The page, as one document. Nothing of a scenario is ever written into it: its script fetches that, and sets it as text.</summary>
internal static class ConsolePage
{
    private static readonly string Style = Read("console.css"), Script = Read("map.js") + Read("strip.js") + Read("console.js");

    public static string Html { get; } = Read("console.html")
        .Replace("<style></style>", $"<style>{Style}</style>", StringComparison.Ordinal)
        .Replace("<script></script>", $"<script>{Script}</script>", StringComparison.Ordinal);

    /// <summary>Its own script and style, requests to its own server, and no framing.</summary>
    public static string Policy { get; } =
        $"default-src 'none'; script-src {Hash(Script)}; style-src {Hash(Style)}; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static string Hash(string text) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    /// <summary>A browser hashes the text with line feeds alone, whatever the checkout had.</summary>
    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(ConsolePage).Assembly.GetManifestResourceStream($"console/{name}")!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
