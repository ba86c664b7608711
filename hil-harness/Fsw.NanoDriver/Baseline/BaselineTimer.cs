using System;

namespace Fsw.NanoDriver.Baseline;

/// <summary>
/// Times <see cref="StructGuidance"/>. Its tape's frames are lists of floats: a cycle's positions,
/// and after a boot the settings too. A row is the time, then the velocity in µm/s.
/// </summary>
internal static class BaselineTimer
{
    private static byte[] bytes = null!;
    private static int at;

    public static void Run(TapeReader tape, int repeats)
    {
        Cycle[] cycles = tape.All();
        var timings = new Timings(cycles.Length, 4);
        StructGuidance guidance = null!;
        for (int repeat = 0; repeat < repeats; repeat++)
        {
            for (int row = 0; row < cycles.Length; row++)
            {
                if (cycles[row].Boots)
                    guidance = Configure(cycles[row].Frames[1]);
                Place(guidance, cycles[row].Frames[0]);
                timings.Calibrate(row);
                long start = DateTime.UtcNow.Ticks;
                guidance.Update();
                long end = DateTime.UtcNow.Ticks;
                timings.Keep(row, 0, (int)(end - start));
                timings.Set(row, 1, (int)(guidance.VelocityMPerS.X * 1e6f));
                timings.Set(row, 2, (int)(guidance.VelocityMPerS.Y * 1e6f));
                timings.Set(row, 3, (int)(guidance.VelocityMPerS.Z * 1e6f));
            }
        }

        timings.Print();
    }

    private static StructGuidance Configure(byte[] frame)
    {
        bytes = frame;
        at = 0;
        var guidance = new StructGuidance
        {
            P = Matrix(),
            M = Matrix(),
            N = Matrix(),
            K = Vector(),
            MaxSpeedMPerS = Number(),
            MaxAccelerationMPerS2 = Number(),
            Swirl = Number(),
            PeriodS = Number(),
            Bodies = new StructBody[(int)Number()],
        };
        for (int i = 0; i < guidance.Bodies.Length; i++)
            guidance.Bodies[i] = new StructBody { StandOffM = Number(), SigmaM2 = Number(), Psi = Number(), FieldReachM = Number() };
        return guidance;
    }

    private static void Place(StructGuidance guidance, byte[] frame)
    {
        bytes = frame;
        at = 0;
        guidance.PositionM = Vector();
        guidance.GoalM = Vector();
        foreach (StructBody body in guidance.Bodies)
            body.PositionM = Vector();
    }

    private static Matrix3 Matrix() => new() { RowX = Vector(), RowY = Vector(), RowZ = Vector() };

    private static Vector3 Vector() => new(Number(), Number(), Number());

    private static float Number()
    {
        at += 4;
        return BitConverter.ToSingle(bytes, at - 4);
    }
}
