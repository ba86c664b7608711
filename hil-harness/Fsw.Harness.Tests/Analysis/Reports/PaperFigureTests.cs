using System.Xml.Linq;
using CsCheck;
using Fsw.Harness.Analysis.Reports;
using Fsw.Harness.Analysis.Reports.Page;
using Fsw.Harness.Analysis.Reports.Paper;

namespace Fsw.Harness.Tests.Analysis.Reports;

[TestClass]
public sealed class PaperFigureTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [TestMethod]
    public void AShortAxisOfAnOrbitStillHasAScale()
    {
        var sheet = new Sheet("paths", "Paths");
        SceneProjection.Solid(sheet, ["x", "y", "z"], 1, [new(-300, 10_100, -10), new(300, 13_200, 10)]);

        Assert.AreEqual(4, sheet.Texts.Count(text => text.Text is "500" or "−500"));
    }

    [TestMethod]
    public void EveryFigureOfThePageIsListedAndWrittenOnce()
    {
        var (results, folder) = (_scratch.PathOf("hop"), _scratch.PathOf("figures"));
        Tool.Call("run", _scratch.Write("hop.toml", Tool.Hop), "--out", results);
        var files = Tool.Call("report", results, "--figures", folder, "--json").Json["figures"].AsArray().Select(file => (string)file).ToArray();
        var content = Report.Read([results]);
        string[] ids = ["paths", .. content.Figures.Select(figure => figure.Id)];

        Assert.Contains("speed", ids);
        CollectionAssert.AreEquivalent(Directory.GetFiles(folder), files);
        CollectionAssert.AreEqual(ids.SelectMany(id => new[] { $"{id}.pdf", $"{id}.svg" }).ToArray(), files.Select(Path.GetFileName).ToArray());
        var page = File.ReadAllText(Path.Combine(results, "report.html"));
        foreach (var id in ids)
        {
            Assert.IsTrue(page.Contains($"<a href=\"#{id}\">", StringComparison.Ordinal), id);
            Assert.AreEqual("88mm", (string)XElement.Load(Path.Combine(folder, $"{id}.svg")).Attribute("width"));
            Assert.Contains("/FontFile2", File.ReadAllText(Path.Combine(folder, $"{id}.pdf")));
        }

        foreach (var (_, sheet) in PaperFigures.Of(content))
            AssertLegible(sheet);
        Tool.Call("report", results, "--figures", folder).AssertRefused("paths.pdf exists already");
        Tool.Call("report", results, "--figures", files[0]).AssertRefused("needs a folder");
        Assert.HasCount(files.Length, Tool.Call("report", results, "--figures", folder, "--force", "--json").Json["figures"].AsArray());
    }

    [TestMethod]
    public void NamesStayTextAndFilesStayInTheirFolder()
    {
        var trace = new Trace(0, "", Stroke.Line, PackedNumbers.Of([0, 1]), PackedNumbers.Of([0, 1]));
        string[] ids = ["../up", "UP", "", "a/b:c"];
        var content = new ReportContent("", [])
        {
            Actors = [new("<b>&\u0001σ", "#0072b2"), new("other", "#000000")],
            Figures = [.. ids.Select(id => new Figure(id, id, "", Layout.Small, "x", [new("y", [trace])]))],
        };
        var files = PaperFigures.Save(PaperFigures.Of(content), _scratch.PathOf("out"), replace: false);

        Assert.AreEqual("up UP-2 figure a-b-c", string.Join(' ', files.Select(Path.GetFileNameWithoutExtension).Distinct()));
        Assert.Contains("<b>& σ", XElement.Load(files[1]).Elements().Select(element => element.Value).ToArray());
    }

    [TestMethod]
    public void AnyNumbersStayOnTheSheetUnderLabelsThatDoNotMeet()
    {
        var random = new PCG(stream: 1, seed: 1);
        int Pick(int count) => (int)random.Next((uint)count);
        PackedNumbers Numbers()
        {
            var (size, offset) = (Math.Pow(10, Pick(22) - 12), Pick(3) - 1);
            return PackedNumbers.Of([.. Enumerable.Range(0, Pick(13)).Select(_ => Pick(20) switch { 0 => double.NaN, 1 => double.PositiveInfinity, 2 => 0, _ => offset + size * (Pick(2001) / 1000.0 - 1) })]);
        }

        Stroke[] strokes = [Stroke.Line, Stroke.Dots, Stroke.Marks, Stroke.Faint, Stroke.Thread];
        for (var trial = 0; trial < 100; trial++)
        {
            var (x, y, count, isMap) = (Numbers(), Numbers(), 1 + Pick(12), Pick(4) == 0);
            var panel = new Panel("a rather long quantity, σ_x (m/s²)", [.. Enumerable.Range(0, count).Select(actor => new Trace(actor, "", strokes[Pick(strokes.Length)], x, y))], Pick(2) == 0);
            var content = new ReportContent("", [])
            {
                Actors = [.. Enumerable.Range(0, count).Select(i => new Actor($"{i}{new string('w', i * i)}", "#0072b2"))],
                Figures = [new($"trial-{trial}", "", "", Layout.Small, "range (µm)", [.. Enumerable.Repeat(panel, isMap ? 1 : count)]) { LogX = Pick(2) == 0, EqualAxes = isMap }],
            };
            foreach (var (_, sheet) in PaperFigures.Of(content))
                AssertLegible(sheet);
        }
    }

    [TestMethod]
    public void ALabelKeepsOffAPath()
    {
        var sheet = new Sheet("", "");
        sheet.Draw([new(100, 0), new(100, 200)], Ink.Frame);
        var labels = new LabelPlacer(sheet, new(0, 0, 200, 200));
        labels.WriteNear("first", new(100, 100), 3);
        labels.WriteNear("second", new(100, 100), 3);

        Assert.HasCount(2, sheet.Texts);
        Assert.IsTrue(sheet.Texts.All(text => text.Box.Left > 100 || text.Box.Right < 100));
        Assert.IsFalse(sheet.Texts[0].Box.Overlaps(sheet.Texts[1].Box));
    }

    private static void AssertLegible(Sheet sheet)
    {
        var (paper, boxes) = (new SheetBox(0, 0, Sheet.Width, sheet.Height), sheet.Texts.Select(text => text.Box).ToArray());
        Assert.IsTrue(sheet.Lines.SelectMany(line => line.Points).All(paper.Holds), $"A line leaves {sheet.Id}.");
        foreach (var (i, box) in boxes.Index())
        {
            Assert.IsTrue(box.Outline.All(paper.Holds), $"{sheet.Texts[i]} leaves {sheet.Id}.");
            Assert.IsFalse(boxes.Take(i).Any(box.Overlaps), $"{sheet.Texts[i]} covers another label in {sheet.Id}.");
        }
    }
}
