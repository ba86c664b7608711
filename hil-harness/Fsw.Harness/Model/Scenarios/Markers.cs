namespace Fsw.Harness.Model.Scenarios;

/// <summary>How the body that the tracker follows sits on a vehicle: the [markers] table.</summary>
/// <param name="OffsetM">The tracked point from the centre of mass, in the vehicle's frame.</param>
/// <param name="TurnRad">The tracked body's x axis from the vehicle's, anticlockwise.</param>
/// <param name="LatencyS">The age of a pose when it arrives, if that has been measured.</param>
internal sealed record Markers(Vec3 OffsetM, double TurnRad, double? LatencyS = null)
{
    public static Markers None { get; } = new(Vec3.Zero, 0);

    /// <summary>The tracked body is the vehicle itself, and poses pass through bit for bit.</summary>
    public bool IsCentred => OffsetM == Vec3.Zero && TurnRad == 0;

    /// <summary>The true markers, if the poses that have been moved to the centre by these are still off by <paramref name="remaining"/>.</summary>
    public Markers CorrectedBy(Markers remaining) => this with
    {
        OffsetM = remaining.OffsetM + OffsetM.RotatedAboutZ(remaining.TurnRad),
        TurnRad = Math.IEEERemainder(TurnRad + remaining.TurnRad, Math.Tau),
    };
}
