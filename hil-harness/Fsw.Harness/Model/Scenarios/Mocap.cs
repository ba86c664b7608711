namespace Fsw.Harness.Model.Scenarios;

/// <summary>The lab's tracker, and where the table lies in its frame: the [mocap] table.</summary>
/// <param name="Source">The tracker's address, as typed.</param>
/// <param name="OriginM">The table's centre, in the tracker's frame.</param>
/// <param name="TurnRad">The table's x axis from the tracker's, anticlockwise.</param>
internal sealed record Mocap(string? Source, Vec3 OriginM, double TurnRad)
{
    public static Mocap None { get; } = new(null, Vec3.Zero, 0);

    /// <summary>The two frames are one, and poses pass through bit for bit.</summary>
    public bool IsAligned => OriginM == Vec3.Zero && TurnRad == 0;
}
