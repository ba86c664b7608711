namespace Fsw.Harness.Flights.Results;

/// <summary>What every kind of result folder needs.</summary>
internal static class Folders
{
    public const string ReportName = "report.html";

    /// <summary>The next of stem-001, stem-002 and so on.</summary>
    /// <param name="claim">Creates the file <paramref name="marker"/> in a folder, and throws if it is there already.</param>
    public static T Next<T>(string parent, string stem, string marker, Func<string, T> claim)
    {
        for (var number = 1; ; number++)
        {
            var location = Path.Combine(parent, $"{stem}-{number:D3}");
            try
            {
                if (!Path.Exists(location))
                    return claim(location);
            }
            catch (IOException) when (File.Exists(Path.Combine(location, marker)))
            {
                // Another run took it first.
            }
        }
    }

    /// <summary>Removes those of the files that exist, if the user asked for that.</summary>
    public static void Clear(IEnumerable<string> paths, bool replace)
    {
        foreach (var path in paths.Where(File.Exists))
        {
            if (!replace)
                throw new InputException($"{path} exists already. Name another folder with --out, or add --force to replace the earlier results.");
            File.Delete(path);
        }
    }

    /// <param name="files">Each file's text by its name.</param>
    public static void Fill(string location, IEnumerable<KeyValuePair<string, string>> files)
    {
        Directory.CreateDirectory(location);
        foreach (var (name, text) in files)
            File.WriteAllText(Path.Combine(location, name), text);
    }
}
