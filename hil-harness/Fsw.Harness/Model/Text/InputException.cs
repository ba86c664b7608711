namespace Fsw.Harness.Model.Text;

/// <summary>Bad input or a missing tool: the user sees the message alone, and the exit status is 2.</summary>
internal sealed class InputException(string message) : Exception(message);
