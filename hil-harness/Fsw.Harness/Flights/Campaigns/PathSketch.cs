using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Flights.Campaigns;

/// <summary>Keeps each vehicle's path as points that are evenly spaced in time, however long the flight, and its end.</summary>
internal sealed class PathSketch(int vehicles) : IFlightObserver
{
    public const int MaxPoints = 128;

    private readonly List<Vec3>[] _points = [.. Enumerable.Range(0, vehicles).Select(_ => new List<Vec3>(MaxPoints))];
    private readonly Vec3[] _endsM = new Vec3[vehicles];
    private int _cycle = -1, _stride = 1;

    /// <summary>To a tenth of a millimetre.</summary>
    public Vec3[][] Paths => [.. _points.Select((path, vehicle) => (Vec3[])[.. path.Append(_endsM[vehicle]).Select(point => point.Rounded(4))])];

    public void Sampled(in Sample sample)
    {
        if (sample.Vehicle == 0 && ++_cycle % _stride == 0 && _points[0].Count == MaxPoints - 2)
        {
            _stride *= 2;
            for (var vehicle = 0; vehicle < vehicles; vehicle++)
                _points[vehicle] = [.. _points[vehicle].Where((_, point) => point % 2 == 0)];
        }

        _endsM[sample.Vehicle] = sample.State.PositionM;
        if (_cycle % _stride == 0)
            _points[sample.Vehicle].Add(sample.State.PositionM);
    }
}
