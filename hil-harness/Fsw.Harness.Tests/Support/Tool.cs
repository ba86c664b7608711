using System.Text.Json.Nodes;
using Fsw.Harness.Commands;

namespace Fsw.Harness.Tests.Support;

/// <summary>What one call of the tool gave.</summary>
internal sealed record Tool(int Status, string Output, string Error)
{
    /// <summary>Too short to arrive.</summary>
    public const string Hop = """
        duration_s = 3
        world = { kind = "table" }
        vehicle = [{ name = "a", start_m = [-1, 0], goal_m = [-1, 1] }, { name = "b", start_m = [1, 0], goal_m = [1, 1] }]
        """;

    public JsonNode Json => JsonNode.Parse(Output);

    public static Tool Call(params string[] args) => Call(CancellationToken.None, args);

    public static Tool Call(CancellationToken stop, params string[] args)
    {
        using StringWriter output = new(), error = new();
        return new(CommandLine.Run(args, new Terminal(output, error), stop), output.ToString(), error.ToString());
    }

    public void AssertRefused(string cause)
    {
        Assert.AreEqual((2, ""), (Status, Output), Error);
        Assert.Contains(cause, Error);
        Assert.DoesNotContain("Exception", Error);
    }
}
