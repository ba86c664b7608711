using Fsw.Harness.Analysis.Identification;
using Fsw.Harness.Analysis.Identification.Fitting;
using Fsw.Harness.Analysis.Identification.Input;
using Fsw.Harness.Model.ScenarioFiles;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Tests.Analysis.Identification;

[TestClass]
public sealed class FitTests
{
    private static readonly string Reference = BuiltIns.Find("reference").Text;

    [TestMethod]
    [DataRow("reference")]
    [DataRow("atmos")]
    [DataRow("stanford")]
    [DataRow("kentucky")]
    [DataRow("spot")]
    public void ThePatternIsSafeAndGivesEachJetsThrustWithinThreePercent(string model)
    {
        using var trial = new Trial(model);
        var fit = trial.Identify();

        Console.WriteLine($"{model}: worst jet {trial.WorstThrustError(fit.Json):P2}");
        Assert.AreEqual(0, trial.Flown.Status, trial.Flown.Output);
        trial.AssertThrusts(fit);
        Assert.AreEqual(VehicleFile.Load(model).Valves.DelayS, (double)fit.Json["delay_s"], 0.004);
        Assert.AreEqual("[]", fit.Json["doubts"].ToJsonString());
        Assert.AreEqual(3e-4, (double)fit.Json["tilt_rad"][0], 1e-5);
        Assert.AreEqual(0, Tool.Call("check", (string)fit.Json["vehicle_file"]).Status);
    }

    [TestMethod]
    public void TwoDeviationsCoverTheTruthAboutAsOftenAsTheyShould()
    {
        var model = VehicleFile.Load("reference");
        List<(string Name, double Deviations)> misses = [];
        double worst = 0;
        for (var seed = 1; seed <= 20; seed++)
        {
            var random = new Random(seed);
            using var trial = new Trial(seed: seed, world: "drag_per_s = 0.01\nspin_drag_per_s = 0.02", jetErrors: [.. model.Jets.Select(_ => Math.Round(0.4 * random.NextDouble() - 0.2, 3))]);
            var flight = new FlightBuilder("log", model, new(0, 1e3));
            LoggedFlight.Open(Path.Combine(trial.Results, "flight.log"), vehicle: null).Read(flight, model.Markers, CancellationToken.None);
            var fit = IdentifiedVehicle.From(flight.Build(), model, "log");

            void Score(string name, FittedValue figure, double truth) => misses.Add((name, Math.Abs(figure.Value - truth) / figure.Deviation));
            foreach (var (jet, truthN) in trial.TrueThrustN.Index())
            {
                Score("thrust", fit.ThrustN(jet).Value, truthN);
                Score("torque", fit.TorqueNm(jet).Value, truthN * model.Jets[jet].TorqueNm / model.Jets[jet].ThrustN);
                worst = Math.Max(worst, Math.Abs(fit.ThrustN(jet).Value.Value / truthN - 1));
            }

            Score("delay", fit.Estimate[fit.Terms.Delay], model.Valves.DelayS);
            Score("tilt", fit.Estimate[fit.Terms.Tilt], 3e-4);
            Score("tilt", fit.Estimate[fit.Terms.Tilt + 1], 0);
            Score("drag", fit.Estimate[fit.Terms.Drag], 0.01);
            Score("drag", fit.Estimate[fit.Terms.SpinDrag], 0.02);
            Assert.IsEmpty(fit.Findings);
            Assert.IsEmpty(fit.Doubts);
        }

        var coverage = misses.GroupBy(miss => miss.Name).ToDictionary(group => group.Key, group => group.Average(miss => miss.Deviations < 2 ? 1.0 : 0));
        Console.WriteLine($"worst jet {worst:P2}; within two deviations: {string.Join(", ", coverage)}");
        Assert.IsLessThan(0.03, worst);
        Assert.IsGreaterThanOrEqualTo(0.85, coverage.Values.Min());

        // Nor are they padded: half of all Gaussian errors exceed 0.67 deviations.
        Assert.IsGreaterThan(0.3, misses.Where(miss => miss.Name == "thrust").Average(miss => miss.Deviations > 0.67 ? 1.0 : 0));
    }

    [TestMethod]
    public void AWrongDescriptionIsCorrectedAndTheFileFliesThePattern()
    {
        using var trial = new Trial();
        var wrong = trial.Folder.Write("wrong.toml", Reference.Replace("thrust_n = 0.5", "thrust_n = 0.8").Replace("0.007", "0.12").Replace("0.12,", "0.15,").Replace("0.12]", "0.15]"));
        var fit = trial.Identify("--vehicle", wrong);
        var fitted = VehicleFile.Load((string)fit.Json["vehicle_file"]);

        trial.AssertThrusts(fit);
        Assert.AreEqual(0.007, fitted.Valves.DelayS, 0.004);
        foreach (var (jet, truthN) in fitted.Jets.Zip(trial.TrueThrustN))
        {
            Assert.AreEqual(truthN, jet.ThrustN, 0.03 * truthN);
            Assert.AreEqual(0.12 * truthN, Math.Abs(jet.TorqueNm), 0.006 * truthN);
        }

        var pattern = trial.Folder.Write("again.toml", BuiltIns.Find("identify").Text.Replace("\"reference\"", "\"fit/fitted.toml\""));
        Assert.AreEqual(0, Tool.Call("run", pattern, "--out", trial.Folder.PathOf("again")).Status);
    }

