namespace Fsw.Harness.Model.Scenarios;

/// <summary>The [failsafe] table. A time that the file does not give is null.</summary>
internal sealed record Failsafe(double? PoseTimeoutS = null, double? BlindHoldS = null, double? UnlinkedHoldS = null);
