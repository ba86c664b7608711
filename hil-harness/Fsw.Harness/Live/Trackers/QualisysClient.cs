using Fsw.Harness.Live.Network;
using Fsw.Harness.Live.Poses;

namespace Fsw.Harness.Live.Trackers;

/// <summary>Qualisys's real-time protocol over TCP. It only listens, and never takes control of QTM.</summary>
internal sealed class QualisysClient(TrackerAddress address) : ITrackerClient
{
    public const int LittleEndianPort = 22223;

    // This is the port that QTM's own settings show.
    private const int BasePort = 22222;

    private readonly TrackerAddress _address = address.Port == BasePort ? address with { Port = LittleEndianPort } : address;

    public void Listen(PoseFeed feed, CancellationToken stop)
    {
        using var socket = new TrackerSocket(_address, stop);
        new Conversation(socket, feed).Hold(stop);
    }

    public override string ToString() => $"{_address}";

    private sealed class Conversation(TrackerSocket socket, PoseFeed feed)
    {
        private const string Protocol = "1.19";
        private const long RefreshUs = 1_000_000;

        // Connected, capture started, playback started, and settings changed. The bodies may be others after each.
        private static readonly byte[] ChangeEvents = [1, 3, 8, 11];

        private QualisysSetup? _setup;
        private long _setUpUs;
        private bool _hasChanged;

        public void Hold(CancellationToken stop)
        {
            if (Answer() is not (QualisysPacket.Command, "QTM RT Interface connected") and var (_, greeting))
                throw new IOException($"it does not greet as QTM does, but says '{Short(greeting)}'");
            Ask($"Version {Protocol}");

            while (!stop.IsCancellationRequested)
            {
                if (_setup is null)
                    SetUp();
                else if (Receive(mayBeSilent: true) is (QualisysPacket.Error, var text))
                    throw new IOException($"QTM says '{Short(text)}'");
            }
        }

        private static string Short(string text) => text.Length > 100 ? text[..100] : text;

        private void SetUp()
        {
            // A project with no calibration has no 3D settings.
            _hasChanged = false;
            socket.Send(QualisysPackets.Command("GetParameters 3D"));
            var up = Answer() is (QualisysPacket.Xml, var xml) ? QualisysPackets.ReadUpAxis(xml) : null;
            if (up is not (null or "+Z" or "+Y") && feed.Format.YUp is null)
                throw new IOException($"QTM's upward axis is {Short(up)}. Calibrate it with +Z or +Y upwards");

            var bodies = QualisysPackets.ReadBodies(Ask("GetParameters 6D"));
            if (_hasChanged)
                return;
            (_setup, _setUpUs) = (new(feed.Format.Over(new(MetresPerUnit: 0.001, YUp: up == "+Y")), bodies), WallClock.NowUs);
            feed.List(bodies.Where(body => body.IsEnabled).Select(body => body.Name));
            feed.Connected($"QTM, real-time protocol {Protocol}");
            socket.Send(QualisysPackets.Command("StreamFrames AllFrames 6D"));
        }

        private string Ask(string command)
        {
            socket.Send(QualisysPackets.Command(command));
            var (kind, text) = Answer();
            return kind == QualisysPacket.Error ? throw new IOException($"QTM answers '{command}' with '{Short(text)}'") : text;
        }

        private (QualisysPacket Kind, string Text) Answer()
        {
            for (var untilUs = WallClock.NowUs + 1000L * TrackerSocket.PatienceMs; WallClock.NowUs < untilUs;)
            {
                if (Receive(mayBeSilent: false) is { } answer)
                    return answer;
            }

            throw new IOException("it does not answer");
        }

        /// <summary>Null for a packet that answers no question.</summary>
        private (QualisysPacket Kind, string Text)? Receive(bool mayBeSilent)
        {
            var (kind, length) = QualisysPackets.ReadHeader(socket.Receive(QualisysPackets.HeaderBytes, mayBeSilent));
            var payload = socket.Receive(length);
            switch (kind)
            {
                case QualisysPacket.Error or QualisysPacket.Command or QualisysPacket.Xml:
                    return (kind, new PacketReader(payload).ReadText());
                case QualisysPacket.Data when _setup is not null:
                    ReadFrame(payload, _setup, WallClock.NowUs);
                    break;
                case QualisysPacket.NoMoreData:
                    feed.Interrupted("QTM is not measuring. Start a preview or a capture");
                    break;
                case QualisysPacket.Event when payload is [var code, ..] && ChangeEvents.Contains(code):
                    (_setup, _hasChanged) = (null, true);
                    break;
            }

            return null;
        }

        private void ReadFrame(byte[] payload, QualisysSetup setup, long arrivalUs)
        {
            try
            {
                QualisysPackets.ReadFrame(new(payload), setup, feed, arrivalUs);
                if (feed.Trouble is not null)
                    feed.Connected(feed.Server!);
            }
            catch (FormatException error)
            {
                feed.Drop(error.Message);
                _setup = arrivalUs - _setUpUs < RefreshUs ? _setup : null;
            }
        }
    }
}