    [TestMethod]
    public void AHeavierVehicleLooksLikeWeakerJetsAndTheResultSaysSo()
    {
        using var trial = new Trial(vehicle: "mass_error = 0.25", jetErrors: new double[8]);
        var fit = trial.Identify().Json;

        Assert.AreEqual(0.5 / 1.25, (double)fit["mean_thrust_n"], 0.004);
        Assert.AreEqual("mass-from-thrust", (string)fit["cannot_separate"][0]["kind"]);
    }

    [TestMethod]
    [DataRow("{ kind = 'outliers', t_s = 0, size_m = 0.3, rate_per_s = 0.2 }, { kind = 'gaps', t_s = 0 }")]
    [DataRow("{ kind = 'shove', t_s = 50, velocity_m_s = [0.03, 0], turn_rate_deg_s = 10 }, { kind = 'moved', t_s = 100, offset_m = [0.1, 0] }")]
    [DataRow("{ kind = 'flip', t_s = 40, duration_s = 0.5 }, { kind = 'jump', t_s = 90, duration_s = 5, offset_m = [0.05, 0] }, { kind = 'freeze', t_s = 122, duration_s = 1 }")]
    [DataRow("{ kind = 'dropout', t_s = 30, duration_s = 3 }, { kind = 'silence', t_s = 100, duration_s = 2 }")]
    public void FaultsOfTrackingAndBumpsDoNotSpoilTheFit(string faults)
    {
        using var trial = new Trial(vehicle: $"fault = [{faults}]");

        trial.AssertThrusts(trial.Identify());
    }

    [TestMethod]
    [DataRow("dead-jet", "3 dead")]
    [DataRow("stuck-jet", "3 stuck")]
    public void AFailedJetIsNamedAndTheFileStillLoads(string fault, string finding)
    {
        using var trial = new Trial(vehicle: $"fault = [{{ kind = '{fault}', t_s = 0, jet = 3 }}]");
        var fit = trial.Identify();

        CollectionAssert.AreEqual(new[] { finding }, Trial.Findings(fit.Json), fit.Output);
        Assert.AreEqual(1, fit.Status);
        Assert.AreEqual(0.5, VehicleFile.Load((string)fit.Json["vehicle_file"]).Jets[2].ThrustN);
    }

    [TestMethod]
    public void AWeakJetIsMeasuredAndNotCalledDead()
    {
        using var trial = new Trial(jetErrors: [0, 0, 0, 0, -0.5, 0, 0, 0]);
        var fit = trial.Identify();

        trial.AssertThrusts(fit);
        Assert.Contains("Jet 5 is fitted as 0.25", fit.Error);
        Assert.AreEqual(0.25, VehicleFile.Load((string)fit.Json["vehicle_file"]).Jets[4].ThrustN, 0.01);
    }

    [TestMethod]
    public void AReversalAndEachSwapWithTheFirstJetAreNamedAndUndone()
    {
        using var trial = new Trial();
        var model = VehicleFile.Load("reference");
        var builder = new FlightBuilder("log", model, new(0, 60));
        LoggedFlight.Open(Path.Combine(trial.Results, "flight.log"), vehicle: null).Read(builder, model.Markers, CancellationToken.None);
        var flight = builder.Build();

        void AssertFound(JetModel[] described, params JetFinding[] expected)
        {
            var fit = IdentifiedVehicle.From(flight, model with { Jets = described }, "log");
            CollectionAssert.AreEqual(expected, fit.Findings.ToArray(), $"{expected[0]}: {string.Join("; ", fit.Findings)}");
            CollectionAssert.AreEqual(model.Jets.Select(jet => jet.Direction).ToArray(), fit.Plant.Vehicle.Jets.Select(jet => jet.Direction).ToArray());
        }

        AssertFound([.. model.Jets.Select((jet, index) => index == 5 ? jet with { Direction = -jet.Direction } : jet)], new JetFinding(5, Miswiring.Reversed));
        for (var other = 1; other < 8; other++)
            AssertFound([.. model.Jets.Select((jet, index) => index == 0 ? model.Jets[other] : index == other ? model.Jets[0] : jet)], new(0, Miswiring.Swapped, other), new(other, Miswiring.Swapped, 0));
    }
}
