using System;
using System.Security.Cryptography.X509Certificates;
using System.Threading;
using Fsw.Board.Link;
using Fsw.Board.Setup;
using nanoFramework.M2Mqtt;
using nanoFramework.M2Mqtt.Messages;
using nanoFramework.Networking;

namespace Fsw.Board.Device;

/// <summary>M2Mqtt over Wi-Fi. Each connection has a new client, so that no thread or queue of the last one is reused.</summary>
internal sealed class WifiMqtt : IMqtt
{
    private const int JoinMs = 20_000;
    private const ushort KeepAliveS = 5;

    /// <summary>Unbounded by default. Messages in both directions share it.</summary>
    private const int QueueLength = 32;

    private readonly BoardSettings settings;
    private MqttClient? client;
    private bool wifiIsSetUp;

    public WifiMqtt(BoardSettings settings) => this.settings = settings;

    public bool IsConnected => client is { IsConnected: true };

    public void Connect(string clientId, string willTopic, string will, MessageHandler received)
    {
        bool tls = settings.Authority.Length > 0, login = settings.User.Length > 0;
        if (!wifiIsSetUp)
            JoinWifi(needsDate: tls);

        client = new MqttClient(settings.BrokerHost, settings.BrokerPort, tls, tls ? new X509Certificate(settings.Authority) : null, null, tls ? MqttSslProtocols.TLSv1_2 : MqttSslProtocols.None);
        client.Settings.InflightQueueSize = QueueLength;
        client.MqttMsgPublishReceived += (_, arrival) => received(arrival.Message, arrival.Retain);
        MqttReasonCode answer = client.Connect(clientId, login ? settings.User : null, login ? settings.Password : null,
            willRetain: true, MqttQoSLevel.AtMostOnce, willFlag: true, willTopic, will, cleanSession: true, KeepAliveS);
        if (answer != MqttReasonCode.Success)
            throw new InvalidOperationException("The broker refused with code " + (int)answer + ". 4 and 5 mean a wrong User or Password.");
    }

    public void Subscribe(string topic) => client!.Subscribe(new[] { topic }, new[] { MqttQoSLevel.AtMostOnce });

    public void Publish(string topic, byte[] message, bool retain) => client!.Publish(topic, message, null, null, MqttQoSLevel.AtMostOnce, retain);

    public void Close()
    {
        client?.Close();
        client = null;
    }

    /// <summary>Only once: it writes to flash, which stops every thread, and afterwards the ESP32 keeps trying by itself.</summary>
    private void JoinWifi(bool needsDate)
    {
        using var timeout = new CancellationTokenSource(JoinMs);
        bool joined = WifiNetworkHelper.ConnectDhcp(settings.WifiName, settings.WifiPassword, requiresDateTime: needsDate, token: timeout.Token);
        wifiIsSetUp = WifiNetworkHelper.Status != NetworkHelperStatus.ExceptionOccurred;
        if (!joined)
            throw new InvalidOperationException("The Wi-Fi network " + settings.WifiName + (needsDate ? " gives no address, or no date for TLS." : " gives no address."));
    }
}
