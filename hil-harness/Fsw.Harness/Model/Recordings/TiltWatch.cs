namespace Fsw.Harness.Model.Recordings;

/// <summary>Notices a body whose x axis leaves the table's plane, as it does when the attitude has another up axis than the position.</summary>
internal sealed class TiltWatch
{
    private const double LevelDeg = 10;

    private double _mostDeg;
    private double _mostSideways;

    /// <param name="xAxis">Of unit length, with Z up.</param>
    public void Add(Vec3 xAxis) =>
        (_mostDeg, _mostSideways) = (Math.Max(_mostDeg, double.RadiansToDegrees(Math.Asin(Math.Min(1, Math.Abs(xAxis.Z))))), Math.Max(_mostSideways, Math.Abs(xAxis.Y)));

    /// <param name="sideAxis">The file's name for the table's y.</param>
    public IEnumerable<string> Notes(char sideAxis) => _mostDeg <= LevelDeg ? []
        : _mostSideways < Math.Sin(double.DegreesToRadians(_mostDeg)) / 3
            ? [$"The body tilts about {sideAxis} by up to {_mostDeg:0}°, and hardly turns, so its heading means little. Its attitude may have {sideAxis} up: check --up, and the tracker's settings."]
            : [$"The body's x axis tilts by up to {_mostDeg:0}° from the level. The heading is that of its shadow on the table."];
}
