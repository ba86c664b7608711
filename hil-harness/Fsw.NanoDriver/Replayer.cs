using System;
using Fsw.Core;

namespace Fsw.NanoDriver;

/// <summary>Steps the flight code through a tape, and prints a line of outputs for each cycle.</summary>
internal static class Replayer
{
    public static void Run(TapeReader tape)
    {
        FlightComputer computer = null!;
        while (tape.Next() is { } cycle)
        {
            try
            {
                if (cycle.Boots)
                    computer = cycle.Boot();
                computer.Step(cycle.NowUs, cycle.Frames, cycle.Frames.Length);
            }
            catch (Exception error)
            {
                Console.WriteLine(Protocol.FlightFaultLine + Program.Describe(error));
                return;
            }

            Outputs outputs = computer.Outputs;
            Console.WriteLine(
                Protocol.ResultLine + (outputs.Enabled ? "1 " : "0 ") + Text(outputs.ValveOnTimeUs) + " " + Text(outputs.AccelerationCounts) + " " + Convert.ToBase64String(computer.Telemetry));
        }
    }

    private static string Text(int[] numbers)
    {
        var bytes = new byte[numbers.Length * 4];
        for (int i = 0; i < numbers.Length; i++)
        {
            if (numbers[i] != 0)
                Array.Copy(BitConverter.GetBytes(numbers[i]), 0, bytes, i * 4, 4);
        }

        return Convert.ToBase64String(bytes);
    }
}
