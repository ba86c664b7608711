namespace Fsw.Harness.Flights.Campaigns;

/// <summary>One of the equal blocks that a campaign's cases are cut into.</summary>
/// <param name="Number">Counted from 1.</param>
internal readonly record struct Shard(int Number, int Count)
{
    public const int MaxCount = 10_000;

    public static Shard Whole => new(1, 1);

    public static Shard? TryParse(string text) =>
        text.Split('/') is [var first, var second] && int.TryParse(first, out var number) && int.TryParse(second, out var count)
        && number >= 1 && number <= count && count <= MaxCount
            ? new(number, count)
            : null;

    public (int First, int Count) CasesOf(int runs)
    {
        var first = (int)((long)runs * (Number - 1) / Count);
        return (first, (int)((long)runs * Number / Count) - first);
    }

    public override string ToString() => $"{Number}/{Count}";
}
