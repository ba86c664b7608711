namespace Fsw.Harness.Model.Text;

/// <summary>Matches what a user typed against known names.</summary>
internal static class Names
{
    /// <summary>Equal but for letter case, outer spaces, and _ or a space in place of -.</summary>
    public static bool Match(string typed, string name) => Fold(typed) == Fold(name);

    /// <summary>The name that was probably meant: one a few slips away, or else one with a unit or word more or less.</summary>
    public static string? Nearest(string typed, IReadOnlyCollection<string> names)
    {
        var folded = Fold(typed);
        var allowedSlips = Math.Clamp(folded.Length / 3, 1, 3);
        var ranked = names
            .Select(name => (Name: name, Folded: Fold(name), Slips: EditDistance(folded, Fold(name))))
            .OrderBy(candidate => candidate.Slips)
            .ToList();
        return ranked.Where(candidate => candidate.Slips <= allowedSlips && candidate.Slips < candidate.Folded.Length)
            .Concat(ranked.Where(candidate => HasWords(candidate.Folded, folded) || HasWords(folded, candidate.Folded)))
            .Concat(ranked.Where(candidate => WithoutLastWord(candidate.Folded) == WithoutLastWord(folded)))
            .Select(candidate => candidate.Name)
            .FirstOrDefault();
    }

    /// <summary>A sentence that offers the nearest name, or all of them when none is near.</summary>
    public static string Suggest(string typed, IReadOnlyCollection<string> names) =>
        Nearest(typed, names) is { } nearest ? $"Did you mean '{nearest}'?" : $"Choose from: {string.Join(", ", names)}.";

    private static string Fold(string name) => name.Trim().ToLowerInvariant().Replace('_', '-').Replace(' ', '-');

    private static bool HasWords(string name, string words) =>
        words.Length > 2 && $"-{name}-".Contains($"-{words}-", StringComparison.Ordinal);

    // An option's leading dashes are no word, or any two options would seem alike.
    private static string WithoutLastWord(string name) => name.LastIndexOf('-') is > 0 and var dash && name[dash - 1] != '-' ? name[..dash] : name;

    /// <summary>Insertions, deletions, replacements and swaps of neighbours each count one.</summary>
    private static int EditDistance(string a, string b)
    {
        var distance = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    distance[i, j] = i + j;
                    continue;
                }

                var replace = distance[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                distance[i, j] = Math.Min(replace, Math.Min(distance[i - 1, j], distance[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    distance[i, j] = Math.Min(distance[i, j], distance[i - 2, j - 2] + 1);
            }
        }

        return distance[a.Length, b.Length];
    }
}
