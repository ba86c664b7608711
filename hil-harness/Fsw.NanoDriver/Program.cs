using System;

namespace Fsw.NanoDriver;

internal static class Program
{
    public static void Main()
    {
        try
        {
            var tape = new TapeReader();
            var job = (Job)tape.Number();
            int repeats = tape.Number();
            if (job == Job.Replay)
                Replayer.Run(tape);
            else if (job == Job.Time)
                CycleTimer.Run(tape, repeats);
            else if (job == Job.TimeBaseline)
                Baseline.BaselineTimer.Run(tape, repeats);
            else if (job == Job.Count)
                CycleMarker.Run(tape);
            else
                HeapScale.Run(tape);
            Console.WriteLine(Protocol.EndLine);
        }
        catch (Exception error)
        {
            // Left unhandled, it would end the program without a word.
            Console.WriteLine(Describe(error));
        }
    }

    /// <summary>The exception's type, and the method that threw it.</summary>
    public static string Describe(Exception error) => error.GetType().FullName + " in " + (error.StackTrace + "").Split('\r', '\n')[0];

    public static void Print(int[] numbers, int start, int count)
    {
        string line = Protocol.ResultLine;
        for (int i = 0; i < count; i++)
            line = line + " " + numbers[start + i].ToString();
        Console.WriteLine(line);
    }
}
