using Fsw.Harness.Model.Recordings.Layouts;

namespace Fsw.Harness.Model.Recordings;

/// <summary>Notices a body whose x axis leaves the table's plane, as it does when the attitude has another up axis than the position.</summary>
internal sealed class TiltWatch
{
    private const double LevelDeg = 10;

    private double _lowestDeg = 90;
    private double _highestDeg = -90;
    private double _mostSideways;

    /// <param name="xAxis">Of unit length, with Z up.</param>
    public void Add(Vec3 xAxis)
    {
        var tiltDeg = double.RadiansToDegrees(Math.Asin(Math.Clamp(xAxis.Z, -1, 1)));
        (_lowestDeg, _highestDeg, _mostSideways) = (Math.Min(_lowestDeg, tiltDeg), Math.Max(_highestDeg, tiltDeg), Math.Max(_mostSideways, Math.Abs(xAxis.Y)));
    }

    public IEnumerable<string> Notes(UpAxis up)
    {
        var (mostDeg, sideAxis) = (Math.Max(_highestDeg, -_lowestDeg), up is UpAxis.Y or UpAxis.YDown ? 'z' : 'y');

        // A steady tilt is how the body was mounted or defined. Only a swing about the side axis looks like a turn on the table.
        var swingDeg = Math.Min(mostDeg, _highestDeg - _lowestDeg);
        return mostDeg <= LevelDeg ? []
            : swingDeg > LevelDeg && _mostSideways < Math.Sin(double.DegreesToRadians(swingDeg)) / 3
                ? [$"The body tilts about {sideAxis} by up to {mostDeg:0}°, and hardly turns, so its heading means little. Its attitude may have {sideAxis} up: check --up, and the tracker's settings."]
                : [$"The body's x axis tilts by up to {mostDeg:0}° from the level. The heading is that of its shadow on the table."];
    }
}
