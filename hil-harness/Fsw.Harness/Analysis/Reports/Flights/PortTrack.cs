using Fsw.Harness.Analysis.Reports.Reading;
using Fsw.Harness.Model.Docking;

namespace Fsw.Harness.Analysis.Reports.Flights;

/// <summary>A chaser's way as its target's port sees it, thinned, up to the row in which they first touch.</summary>
/// <param name="touchS">Null if they never did, or no summary says.</param>
internal sealed class PortTrack(NumberTable table, Corridor corridor, double? touchS)
{
    private const int Buckets = 200, Keys = 3;

    // The rows' times are rounded.
    private const double SameS = 1e-5;

    private readonly (int Gap, int Closing, int Aside) _columns = (table.Require("port_gap_m"), table.Require("port_closing_m_s"), table.Require("port_aside_m"));
    private readonly Envelope _kept = new(Buckets, Keys + 1, Keys);

    public Corridor Corridor => corridor;

    public bool Touches => touchS is not null;

    public (double GapM, double ClosingMPerS, double AsideM)[] Points => _kept.Columns() is [_, var gaps, var closings, var asides] ? [.. gaps.Zip(closings, asides)] : [];

    public void Add(double[] row)
    {
        if (touchS is null || row[0] <= touchS + SameS)
            _kept.Add(row[0], row[_columns.Gap], row[_columns.Closing], row[_columns.Aside]);
    }
}
