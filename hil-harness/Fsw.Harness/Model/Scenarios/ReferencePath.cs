using System.Text;

namespace Fsw.Harness.Model.Scenarios;

/// <summary>A timed path for a vehicle to follow: straight between its points, and smoothed so that a recording's noise is not flown.</summary>
/// <param name="points">From time zero, with a continuous heading.</param>
internal sealed class ReferencePath(Waypoint[] points)
{
    /// <summary>Each point is the mean over this long before and after.</summary>
    public const double SmoothingS = 0.25;

    private const int Samples = 8;

    private readonly double[] _timesS = [.. points.Select(point => point.TimeS)];

    public IReadOnlyList<Waypoint> Points => points;

    public Waypoint End => points[^1];

    /// <summary>Until it has come to rest at its end.</summary>
    public double DurationS => End.TimeS + SmoothingS;

    public double TopSpeedMPerS => Times(SmoothingS).Max(timeS => RatesAt(timeS).VelocityMPerS.Length);

    /// <summary>Over a second, which is about as fast as a vehicle answers.</summary>
    public (double MPerS2, double TimeS) TopAcceleration => Times(SmoothingS).Max(timeS => ((RatesAt(timeS + 0.5).VelocityMPerS - RatesAt(timeS - 0.5).VelocityMPerS).Length, timeS));

    public Waypoint At(double timeS)
    {
        var (positionM, headingRad) = (Vec3.Zero, 0.0);
        for (var i = 0; i < Samples; i++)
        {
            var point = Between(timeS + SmoothingS * ((2 * i + 1.0) / Samples - 1));
            (positionM, headingRad) = (positionM + point.PositionM / Samples, headingRad + point.HeadingRad / Samples);
        }

        return new(timeS, positionM, headingRad);
    }

    public (Vec3 VelocityMPerS, double TurnRadPerS) RatesAt(double timeS)
    {
        var (before, after) = (Between(timeS - SmoothingS), Between(timeS + SmoothingS));
        return ((after.PositionM - before.PositionM) / (2 * SmoothingS), (after.HeadingRad - before.HeadingRad) / (2 * SmoothingS));
    }

    /// <summary>The same path, with its times counted from a later moment.</summary>
    public ReferencePath From(double timeS) => new([.. points.Select(point => point with { TimeS = point.TimeS - timeS })]);

    /// <summary>Evenly spaced, from its start to its end.</summary>
    public Waypoint[] Outline(int count) => [.. Enumerable.Range(0, count).Select(i => Between(End.TimeS * i / (count - 1))).DistinctBy(point => Math.Round(point.TimeS, 3))];

    /// <summary>A file that reads as this path.</summary>
    public string ToCsv() => points.Aggregate(
        new StringBuilder("t_s,x_m,y_m,z_m,heading_rad\n"),
        (text, point) => text.Append(FormattableString.Invariant($"{point.TimeS:R},{point.PositionM.X:R},{point.PositionM.Y:R},{point.PositionM.Z:R},{point.HeadingRad:R}\n"))).ToString();

    private IEnumerable<double> Times(double stepS) => Enumerable.Range(0, (int)(DurationS / stepS) + 1).Select(i => i * stepS);

    private Waypoint Between(double timeS)
    {
        var index = Array.BinarySearch(_timesS, timeS);
        index = index < 0 ? ~index : index;
        if (index == 0 || index == points.Length)
            return points[Math.Min(index, points.Length - 1)] with { TimeS = timeS };
        var (from, to) = (points[index - 1], points[index]);
        var part = (timeS - from.TimeS) / (to.TimeS - from.TimeS);
        return new(timeS, from.PositionM + part * (to.PositionM - from.PositionM), from.HeadingRad + part * (to.HeadingRad - from.HeadingRad));
    }
}
