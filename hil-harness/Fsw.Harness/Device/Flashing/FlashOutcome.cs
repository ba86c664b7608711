namespace Fsw.Harness.Device.Flashing;

/// <summary>How far a flash got.</summary>
/// <param name="Problem">Why the board is not online, or null if it is.</param>
internal sealed record FlashOutcome(string Target, bool Deployed, string? Problem);
