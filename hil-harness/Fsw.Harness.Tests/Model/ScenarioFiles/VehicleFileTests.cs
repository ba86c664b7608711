using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;
using static Fsw.Harness.Tests.Model.ScenarioFiles.Samples;

namespace Fsw.Harness.Tests.Model.ScenarioFiles;

[TestClass]
public sealed class VehicleFileTests
{
    [TestMethod]
    public void Defaults()
    {
        var model = VehicleFile.Parse(Puck, "puck.toml");

        Assert.AreEqual(("puck", 2.0, 0.01, 0.1), (model.Name, model.MassKg, model.InertiaKgM2, model.RadiusM));
        Assert.AreEqual(new Valves(ValveDrive.Pwm, 0.1, 0.01, 0, 0), model.Valves);
        Assert.IsTrue(model.Jets.Single() == new JetModel(new(0, 0.05), new(1, 0), 0.3));
        Assert.IsNull(model.Sag);
    }

    [TestMethod]
    public void AJetTakesAnyDirectionAndItsOwnThrust()
    {
        var jet = VehicleFile.Parse(Puck + "[[jet]]\nposition_m = [0.1, 0]\ndirection = [3, -4]\nthrust_n = 1").Jets[1];

        Assert.IsTrue(jet == new JetModel(new(0.1, 0), new(0.6, -0.8), 1));
    }

    [TestMethod]
    [DataRow("[[jet]]\nposition_m = [0, 50]\ndirection = '+x'", "9: jet.position_m", "millimetres")]
    [DataRow("[[jet]]\nposition_m = [0, 0]\ndirection = 'x'", "10: jet.direction", "\"+x\", \"-x\"")]
    [DataRow("[[jet]]\nposition_m = [0, 0]\ndirection = [0, 0]", "10: jet.direction", "zero")]
    [DataRow("thrust_n = 300", "8: jet.thrust_n", "newtons")]
    [DataRow("[valves]\nrate_hz = 10\nperiod_s = 0.1", "10: valves.period_s", "not both")]
    [DataRow("[valves]\nmin_pulse_s = 0.082", "9: valves.min_pulse_s", "does not fit")]
    [DataRow("[valves]\ndelay_s = 7", "9: valves.delay_s", "milliseconds")]
    [DataRow("[valves]\ndrive = 'onoff'", "9: valves.drive", "Did you mean 'on-off'?")]
    [DataRow("[sag]\nslope = 2", "8: sag", "'onset_duty' is missing")]
    public void Refusals(string lines, string place, string cause) => AssertNames(Refusal(() => VehicleFile.Parse(Puck + lines)), place, cause);

    [TestMethod]
    public void AThirteenthJetIsRefused()
    {
        var twelveMore = string.Concat(Enumerable.Repeat("[[jet]]\nposition_m = [0, 0]\ndirection = '-y'\n", 12));

        AssertNames(Refusal(() => VehicleFile.Parse(Puck + twelveMore)), "41: jet", "limit is 12");
    }
}
