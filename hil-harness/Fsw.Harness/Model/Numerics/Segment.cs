namespace Fsw.Harness.Model.Numerics;

internal readonly record struct Segment(Vec3 From, Vec3 To)
{
    private Vec3 Line => To - From;

    /// <summary>From zero at its start to one at its end.</summary>
    public double NearestPart(Vec3 point) => Line.Dot(Line) is > 0 and var lengthSquared ? Math.Clamp((point - From).Dot(Line) / lengthSquared, 0, 1) : 0;

    public Vec3 NearestTo(Vec3 point) => From + NearestPart(point) * Line;

    public double DistanceTo(Vec3 point) => (NearestTo(point) - point).Length;

    public double DistanceTo(Segment other)
    {
        var (own, theirs, apart) = (Line, other.Line, other.From - From);
        var skew = own.Dot(own) * theirs.Dot(theirs) - own.Dot(theirs) * own.Dot(theirs);
        var part = skew > 0 ? Math.Clamp((apart.Dot(own) * theirs.Dot(theirs) - apart.Dot(theirs) * own.Dot(theirs)) / skew, 0, 1) : 0;
        return DistanceTo(other.NearestTo(From + part * own));
    }
}
