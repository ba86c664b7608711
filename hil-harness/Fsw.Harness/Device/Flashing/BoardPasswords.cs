using System.Text;

namespace Fsw.Harness.Device.Flashing;

/// <summary>The two secrets in an image. Either is empty if none is needed. Its text shows neither.</summary>
internal sealed class BoardPasswords
{
    public const string WifiVariable = "FSW_WIFI_PASSWORD", BrokerVariable = "FSW_MQTT_PASSWORD";
    public const string Advice = $"give the password when the image is built: at the prompt, in a file, or in {WifiVariable} or {BrokerVariable}.";
    public const int MaxBytes = 255;

    /// <exception cref="InputException">No network or board could take one of them.</exception>
    public BoardPasswords(string wifi, string broker)
    {
        if (Encoding.UTF8.GetByteCount(wifi) is > 0 and (< 8 or > 63) && !(wifi.Length == 64 && wifi.All(char.IsAsciiHexDigit)))
            throw new InputException("The Wi-Fi password must be 8 to 63 characters, or 64 hexadecimal digits, or empty for an open network.");
        if (Encoding.UTF8.GetByteCount(broker) > MaxBytes)
            throw new InputException($"The broker's password must be at most {MaxBytes} bytes long.");
        if ((wifi + broker).Any(char.IsControl))
            throw new InputException("A password must not hold a control character, such as a line break.");
        (Wifi, Broker) = (wifi, broker);
    }

    public string Wifi { get; }

    public string Broker { get; }

    /// <summary>For what a board or another program has printed.</summary>
    public string Hide(string text) => new[] { Wifi, Broker }.Where(secret => secret != "").OrderByDescending(secret => secret.Length).Aggregate(text, (shown, secret) => shown.Replace(secret, "***"));
}
