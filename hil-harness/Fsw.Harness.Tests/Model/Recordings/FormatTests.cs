using System.Text;
using System.Text.RegularExpressions;
using static Fsw.Harness.Tests.Model.Recordings.Reading;

namespace Fsw.Harness.Tests.Model.Recordings;

[TestClass]
public sealed partial class FormatTests
{
    public static IEnumerable<string> Formats => Take.Exports.Keys;

    [TestMethod]
    [DynamicData(nameof(Formats))]
    public void EveryFormatGivesTheSameMotionAndItsOutputConvertsToItself(string format)
    {
        var (text, options) = Take.Exports[format];
        var result = Convert(text, options);
        Assert.HasCount(Take.Truth.Length, result.Poses());
        foreach (var (expected, actual) in Take.Truth.Zip(result.Poses()))
            AssertNear(expected, actual, 1e-5);
        Assert.AreEqual(result.Output, Convert(result.Output).Output);
        if (!format.StartsWith("tum", StringComparison.Ordinal))
            Assert.Contains("a gap of 0.06 s, from 0.09 s to 0.15 s (a dropout of 5 frames)", result.Error);
    }

    [TestMethod]
    [DynamicData(nameof(Formats))]
    public void HoweverItIsSavedTheResultIsTheSame(string format)
    {
        var (text, options) = Take.Exports[format];
        var expected = Convert(text, options).Poses();
        var delimiter = text.Contains('\t') ? "\t" : text.Contains(',') ? "," : " ";
        string[] texts =
        [
            text.Replace("\n", "\r\n"),
            text.Replace('\n', '\r'),
            text.TrimEnd('\n'),
            text.Replace("\n", "\n\n"),
            text.ToUpperInvariant(),
            "Table 3: the 5\" puck, day 2\n\n" + text,
            text.Replace(delimiter, "\t"),
            text.Replace(delimiter, $" {delimiter}  "),
            DecimalPoint().Replace(text.Replace(delimiter, ";"), ","),
            DecimalPoint().Replace(text.Replace(delimiter, "\t"), ","),
            MinusSign().Replace(text, "\u2212"),
        ];
        foreach (var (index, saved) in texts.Index())
        {
            // With neither titles nor spaces, nothing says that it is TUM text.
            if (format != "tum-bare" || !saved.Contains(';'))
                CollectionAssert.AreEqual(expected, Convert(saved, options).Poses(), $"Variant {index}");
        }

        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, Encoding.Latin1 })
        {
            CollectionAssert.AreEqual(expected, Convert([.. encoding.Preamble, .. encoding.GetBytes(text)], options).Poses(), encoding.WebName);
            CollectionAssert.AreEqual(expected, Convert(encoding.GetBytes(text), options).Poses(), encoding.WebName);
        }
    }

    [TestMethod]
    [DynamicData(nameof(Formats))]
    public void WhereverTheLastLineIsCutNoPoseIsWrong(string format)
    {
        var (text, options) = Take.Exports[format];
        var whole = Convert(text, options).Poses();
        text = text.Split("\nTrajectories")[0].TrimEnd('\n');
        var (lastStart, line) = (text.LastIndexOf('\n') + 1, text.Count('\n') + 1);
        for (var length = lastStart + 1; length < text.Length; length += 3)
        {
            var cut = Convert(text[..length], options);
            CollectionAssert.AreEqual(whole[..cut.Poses().Length], cut.Poses(), text[lastStart..length]);
            if (cut.Poses().Length < whole.Length)
                Assert.Contains($"Line {line}: the last line is cut short", cut.Error);
        }
    }

    [TestMethod]
    public void DamageIsReadOrRefusedAndNeverThrows()
    {
        var random = new Random(1);
        string[] junk = ["", ",", ";", "\t", "\n", "\"", "#", "-", " ", "9e20", "1e308", "NaN", "x", "(", "\n,\n"];
        var refusals = 0;
        foreach (var (text, options) in Take.Exports.Values)
        {
            for (var trial = 0; trial < 25; trial++)
            {
                var at = random.Next(trial % 2 == 0 ? 300 : text.Length - 20);
                var result = Convert(text.Remove(at, random.Next(20)).Insert(at, junk[random.Next(junk.Length)]), options);
                if (result.Status == 0)
                    Assert.IsTrue(result.Poses().Zip(result.Poses().Skip(1)).All(pair => pair.First.TimeS < pair.Second.TimeS));
                else
                    result.AssertRefused("take.csv");
                refusals += result.Status / 2;
            }
        }

        Assert.IsGreaterThan(100, refusals);
    }

    [TestMethod]
    [DataRow("motive-new", "", "", "", "line 4: there are 2 bodies: 'other', 'sat1'. Choose one with --body")]
    [DataRow("motive-new", "", "", "--body sat2", "there is no body 'sat2'. The file has 'other', 'sat1'")]
    [DataRow("motive-new", "other", "sat1", "--body sat1", "more than one body")]
    [DataRow("motive-new", "Rigid Body", "Marker", "", "line 3: the file has markers only")]
    [DataRow("motive-new", "Centimeters", "Cubits", "--body sat1", "line 1: 'Cubits' is not a known unit")]
    [DataRow("motive-new", "Frame,Time", "", "", "Export it with its header")]
    [DataRow("motive-xyz", "XYZ", "Euler", "--body sat1", "--rotation")]
    [DataRow("motive-new", "", "", "--body sat1 --rotation xyz", "--rotation is for three angles")]
    [DataRow("tracker", "", "", "--heading-column RZ", "whose columns are known")]
    [DataRow("tracker", "mm", "", "", "line 5: there is no unit of length")]
    [DataRow("tracker", "\n100\n", "\n0\n", "", "line 2: the frame rate '0'")]
    [DataRow("tracker", "\n704,", "\nLost\n704,", "", "line 9: 'Lost'")]
    [DataRow("nexus", "RX,RY,RZ,TX", "X,Y,Z,X", "", "markers only")]
    [DataRow("qualisys", "", "", "", "line 5: there are 2 bodies")]
    [DataRow("qualisys", "BODY_NAMES", "MARKER_NAMES", "", "line 5: the file has markers only")]
    [DataRow("qualisys", "FREQUENCY\t100", "FREQUENCY\tEXT", "--body sat1", "line 3: the frame rate 'EXT'")]
    [DataRow("qualisys", "\tRot[8]", "", "--body sat1", "line 6: each body in BODY_NAMES should have 16 columns")]
    [DataRow("tum-bare", "1700000000.", "1700000000", "", "line 1: the stamp 170000000012345 is too large to be in seconds")]
    [DataRow("tum-bare", " ", ",", "", "There is no header")]
    public void WhatIsAmbiguousOrUnusableIsRefusedByLine(string format, string find, string replacement, string options, string cause)
    {
        var text = Take.Exports[format].Text;
        Convert(find == "" ? text : text.Replace(find, replacement), options).AssertRefused(cause);
    }

    [TestMethod]
    public void OptionsOverrideAVendorsHeader()
    {
        var (text, _) = Take.Exports["tracker"];
        var pose = Convert(text, "--units cm --frame-rate 50 --up ned").Poses()[1];
        AssertNear(new(0.02, new(12.52, 4.99), 2.15), pose, 1e-5);
    }

    [TestMethod]
    public void AWrongUpAxisIsPointedOut()
    {
        const string Slide = "t_s,x_m,y_m,z_m,yaw_rad\n0,0,0.3,0,0\n1,0.1,0.3,0.2,0.5\n";
        Assert.Contains("give --up y", Convert(Slide).Error);
        var upright = Convert(Slide, "--up y");
        upright.AssertRows("0,0,0,0\n1,0.1,-0.2,0.5\n", "(x, -z, y)");
        Assert.DoesNotContain("--up", upright.Error);
    }

    [TestMethod]
    public void RostopicFallsBackOnArrivalTimesAndTellsTransformsApart()
    {
        Convert("%time,field.header.stamp,field.x,field.y,field.theta\n1700000000000000001,0,1,2,0.5\n1700000000000000003,0,1,2,0.5\n")
            .AssertRows("0,1,2,0.5\n0.000000002,1,2,0.5\n", "'%time'");

        var tf = "%time," + string.Join(',', "header.stamp child_frame_id transform.translation.x transform.translation.y transform.rotation.x transform.rotation.y transform.rotation.z transform.rotation.w"
            .Split(' ').Select(field => $"field.transforms0.{field}")) + "\n9,1000,a,1,2,0,0,0,1\n9,1000,b,3,4,0,0,0,1\n9,2000,a,1,2,0,0,0,1\n9,3000,b,3,4,0,0,0,1\n";
        Convert(tf).AssertRefused("2 bodies: 'a', 'b'");
        Convert(tf, "--body b").AssertRows("0,3,4,0\n0.000002,3,4,0\n");
    }

    [TestMethod]
    public void APx4EstimatorResetIsNoted() =>
        Convert("timestamp,x,y,z,yaw,xy_valid,xy_reset_counter\n1000000,1,2,nan,0.5,1,0\n2000000,1.5,2,0,0.5,1,1\n").AssertRows("0,1,-2,-0.5\n1,1.5,-2,-0.5\n", "Line 3: the estimator was reset");

    [GeneratedRegex(@"(?<=[0-9])\.(?=[0-9])")]
    private static partial Regex DecimalPoint();

    [GeneratedRegex("-(?=[0-9])")]
    private static partial Regex MinusSign();
}
