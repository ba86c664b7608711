namespace Fsw.Harness.Laws.Pursuit;

/// <summary>Who pursues whom, and the evenly spaced places that they gather to. With no radius these are one point.</summary>
/// <param name="Order">The vehicles. Each pursues the next, and the last the first.</param>
/// <param name="Sense">1 if their places follow one another anticlockwise about the plane's normal, or else -1.</param>
internal sealed record Ring(Plane Plane, IReadOnlyList<int> Order, double RadiusM, int Sense, double PhaseRad)
{
    /// <summary>The ring that is nearest the starts.</summary>
    /// <param name="byBearing">Orders the vehicles as they stand round their centroid, so that none need cross another's way.</param>
    public static Ring Fit(Plane plane, IReadOnlyList<Vec3> startsM, double radiusM, bool byBearing)
    {
        var centreM = Plane.Mean(startsM);
        Vec3[] armsM = [.. startsM.Select(start => plane.Flat(start - centreM))];
        int[] order = [.. Enumerable.Range(0, armsM.Length).OrderBy(vehicle => byBearing ? Math.Atan2(armsM[vehicle].Y, armsM[vehicle].X) : 0)];

        Vec3 Match(int sense) => Plane.Mean(order.Select((vehicle, place) => armsM[vehicle].RotatedAboutZ(-sense * Math.Tau * place / order.Length)));
        var sense = Match(1).Length >= Match(-1).Length ? 1 : -1;
        return new(plane, order, radiusM, sense, Math.Atan2(Match(sense).Y, Match(sense).X));
    }

    /// <summary>The distance between neighbours on a ring of unit radius.</summary>
    public static double Chord(int count) => 2 * Math.Sin(Math.PI / count);

    public int QuarryOf(int vehicle) => Order[(PlaceOf(vehicle) + 1) % Order.Count];

    /// <summary>From the centroid to a vehicle's place.</summary>
    public Vec3 OffsetM(int vehicle) => Plane.InWorld(new Vec3(RadiusM, 0).RotatedAboutZ(PhaseRad + Sense * Math.Tau * PlaceOf(vehicle) / Order.Count));

    /// <summary>From a vehicle's place to its quarry's.</summary>
    public Vec3 ChordM(int vehicle) => OffsetM(QuarryOf(vehicle)) - OffsetM(vehicle);

    private int PlaceOf(int vehicle)
    {
        var place = 0;
        while (Order[place] != vehicle)
            place++;
        return place;
    }
}
