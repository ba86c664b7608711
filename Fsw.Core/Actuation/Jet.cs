namespace Fsw.Core.Actuation;

/// <summary>One jet: its effect, its share of this cycle's request and what it is still owed.</summary>
internal sealed class Jet
{
    /// <summary>Body-frame push and turn when open, dimensionless: see <see cref="JetLayout"/>.</summary>
    public Real X, Y, Turn;

    /// <summary>The fraction of the period that the allocator wants it open.</summary>
    public Real Duty;

    /// <summary>On-time asked for and not yet fired.</summary>
    public int OwedUs;

    /// <summary>The jet that undoes this one, and this jet's strength as a fraction of that one's.</summary>
    public Jet? Opposite;
    public Real StrengthOverOpposite;

    public Real Dot(Jet other) => X * other.X + Y * other.Y + Turn * other.Turn;
}
