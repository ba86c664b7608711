using System.Runtime.CompilerServices;

namespace Fsw.Harness.Tests.Plant;

internal static class Agreement
{
    /// <summary>Asserts, and prints the difference: docs/plant-models.md quotes it.</summary>
    public static void Within(double tolerance, Vec3 expected, Vec3 actual, [CallerArgumentExpression(nameof(actual))] string name = "")
    {
        var difference = (actual - expected).Length;
        Console.WriteLine($"{name} differs by {difference:0.0e0}");
        Assert.IsLessThanOrEqualTo(tolerance, difference, $"{name} is ({actual.X}, {actual.Y}, {actual.Z}), not ({expected.X}, {expected.Y}, {expected.Z})");
        Assert.IsFalse(double.IsNaN(difference), $"{name} is not a number");
    }
}
