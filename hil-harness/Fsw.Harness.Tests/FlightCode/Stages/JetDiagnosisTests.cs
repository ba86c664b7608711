using Fsw.Core.Safety;

namespace Fsw.Harness.Tests.FlightCode.Stages;

[TestClass]
public sealed class JetDiagnosisTests
{
    // Jets 0 and 1 oppose each other.
    private readonly JetRecord[] _jets = [new() { X = 1, Turn = 1 }, new() { X = -1, Turn = -1 }, new() { Y = 1, Turn = -1 }, new() { Y = -1, Turn = -1 }];
    private readonly JetDiagnosis _diagnosis;

    public JetDiagnosisTests() => _diagnosis = new(_jets, patient: false);

    [TestMethod]
    public void OneWindowConvictsNobody()
    {
        Show(jet: 0, asked: 0.8f, gave: 0, windows: 1);
        Show(jet: 0, asked: 0.8f, gave: 0.8f, windows: 1);
        Show(jet: 2, asked: 0, gave: 1, windows: 1);

        Assert.AreEqual((0, -1), (_diagnosis.Dead, _diagnosis.Stuck));
    }

    [TestMethod]
    public void ASecondDeathGivesTheFirstJetOneMoreTrial()
    {
        foreach (var (jet, dead) in ((int, int)[])[(0, 0b0001), (2, 0b0100), (0, 0b0001), (2, 0b0101)])
        {
            Show(jet, asked: 0.8f, gave: 0, windows: 2);
            Assert.AreEqual(dead, _diagnosis.Dead);
        }
    }

    [TestMethod]
    public void AStuckJetClearsItsOppositeAndIsClearedWhenItComesFree()
    {
        Show(jet: 1, asked: 0.8f, gave: 0, windows: 2);
        Assert.AreEqual((0b10, -1), (_diagnosis.Dead, _diagnosis.Stuck));

        Show(jet: 0, asked: 0, gave: 1, windows: 2);
        Assert.AreEqual((0, 0), (_diagnosis.Dead, _diagnosis.Stuck));

        Show(jet: 0, asked: 1, gave: 0, windows: 2);
        Assert.AreEqual((0, -1), (_diagnosis.Dead, _diagnosis.Stuck));
    }

    [TestMethod]
    [DataRow(-1, -1, -1, DisplayName = "Jet 3 is stuck instead, with the same turn")]
    [DataRow(0, 1, 1, DisplayName = "A push across the jet's")]
    public void AStuckJetIsClearedWhenItsPushIsMissing(int share, int y, int stuck)
    {
        var (diagnosis, residual) = (new JetDiagnosis(_jets, patient: true), new UnexplainedMotion());
        diagnosis.ConvictOfSticking(1);
        residual.Set(share * _jets[1].X, y, 0, pushWeight: 100, turnWeight: 100);

        diagnosis.SeekStuck(residual, thrustFactor: 1, mostFactor: 1.2f);

        Assert.AreEqual(stuck, diagnosis.Stuck);
    }

    private void Show(int jet, float asked, float gave, int windows)
    {
        for (var i = 0; i < _jets.Length; i++)
            _jets[i].Duty = i == jet ? asked : 0;
        var (residual, extra) = (new UnexplainedMotion(), gave - asked);
        residual.Set(extra * _jets[jet].X, extra * _jets[jet].Y, extra * _jets[jet].Turn, pushWeight: 100, turnWeight: 100);
        for (var window = 0; window < windows; window++)
        {
            var before = (_diagnosis.Dead, _diagnosis.Stuck);
            _diagnosis.SeekDead(residual, thrustFactor: 1);

            // As in the monitor, a conviction ends the window's work.
            if (before == (_diagnosis.Dead, _diagnosis.Stuck))
                _diagnosis.SeekStuck(residual, thrustFactor: 1, mostFactor: 1.2f);
        }
    }
}
