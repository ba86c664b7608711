using System;
using Fsw.Core.Numerics;
using Fsw.Core.Setup;

namespace Fsw.Core.Link;

/// <summary>
/// The ground's end of the link to one vehicle: it makes numbered frames. Stamps are on the
/// vehicle's clock. This is ground code, and it allocates.
/// </summary>
public sealed class Uplink
{
    private readonly int vehicleId;
    private readonly int session;
    private readonly int[] nextSequence = new int[Frame.UplinkKinds];
    private readonly int[] words = new int[Frame.MaxWords];

    /// <param name="vehicleId">0 to 255, as given to the vehicle's <see cref="FlightComputer"/>.</param>
    /// <param name="session">0 to 65535, and new for each run of a ground station.</param>
    public Uplink(byte vehicleId, ushort session)
    {
        this.vehicleId = vehicleId;
        this.session = session;
    }

    /// <summary>The checksum of the last configuration made, which telemetry repeats once it is accepted.</summary>
    public int ConfigurationChecksum { get; private set; }

    /// <summary>The frames that upload a configuration, to be delivered in order.</summary>
    /// <param name="file">The bytes of a file from <c>fsw export</c>.</param>
    /// <exception cref="ArgumentException">It is no such file, is damaged, or has a newer format.</exception>
    public byte[][] Configure(byte[] file)
    {
        int[] data = ConfigurationFile.Read(file);
        return Upload(data, data.Length);
    }

    /// <param name="bootId">From the vehicle's telemetry: a command made for an earlier boot cannot arm.</param>
    public byte[] Arm(uint stampUs, int bootId) => Command(stampUs, Order.Arm, bootId);

    public byte[] Disarm(uint stampUs) => Command(stampUs, Order.Disarm, 0);

    public byte[] Abort(uint stampUs) => Command(stampUs, Order.Abort, 0);

    /// <summary>Takes an aborted vehicle back to disarmed.</summary>
    public byte[] ClearAbort(uint stampUs) => Command(stampUs, Order.ClearAbort, 0);

    /// <summary>Has an armed vehicle stop and stay where it is.</summary>
    public byte[] Hold(uint stampUs) => Command(stampUs, Order.Hold, 0);

    public byte[] Resume(uint stampUs) => Command(stampUs, Order.Resume, 0);

    /// <summary>Has a disarmed vehicle pulse each valve in turn.</summary>
    /// <param name="bootId">As for <see cref="Arm"/>.</param>
    public byte[] JetCheck(uint stampUs, int bootId) => Command(stampUs, Order.JetCheck, bootId);

    /// <summary>A goal that stands in place of the configuration's until it is released.</summary>
    /// <param name="third">The heading in rad on the table, z in m in orbit.</param>
    public byte[] Goal(uint stampUs, double xM, double yM, double third) => Goal(stampUs, GoalLayout.Fixed, xM, yM, third, 0, 0, 0);

    /// <summary>A moving point to follow, as it stands at the stamp's time. It lapses unless it is repeated.</summary>
    /// <param name="third">The heading in rad on the table, z in m in orbit.</param>
    public byte[] Reference(uint stampUs, double xM, double yM, double third, double vxMPerS, double vyMPerS, double thirdPerS) =>
        Goal(stampUs, GoalLayout.Reference, xM, yM, third, vxMPerS, vyMPerS, thirdPerS);

    /// <summary>A goal frame of any use, which may also ask the safety filter to open for a neighbour.</summary>
    /// <param name="values">The six of <see cref="Reference"/>, each at the scale of a position or a velocity.</param>
    /// <param name="opening">The neighbour's index, the corridor's unit vector from it towards this vehicle, its half-width in m and the touch speed in m/s.</param>
    internal byte[] Goal(uint stampUs, int use, double[] values, double[]? opening)
    {
        words[GoalLayout.Use] = use;
        Put(GoalLayout.Position, values[0], values[1], values[2], Frame.PerMetre);
        Put(GoalLayout.Velocity, values[3], values[4], values[5], Frame.PerMetrePerS);
        if (opening == null)
            return Seal(FrameKind.Goal, stampUs, GoalLayout.End);

        words[GoalLayout.Partner] = (int)opening[0];
        Put(GoalLayout.Axis, opening[1], opening[2], opening[3], Frame.PerMetre);
        words[GoalLayout.HalfWidth] = (int)(opening[4] * Frame.PerMetre);
        words[GoalLayout.TouchSpeed] = (int)(opening[5] * Frame.PerMetrePerS);
        return Seal(FrameKind.Goal, stampUs, GoalLayout.OpeningEnd);
    }

    /// <summary>Back to the configuration's waypoints.</summary>
    public byte[] ReleaseGoal(uint stampUs) => Goal(stampUs, GoalLayout.Release, 0, 0, 0, 0, 0, 0);

    /// <summary>A motion-capture pose, stamped with the time of capture.</summary>
    public byte[] TablePose(uint stampUs, double xM, double yM, double headingRad)
    {
        Put(PoseLayout.Position, xM, yM, headingRad, Frame.PerMetre);
        return Seal(FrameKind.Pose, stampUs, PoseLayout.TableEnd);
    }

    /// <summary>A measured state relative to the chief, stamped with the time of measurement.</summary>
    public byte[] OrbitState(uint stampUs, double xM, double yM, double zM, double vxMPerS, double vyMPerS, double vzMPerS)
    {
        Put(PoseLayout.Position, xM, yM, zM, Frame.PerMetre);
        Put(PoseLayout.Velocity, vxMPerS, vyMPerS, vzMPerS, Frame.PerMetrePerS);
        return Seal(FrameKind.Pose, stampUs, PoseLayout.OrbitEnd);
    }

