using Fsw.Core.Actuation;
using Fsw.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Fsw.Harness.Tests.FlightCode.Stages;

[TestClass]
public sealed class MirroredPairsTests
{
    private readonly SeededRandom _random = new(1, 0);

    [TestMethod]
    [DataRow(4)]
    [DataRow(6)]
    public void DutiesAreThoseOfThePseudoInverse(int count)
    {
        var (jets, effects) = Layout(count);
        var pairs = Refreshed(jets, effects);
        Assert.IsTrue(pairs.Apply);
        for (var i = 0; i < 100; i++)
        {
            var request = _random.InBall(planar: false);
            var signed = effects.PseudoInverse() * CreateVector.Dense([request.X, request.Y, request.Z]);

            Assert.AreEqual(signed.AbsoluteMaximum(), pairs.Allocate((float)request.X, (float)request.Y, (float)request.Z), 1e-4);
            for (var jet = 0; jet < jets.Length; jet++)
                Assert.AreEqual(Math.Max(0, jet < count ? signed[jet] : -signed[jet - count]), jets[jet].Duty, 1e-4);
        }
    }

    [TestMethod]
    [DataRow(0f)]
    [DataRow(0.99f)]
    public void TheyDoNotApplyOnceAJetDiffersFromItsOpposite(float strength)
    {
        var (jets, effects) = Layout(4);
        (jets[5].X, jets[5].Y, jets[5].Turn) = (strength * jets[5].X, strength * jets[5].Y, strength * jets[5].Turn);

        Assert.IsFalse(Refreshed(jets, effects).Apply);
    }

    private static MirroredPairs Refreshed(Jet[] jets, Matrix<double> effects)
    {
        var inverse = effects.TransposeAndMultiply(effects).Inverse().ToSingle();
        var pairs = new MirroredPairs(jets);
        pairs.Refresh(new SymmetricMatrix { Xx = inverse[0, 0], Xy = inverse[0, 1], Xz = inverse[0, 2], Yy = inverse[1, 1], Yz = inverse[1, 2], Zz = inverse[2, 2] });
        return pairs;
    }

    /// <summary>Random jets and then their opposites. The matrix has a column for each of the former.</summary>
    private (Jet[] Jets, Matrix<double> Effects) Layout(int count)
    {
        var effects = CreateMatrix.Dense(3, count, (_, _) => _random.Within(1));
        Jet[] jets = [.. effects.Append(-effects).ToSingle().EnumerateColumns().Select(effect => new Jet { X = effect[0], Y = effect[1], Turn = effect[2] })];
        for (var i = 0; i < jets.Length; i++)
            jets[i].Opposite = jets[(i + count) % jets.Length];
        return (jets, effects);
    }
}
