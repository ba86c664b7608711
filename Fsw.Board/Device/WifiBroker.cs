using System;
using System.IO;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Threading;
using Fsw.Board.Network;
using Fsw.Board.Setup;
using Fsw.Board.Sockets;
using nanoFramework.Networking;

namespace Fsw.Board.Device;

/// <summary>The broker, over the ESP32's Wi-Fi.</summary>
internal sealed class WifiBroker : IBroker
{
    private const int JoinMs = 20_000;

    // The clock starts long before this, until a time server has set it.
    private const int EarliestYear = 2021;

    private readonly BoardSettings settings;
    private bool wifiIsSetUp;

    public WifiBroker(BoardSettings settings) => this.settings = settings;

    public byte[]? User => settings.User.Length > 0 ? Encoding.UTF8.GetBytes(settings.User) : null;

    public byte[]? Password => settings.Password.Length > 0 ? Encoding.UTF8.GetBytes(settings.Password) : null;

    public bool ConnectingStalls => UsesTls;

    private bool UsesTls => settings.Authority.Length > 0;

    public IConnection Connect()
    {
        if (!wifiIsSetUp)
            SetUpWifi();
        if (!HasAddress())
            throw new InvalidOperationException("The Wi-Fi network " + settings.WifiName + " gives no address. Check its name and password, and that it is on 2.4 GHz.");
        if (!UsesTls)
            return new SocketConnection(IPAddress.Parse(settings.BrokerHost), settings.BrokerPort, null);
        if (DateTime.UtcNow.Year < EarliestYear)
            throw new InvalidOperationException("TLS needs the date, and no time server has answered on the Wi-Fi network " + settings.WifiName + ".");
        return new SocketConnection(LookUp(settings.BrokerHost), settings.BrokerPort, Secure);
    }

    private static bool HasAddress()
    {
        foreach (NetworkInterface each in NetworkInterface.GetAllNetworkInterfaces())
        {
            if (each.NetworkInterfaceType == NetworkInterfaceType.Wireless80211 && each.IPv4Address[0] != '0')
                return true;
        }

        return false;
    }

    private static IPAddress LookUp(string host)
    {
        try
        {
            return Dns.GetHostEntry(host).AddressList[0];
        }
        catch (SocketException)
        {
            throw new InvalidOperationException("The network knows no host called " + host + ".");
        }
    }

    private Stream Secure(Socket socket)
    {
        var stream = new SslStream(socket);
        stream.AuthenticateAsClient(settings.BrokerHost, null, new X509Certificate(settings.Authority), SslProtocols.Tls12);
        return stream;
    }

    /// <summary>Only once: it writes to flash, which stops every thread, and afterwards the ESP32 keeps trying by itself.</summary>
    private void SetUpWifi()
    {
        using var timeout = new CancellationTokenSource(JoinMs);
        WifiNetworkHelper.ConnectDhcp(settings.WifiName, settings.WifiPassword, requiresDateTime: UsesTls, token: timeout.Token);
        wifiIsSetUp = WifiNetworkHelper.Status != NetworkHelperStatus.ExceptionOccurred;
    }
}