    /// <summary>How many reports fit one frame.</summary>
    public static int ReportsPerFrame(bool inOrbit) =>
        inOrbit ? (Frame.MaxWords - Frame.HeaderWords - 1) / BodiesLayout.OrbitEntryWords : (Frame.MaxWords - Frame.HeaderWords - 1) / BodiesLayout.TableEntryWords;

    /// <summary>Where other bodies were at the stamp's time.</summary>
    public byte[] Bodies(uint stampUs, bool inOrbit, BodyReport[] reports)
    {
        if (reports.Length > ReportsPerFrame(inOrbit))
            throw new ArgumentException("too many reports for one frame");

        int axes = inOrbit ? 3 : 2, at = Frame.HeaderWords;
        foreach (BodyReport report in reports)
        {
            words[at] = report.Index;
            Put(at + 1, report.PositionM, Frame.PerMetre);
            Put(at + 1 + axes, report.VelocityMPerS, Frame.PerMetrePerS);
            at += 1 + 2 * axes;
        }

        return Seal(FrameKind.Bodies, stampUs, at);
    }

    /// <summary>A frame for the configured law, whose page describes the words.</summary>
    public byte[] LawFrame(uint stampUs, int[] payload)
    {
        if (payload.Length >= Frame.MaxWords - Frame.HeaderWords)
            throw new ArgumentException("too many words for one frame");
        Array.Copy(payload, 0, words, Frame.HeaderWords, payload.Length);
        return Seal(FrameKind.Law, stampUs, Frame.HeaderWords + payload.Length);
    }

    /// <summary>Claims a free board, or renews the hold on it. docs/link.md has the rules.</summary>
    /// <param name="groundUs">The ground's own clock, which the board echoes.</param>
    /// <param name="bootId">From the board's last report.</param>
    /// <param name="mayEnable">Whether the board's enable line may rise.</param>
    /// <param name="leaving">Frees the board as soon as its valves cannot open.</param>
    public byte[] Lease(uint groundUs, int bootId, int periodUs, bool mayEnable, bool leaving)
    {
        words[LeaseLayout.BootId] = bootId;
        words[LeaseLayout.PeriodUs] = periodUs;
        words[LeaseLayout.Flags] = (mayEnable ? LeaseLayout.MayEnable : 0) | (leaving ? LeaseLayout.Leaving : 0);
        return Seal(FrameKind.Lease, groundUs, LeaseLayout.End);
    }

    /// <exception cref="ArgumentException">A field is out of range; the message names it.</exception>
    internal byte[][] Configure(Configuration configuration)
    {
        int[] data = ConfigurationFile.WordsOf(configuration);
        return Upload(data, data.Length);
    }

    internal byte[][] Upload(int[] data, int total)
    {
        const int WordsPerFrame = Frame.MaxWords - ConfigurationLayout.Data - 1;
        ConfigurationChecksum = Frame.Checksum(data, total);
        var frames = new byte[(total + WordsPerFrame - 1) / WordsPerFrame][];
        for (int i = 0; i < frames.Length; i++)
        {
            int offset = i * WordsPerFrame;
            int count = total - offset < WordsPerFrame ? total - offset : WordsPerFrame;
            words[ConfigurationLayout.Checksum] = ConfigurationChecksum;
            words[ConfigurationLayout.TotalWords] = total;
            words[ConfigurationLayout.Offset] = offset;
            Array.Copy(data, offset, words, ConfigurationLayout.Data, count);
            frames[i] = Seal(FrameKind.Configuration, 0, ConfigurationLayout.Data + count);
        }

        return frames;
    }

    internal byte[] Command(uint stampUs, Order order, int bootId) => Command(stampUs, order, bootId, CommandLayout.End);

    /// <param name="openUs">For each jet.</param>
    internal byte[] Burst(uint stampUs, int bootId, int[] openUs)
    {
        Array.Copy(openUs, 0, words, CommandLayout.End, openUs.Length);
        return Command(stampUs, Order.Burst, bootId, CommandLayout.End + openUs.Length);
    }

    private byte[] Command(uint stampUs, Order order, int bootId, int payloadEnd)
    {
        words[CommandLayout.Order] = (int)order;
        words[CommandLayout.BootId] = bootId;
        words[CommandLayout.ConfigurationChecksum] = ConfigurationChecksum;
        return Seal(FrameKind.Command, stampUs, payloadEnd);
    }

    private byte[] Goal(uint stampUs, int use, double xM, double yM, double third, double vxMPerS, double vyMPerS, double thirdPerS) =>
        Goal(stampUs, use, new[] { xM, yM, third, vxMPerS, vyMPerS, thirdPerS }, null);

    private void Put(int at, Vector vector, double scale) => Put(at, (double)vector.X, (double)vector.Y, (double)vector.Z, scale);

    private void Put(int at, double x, double y, double z, double scale)
    {
        words[at] = Counts(x * scale);
        words[at + 1] = Counts(y * scale);
        words[at + 2] = Counts(z * scale);
    }

    // What does not fit, a NaN too, becomes a count that the vehicle refuses.
    private static int Counts(double scaled) =>
        double.IsNaN(scaled) || scaled >= int.MaxValue || scaled <= -int.MaxValue ? int.MaxValue : (int)(scaled < 0 ? scaled - 0.5 : scaled + 0.5);

    private byte[] Seal(FrameKind kind, uint stampUs, int payloadEnd)
    {
        words[0] = Frame.FirstWord(kind, vehicleId);
        words[1] = Frame.SecondWord(session, nextSequence[(int)kind]++);
        words[2] = (int)stampUs;
        var bytes = new byte[(payloadEnd + 1) * 4];
        Frame.Seal(words, bytes);
        return bytes;
    }
}
