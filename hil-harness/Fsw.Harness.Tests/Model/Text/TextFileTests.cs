using System.Text;
using Fsw.Harness.Tests.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Model.Text;

[TestClass]
public sealed class TextFileTests
{
    private const string Lines = "name = \"Zoë’s 5 €\"\nseed = 1\n";

    [TestMethod]
    [DataRow("utf-8")]
    [DataRow("utf-16LE")]
    [DataRow("utf-16BE")]
    [DataRow("utf-32LE")]
    [DataRow("utf-32BE")]
    [DataRow("windows-1252")]
    public void EveryEncodingAndLineEndReadsTheSameWithOrWithoutAMark(string name)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        foreach (var lineEnd in (string[])["\n", "\r\n", "\r"])
        {
            var bytes = encoding.GetBytes(Lines.Replace("\n", lineEnd));

            Assert.AreEqual(Lines, TextFile.Decode(bytes, "f"));
            Assert.AreEqual(Lines, TextFile.Decode([.. encoding.Preamble, .. bytes], "f"));
        }
    }

    [TestMethod]
    public void OneLegacyByteDoesNotSpoilTheRest() => Assert.AreEqual("ë°é", TextFile.Decode([.. "ë"u8, 0xB0, .. "é"u8], "f"));

    [TestMethod]
    public void BinaryTruncatedAndOversizedFilesAreRefused()
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("five.txt", "12345");

        Assert.Contains("not a text file", Samples.Refusal(() => TextFile.Decode([0x50, 0x4B, 3, 4, 0, 0, 8, 0], "f")));
        Assert.Contains("cut short", Samples.Refusal(() => TextFile.Decode([0xFF, 0xFE, 0x61, 0, 0x62], "f")));
        Assert.Contains("limit of 4 bytes", Samples.Refusal(() => TextFile.Read(path, maxBytes: 4)));
        Assert.Contains("cannot be read", Samples.Refusal(() => TextFile.Read(path + ".gone", maxBytes: 5)));
        Assert.AreEqual("12345", TextFile.Read(path, maxBytes: 5));
    }
}
