using System.Text.RegularExpressions;
using Fsw.Harness.Commands;
using Fsw.Harness.Flights.Controllers;

namespace Fsw.Harness.Tests;

/// <summary>CI runs the docs' quick commands. These check the slow ones, and the links.</summary>
[TestClass]
public sealed partial class DocsTests
{
    private static string[] Pages => [Path.Combine(Repository.Root, "README.md"), .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories)];

    [TestMethod]
    public void EveryCommandLineParses()
    {
        var lines = Pages.SelectMany(page => CommandLines().Matches(File.ReadAllText(page).Replace("\\\n", " "))).ToArray();

        Assert.IsGreaterThan(30, lines.Length);
        foreach (var line in lines)
        {
            var words = CommandWords.Split(line.Groups[1].Value);
            Assert.IsEmpty(CommandLine.Commands().Single(command => command.Name == words[0]).Parse(words[1..]).Errors, line.Value);
        }
    }

    [TestMethod]
    public void EveryCommandAndOptionIsDocumented()
    {
        var text = string.Concat(Pages.Select(File.ReadAllText));
        var names = CommandLine.Commands().SelectMany(command => command.Options.Select(option => option.Name).Append($"fsw {command.Name}"));

        Assert.AreEqual("", string.Join(", ", names.Where(name => !text.Contains(name))));
    }

    [TestMethod]
    public void EveryLinkLeadsToAFileAndAHeading()
    {
        var broken =
            from page in Pages
            from link in Links().Matches(File.ReadAllText(page))
            let target = link.Groups[1].Value is not "" and var file ? Path.Combine(Path.GetDirectoryName(page), file) : page
            where !File.Exists(target) || (link.Groups[2].Success && !Anchors(target).Contains(link.Groups[2].Value))
            select $"{Path.GetFileName(page)}: {link.Value}";

        Assert.AreEqual("", string.Join(", ", broken));
    }

    private static IEnumerable<string> Anchors(string page) =>
        from line in File.ReadLines(page)
        where line.StartsWith('#')
        select string.Concat(line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_'));

    [GeneratedRegex(@"^fsw ([^#>\n]+)", RegexOptions.Multiline)]
    private static partial Regex CommandLines();

    [GeneratedRegex(@"\]\(([^):#]*)(?:#([^)]+))?\)")]
    private static partial Regex Links();
}
