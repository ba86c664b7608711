namespace Fsw.Core.Formation.Consensus;

/// <summary>
/// One epoch of the formation-flying sensor, and its model (eq. 3, 4 and 6). Each craft is a cube along the
/// orbit's axes with an antenna on every corner. Of each opposite pair, one faces the other craft.
/// </summary>
internal sealed class RangingMeasurement
{
    public const int Ranges = 6;
    public const int Size = 10;

    private const int Transmitter = 3;
    private const int AntennasInUse = 4;

    /// <summary>Three pseudoranges received here and three there; then two differential phases here and two there.</summary>
    public readonly double[] MeasuredM = new double[Size];

    /// <summary>What each path adds to the vector from the other craft's centre to this one's.</summary>
    public readonly double[] OffsetsM = new double[3 * Ranges];

    /// <summary>One over each path's length, as the last <see cref="Predict"/> found it.</summary>
    public readonly double[] InversesPerM = new double[Ranges];

    public readonly double RangeVarianceM2, PhaseVarianceM2;

    private readonly double halfSideM;
    private readonly double attitudeVarianceRad2;
    private readonly double[] baselinesM = new double[6];
    private int antennas = -1;

    public RangingMeasurement(double sideM, double rangeNoiseM, double phaseNoiseM, double attitudeNoiseRad)
    {
        halfSideM = 0.5 * sideM;
        RangeVarianceM2 = rangeNoiseM * rangeNoiseM;
        PhaseVarianceM2 = phaseNoiseM * phaseNoiseM;
        attitudeVarianceRad2 = attitudeNoiseRad * attitudeNoiseRad;
    }

    /// <summary>Of a phase with the attitude's error, across the diagonal of a face.</summary>
    public double TypicalPhaseVarianceM2 => PhaseVarianceM2 + 8 * halfSideM * halfSideM * attitudeVarianceRad2;

    /// <param name="words">The antennas in use, a bit for each pair here and then there, and the ten measurements.</param>
    public void Read(int[] words)
    {
        for (int i = 0; i < Size; i++)
            MeasuredM[i] = i < Ranges ? words[1 + i] / ConsensusLayout.PerMetre : words[1 + i] / ConsensusLayout.PerPhaseMetre;
        if (words[0] == antennas)
            return;

        antennas = words[0];
        int there = antennas >> AntennasInUse;
        for (int i = 0; i < 9; i++)
        {
            int receiver = i / 3, axis = i % 3;
            OffsetsM[i] = CornerM(antennas, receiver, axis) - CornerM(there, Transmitter, axis);
            OffsetsM[9 + i] = CornerM(antennas, Transmitter, axis) - CornerM(there, receiver, axis);
        }
    }

    /// <summary>Part of a vector from the other craft through the middle of its receivers in use.</summary>
    public double BoresightM(int axis)
    {
        int there = antennas >> AntennasInUse;
        return CornerM(there, 0, axis) + CornerM(there, 1, axis) + CornerM(there, 2, axis);
    }

    /// <summary>Writes the ten measurements for a relative position and a clock error, all in m.</summary>
    public void Predict(double x, double y, double z, double clockM, double[] into, int at)
    {
        double[] offsets = OffsetsM;
        for (int path = 0, i = 0; path < Ranges; path++, i += 3)
        {
            double px = x + offsets[i], py = y + offsets[i + 1], pz = z + offsets[i + 2], squared = px * px + py * py + pz * pz;
            into[at + path] = squared * (InversesPerM[path] = DoubleMath.InverseSqrt(squared));
        }

        // With δ of eq. 7, eq. 6 is exactly the difference between two paths.
        into[at + 6] = into[at] - into[at + 1];
        into[at + 7] = into[at] - into[at + 2];
        into[at + 8] = into[at + 3] - into[at + 4];
        into[at + 9] = into[at + 3] - into[at + 5];
        for (int path = 0; path < 3; path++)
        {
            into[at + path] += clockM;
            into[at + 3 + path] -= clockM;
        }
    }

    /// <summary>Adds R to a lower triangle. A craft's error of attitude moves both of its phases.</summary>
    public void AddNoise(double[] state, double[] covarianceM2)
    {
        for (int path = 0; path < Ranges; path++)
            covarianceM2[path * (Size + 1)] += RangeVarianceM2;

        double[] b = baselinesM;
        double inverse = DoubleMath.InverseSqrt(DoubleMath.Dot(state, 0, state, 0, 3));
        for (int craft = 0; craft < 2; craft++)
        {
            for (int i = 0; i < 6; i++)
                b[i] = OffsetsM[9 * craft + i % 3] - OffsetsM[9 * craft + 3 + i];
            double first = DoubleMath.Dot(b, 0, state, 0, 3) * inverse, second = DoubleMath.Dot(b, 3, state, 0, 3) * inverse;
            int at = (Ranges + 2 * craft) * (Size + 1);
            covarianceM2[at] += PhaseVarianceM2 + attitudeVarianceRad2 * (DoubleMath.Dot(b, 0, b, 0, 3) - first * first);
            covarianceM2[at + Size] += attitudeVarianceRad2 * (DoubleMath.Dot(b, 0, b, 3, 3) - first * second);
            covarianceM2[at + Size + 1] += PhaseVarianceM2 + attitudeVarianceRad2 * (DoubleMath.Dot(b, 3, b, 3, 3) - second * second);
        }
    }

    /// <summary>With its bit set, the transmitter is on the corner (+, +, +), and receiver k on the one that differs in axis k.</summary>
    private double CornerM(int bits, int antenna, int axis) => (bits >> antenna & 1) == (antenna == axis ? 0 : 1) ? halfSideM : -halfSideM;
}
