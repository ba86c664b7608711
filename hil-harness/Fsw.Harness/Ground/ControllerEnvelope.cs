using Fsw.Core.Setup;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Ground;

/// <summary>The fastest that a board lets a user's controller move and turn a vehicle. docs/controllers.md gives the reasons.</summary>
internal readonly record struct ControllerEnvelope(double MaxSpeedMPerS, double MaxTurnRadPerS)
{
    private const double CruiseSpeeds = 4;

    // The jets fire late by a time that is only roughly known, and so point wrongly by a part of what the vehicle turns meanwhile.
    private const double MostTurnPerDelayRad = 0.1, MostTurnRadPerS = 1;

    // A spin that the scenario asks for leaves this much room to catch up with it.
    private const double SpinRoom = 1.5;

    /// <summary>Wraps the configuration's law in the one that takes a controller's commands.</summary>
    public static ControllerEnvelope Fill(Configuration configuration, Scenario scenario, Vehicle vehicle)
    {
        if (scenario.Formation is { SendsPoses: false })
            throw new InputException($"--controller: the law {LawNames.Of(scenario.Law)} of '{scenario.Name}' cannot share a flight with a controller. Choose a scenario on the table or in low orbit that is flown on poses.");
        var turnRadPerS = Math.Min(MostTurnPerDelayRad / (scenario.PeriodS * (1 + (configuration.Table?.DelayCycles ?? 0))), MostTurnRadPerS);
        ControllerEnvelope envelope = new(Math.Min(CruiseSpeeds * configuration.Gains.MaxSpeedMPerS, Core.Limits.SpeedMPerS), Math.Max(turnRadPerS, SpinRoom * Math.Abs(vehicle.SpinRadPerS)));
        configuration.LawValues = [(int)configuration.Law, (float)envelope.MaxSpeedMPerS, (float)envelope.MaxTurnRadPerS, .. configuration.LawValues];
        configuration.Law = Law.Controller;
        return envelope;
    }
}
