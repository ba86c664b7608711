using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

internal static class BodyChoice
{
    private const int MaxListed = 30;

    /// <summary>The place of the body that was asked for, or of the only one. A part of Subject:Segment, or of a topic, will do if it is unique.</summary>
    public static int Choose(TextTable table, long line, IReadOnlyList<string> names, RecordingOptions options)
    {
        var wanted = options.Body ?? (options.UsualBody is { } usual && names.Any(name => Answers(name, usual)) ? usual : null);
        var listing = string.Join(", ", names.Take(MaxListed).Select(name => $"'{name}'")) + (names.Count > MaxListed ? ", ..." : "");
        if (names.Count == 0)
            throw table.Error(line, "no body is named.");
        if (wanted is null)
            return names.Count == 1 ? 0 : throw table.Error(line, $"there are {names.Count} bodies: {listing}. Choose one with --body.");

        Func<string, bool>[] tests = [name => name == wanted, name => Names.Match(name, wanted), name => Answers(name, wanted)];
        return tests.Select(test => names.Index().Where(body => test(body.Item)).ToArray()).FirstOrDefault(found => found.Length > 0) switch
        {
            [var only] => only.Index,
            null => throw table.Error(line, $"there is no body '{wanted}'. The file has {listing}."),
            _ => throw table.Error(line, $"more than one body answers to '{wanted}'. The file has {listing}."),
        };
    }

    private static bool Answers(string name, string wanted) =>
        Names.Match(name, wanted) || name.Split(':', '/').Any(part => Names.Match(part, wanted)) || name.TrimStart('/').StartsWith($"{wanted.Trim('/')}/", StringComparison.Ordinal);
}
