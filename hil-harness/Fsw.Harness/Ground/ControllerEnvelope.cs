using Fsw.Core.Setup;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground;

/// <summary>The fastest that a board lets a user's controller move and turn a vehicle. docs/controllers.md gives the reasons.</summary>
internal readonly record struct ControllerEnvelope(double MaxSpeedMPerS, double MaxTurnRadPerS)
{
    public static ControllerEnvelope Of(Configuration configuration) => new(4 * configuration.Gains.MaxSpeedMPerS, 1);

    /// <summary>Wraps the configuration's law in the one that takes a controller's commands.</summary>
    public static ControllerEnvelope Fill(Configuration configuration, Scenario scenario)
    {
        if (scenario.World.ScaledAt is not null || scenario.Formation is { SendsPoses: false })
            throw new InputException($"--controller: the law {LawNames.Of(scenario.Law)} of '{scenario.Name}' cannot share a flight with a controller. Choose a scenario on the table or in low orbit that is flown on poses.");
        var envelope = Of(configuration);
        configuration.LawValues = [(int)configuration.Law, (float)envelope.MaxSpeedMPerS, (float)envelope.MaxTurnRadPerS, .. configuration.LawValues];
        configuration.Law = Law.Controller;
        return envelope;
    }
}
