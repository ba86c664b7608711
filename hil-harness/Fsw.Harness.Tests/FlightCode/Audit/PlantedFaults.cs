namespace Fsw.Harness.Tests.FlightCode.Audit;

/// <summary>Code for the audit to read, never to run. In each case Run is the cycle and Configure is start-up.</summary>
internal static class PlantedFaults
{
    [Breaks(Rule.Allocation)]
    public static class NewObject
    {
        public static object Run() => new();
    }

    [Breaks(Rule.Allocation)]
    public static class NewArray
    {
        public static int[] Run(int n) => new int[n];
    }

    [Breaks(Rule.Allocation)]
    public static class StringLiteral
    {
        public static string Run() => "text";
    }

    [Breaks(Rule.Allocation)]
    public static class Throw
    {
        public static void Run(Exception ready) => throw ready;
    }

    [Breaks(Rule.Allocation)]
    public static class Lambda
    {
        public static Action Run() => () => { };
    }

    [Clean]
    public static class ReusedArray
    {
        public static void Run(int[] ready) => ready[0] = ready.Length;
    }

    [Breaks(Rule.Allocation)]
    public static class AllocatesInCallee
    {
        public static object Run() => Make();
        private static object Make() => new();
    }

    [Clean]
    public static class AllocatesInStartUp
    {
        public static object Run() => Configure();
        public static object Configure() => new();
    }

    [Clean]
    public static class AllocatesOutOfReach
    {
        public static int Run() => 1;
        public static object Make() => new();
    }

    [Breaks(Rule.Allocation)]
    public static class AllocatesInOverride
    {
        public static object? Run(Law law) => law.Get();
        public class Law { public virtual object? Get() => null; }
        public class Middle : Law;
        public sealed class Last : Middle { public override object Get() => new(); }
    }

    [Clean]
    public static class CleanOverride
    {
        public static object? Run(Law law) => law.Get();
        public class Law { public virtual object? Get() => null; }
        public sealed class Last : Law { public override object? Get() => base.Get(); }
        public abstract class Unrelated { public virtual object Get() => new(); }
    }

    [Breaks(Rule.Allocation)]
    public static class AllocatesInExplicitImplementation
    {
        public static object Run(ILaw law) => law.Get();
        public interface ILaw { object Get(); }
        public sealed class Law : ILaw { object ILaw.Get() => new(); }
    }

    [Breaks(Rule.Allocation)]
    public static class AllocatesInInheritedImplementation
    {
        public static object Run(ILaw law) => law.Get();
        public interface ILaw { object Get(); }
        public class Base { public virtual object Get() => new(); }
        public sealed class Law : Base, ILaw;
    }

    [Breaks(Rule.Allocation)]
    public static class AllocatesInCatch
    {
        public static object? Run(object[] a) { try { return a[0]; } catch { return new(); } }
    }

    [Clean]
    public static class TryCatch
    {
        public static int Run(int[] a, int d) { try { return d > 0 ? a[0] / d : 0; } catch (Exception) { return 0; } finally { a[1] = 0; } }
    }

    [Breaks(Rule.Boxing)]
    public static class Box
    {
        public static object Run(int x) => x;
    }

    [Clean]
    public static class Upcast
    {
        public static object Run(int[] x) => x;
    }

    [Breaks(Rule.Struct)]
    public static class StructArgument
    {
        public static int Run(Pair pair) => pair.X;
        public struct Pair { public int X { get; set; } }
    }

    [Breaks(Rule.Struct)]
    public static class StructLocal
    {
        public static int Run(int x) { Pair pair = default; pair.X = x; return pair.X; }
        public struct Pair { public int X { get; set; } }
    }

    [Breaks(Rule.Struct)]
    public static class StructElement
    {
        public static bool Run(TimeSpan[] spans) => spans.Length > 0;
    }

    [Clean]
    public static class ClassAndEnums
    {
        public static int Run(Pair pair, Rule rule, DayOfWeek day) => pair.X + (int)rule + (int)day;
        public sealed class Pair { public int X { get; set; } }
    }

    [Breaks(Rule.Recursion)]
    public static class Recursion
    {
        public static int Run(int n) => n > 0 ? Run(n - 1) + 1 : 0;
    }

    [Breaks(Rule.Recursion)]
    public static class VirtualRecursion
    {
        public static int Run(Node node) => node.Depth();
        public abstract class Node { public abstract int Depth(); }
        public sealed class Branch : Node { public override int Depth() => Run(this) + 1; }
    }

    [Clean]
    public static class SharedCallee
    {
        public static int Run(int n) => Twice(n) + Next(n);
        private static int Twice(int n) => Next(Next(n));
        private static int Next(int n) => n + 1;
    }

    [Breaks(Rule.UnknownCall)]
    public static class LibraryCall
    {
        public static byte[] Run(int x) => BitConverter.GetBytes(x);
    }

    [Breaks(Rule.UnknownCall)]
    public static class DelegateCall
    {
        public static void Run(Hook hook) => hook();
        public delegate void Hook();
    }

    [Clean]
    public static class DoubleArithmetic
    {
        public static double Run(double x, double d) => d > 1e-9 ? BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(x) / 3) * x / d : x / 2.5;
    }

    [Breaks(Rule.Opcode)]
    public static class MissingOpcode
    {
        public static int Run() => 1;
        public static int Configure(int x) => __refvalue(__makeref(x), int);
    }

    [Breaks(Rule.Generic)]
    public static class GenericMethod
    {
        public static int Run() => 1;
        public static T Configure<T>(T x) => x;
    }

    [Breaks(Rule.Generic)]
    public static class GenericCall
    {
        public static int Run() => 1;
        public static int[] Configure() => Array.Empty<int>();
    }

    [Breaks(Rule.Generic)]
    public static class GenericType
    {
        public static int Run() => 1;
        public sealed class Holder<T>;
    }

    [Breaks(Rule.Generic)]
    public static class GenericField
    {
        public static int Run() => 1;
        public static readonly List<int>[] Lists = [];
    }

    [Breaks(Rule.RectangularArray)]
    public static class RectangularArray
    {
        public static int Run() => 1;
        public static object Configure() => new int[2, 2];
    }

    [Clean]
    public static class JaggedArray
    {
        public static int Run(int[][] a) => a[0][0];
    }
}
