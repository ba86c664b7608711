using Fsw.Core;
using Fsw.Core.Link;
using Fsw.Core.Setup;
using Fsw.Harness.Device.Nano;
using Fsw.Harness.Tests.FlightCode.Boards;

namespace Fsw.Harness.Tests.Device.Nano;

[TestClass]
public class MissingLawTests
{
    [TestMethod]
    public void WithoutItsAssemblyALawIsRefusedAndTheOthersAreTaken()
    {
        using var driver = new NanoDriverRunner(Interpreter.ToolsOrSkip()) { LoadedLaws = LawAssemblies.Of([Law.PursuitLinear]) };
        var (tape, uplink, telemetry) = (new Tape(), new Uplink(1, 1), new Telemetry());
        tape.Boot(1, 1);
        foreach (var law in new[] { Law.Tracking, Law.PursuitLinear, Law.RecedingHorizon, Law.TerminalSmc })
        {
            var configuration = ConfigurationOfTable();
            configuration.Law = law;
            tape.Add(0, uplink.Configure(configuration));
        }

        List<(Mode, int)> outcomes = [];
        Assert.IsNull(driver.Replay(tape, outputs =>
        {
            Assert.IsTrue(telemetry.Read(outputs.Telemetry));
            outcomes.Add((telemetry.Mode, telemetry.FaultyConfigurationWord));
        }));

        CollectionAssert.AreEqual(new[] { (Mode.Unconfigured, 2), (Mode.Disarmed, 0), (Mode.Disarmed, 2), (Mode.Disarmed, 0) }, outcomes);
    }

    private static Configuration ConfigurationOfTable()
    {
        var configuration = new Configuration();
        configuration.ReadOrWrite(new(ConfigurationFile.WordsOf(BoardRig.Plan.Configuration), reading: true));
        return configuration;
    }
}
