using Fsw.Core.Numerics;

namespace Fsw.Core.Setup;

/// <summary>
/// Moves a configuration's fields to or from words, checking each against its range. A number is a
/// 28-bit integer and a 4-bit count of decimal places, so no word stands for a NaN.
/// </summary>
internal sealed class ConfigurationCodec
{
    private const int MaxMantissa = (1 << 27) - 1;
    private const int MaxPlaces = 15;

    // A limit that has been through the wire format may have been rounded past itself.
    private const double RangeSlack = 1e-6;

    public readonly bool Reading;
    public readonly int[] Words;
    public int WordsUsed;

    /// <summary>The first field that was out of range, or null.</summary>
    public string? FaultyField;

    /// <summary>That field's word, counted from 1; zero when there is none.</summary>
    public int FaultyWord;

    public ConfigurationCodec(int[] words, bool reading)
    {
        Words = words;
        Reading = reading;
    }

    public void Require(bool condition, string name)
    {
        if (condition || FaultyField != null)
            return;
        FaultyField = name;
        FaultyWord = WordsUsed > 0 ? WordsUsed : 1;
    }

    /// <summary>Returns a value within the range even after a fault, so that it is safe as an array's size.</summary>
    public int Count(int value, int min, int max, string name)
    {
        value = Word(value);
        bool inRange = value >= min && value <= max;
        Require(inRange, name);
        return inRange ? value : min;
    }

    public void Integer(ref int field, int min, int max, string name)
    {
        int value = Count(field, min, max, name);
        if (Reading)
            field = value;
    }

    public bool Flag(bool value, string name) => Count(value ? 1 : 0, 0, 1, name) == 1;

    public void Number(ref Real field, Real min, Real max, string name)
    {
        double value = Reading ? Decode(Word(0)) : (double)field;
        double low = (double)min, high = (double)max;
        bool inRange = value >= low - RangeSlack * Size(low) && value <= high + RangeSlack * Size(high);
        if (Reading)
            field = inRange ? (Real)value : min;
        else
            Word(inRange ? Encode(value) : 0);
        Require(inRange, name);
    }

    public void Vector(Vector vector, Real limit, bool spatial, string name)
    {
        Number(ref vector.X, -limit, limit, name);
        Number(ref vector.Y, -limit, limit, name);
        if (spatial)
            Number(ref vector.Z, -limit, limit, name);
    }

    public void Matrix(SymmetricMatrix matrix, string name)
    {
        const float Limit = 1e3f;
        Number(ref matrix.Xx, 1e-6f, Limit, name);
        Number(ref matrix.Yy, 1e-6f, Limit, name);
        Number(ref matrix.Zz, 1e-6f, Limit, name);
        Number(ref matrix.Xy, -Limit, Limit, name);
        Number(ref matrix.Xz, -Limit, Limit, name);
        Number(ref matrix.Yz, -Limit, Limit, name);
        Require(matrix.IsPositiveDefinite(), name);
    }

    private int Word(int value)
    {
        if (WordsUsed >= Words.Length)
        {
            Require(false, "length");
            return 0;
        }

        if (!Reading)
            Words[WordsUsed] = value;
        return Words[WordsUsed++];
    }

    private static double Size(double value) => value < 0 ? -value : value;

    private static int Encode(double value)
    {
        int places = 0;
        for (; places < MaxPlaces && Size(value) * 10 < MaxMantissa; places++)
            value *= 10;
        return (int)(value < 0 ? value - 0.5 : value + 0.5) << 4 | places;
    }

    private static double Decode(int word)
    {
        double value = word >> 4;
        for (int places = word & MaxPlaces; places > 0; places--)
            value /= 10;
        return value;
    }
}
