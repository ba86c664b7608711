using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Model.ScenarioFiles;

[TestClass]
public sealed partial class DamagedFileTests
{
    private const int Files = 1000;

    private static readonly Gen<string> Scrap = Gen.OneOf(
        "", "0", "-1", "nan", "-inf", "1e308", "1e-320", "1e999", "99999999999999999999", "0x", "true", "1979-05-27", "2024-13-45", "07:32:00",
        "[]", "[[]]", "[1, 2]", "[[1, 0], [0, 1]]", "[{}]", "{}", "{a = 1}", "\"\"", "\"\\u0000\"", "\"\\UFFFFFFFF\"", "\"", "'''", "\\", "[", "]", "{",
        "=", ",", ".", "#", "\n", "\0", "é", "\U0001F6F0", "vehicle", "world", "waypoint", "jet", "\n[[vehicle.waypoint]]\n", "\n[gains]\n");

    [TestMethod]
    public void AScenarioLoadsOrIsRefused() => CheckDamaged(BuiltIns.Scenarios, text => ScenarioWarnings.For(ScenarioFile.Parse(text)));

    [TestMethod]
    public void AVehicleLoadsOrIsRefused() => CheckDamaged(BuiltIns.Vehicles, text => VehicleFile.Parse(text));

    private static void CheckDamaged(IReadOnlyList<BuiltIn> originals, Action<string> read)
    {
        var damaged = Gen.Select(Gen.OneOf(originals.ToArray()), Gen.Select(Gen.Int[0, 9999], Scrap).Array[1, 3], Damage);

        // Sample's own seed fixes only its first case.
        var random = new PCG(stream: 1, seed: 1);
        for (var i = 0; i < Files; i++)
        {
            var text = damaged.Generate(random, null, out _);
            try
            {
                read(TextFile.Decode(Encoding.UTF8.GetBytes(text), "test.toml"));
            }
            catch (InputException refusal)
            {
                Assert.StartsWith("test.toml", refusal.Message);
            }
            catch (Exception crash)
            {
                Assert.Fail($"{crash}\n{text}");
            }
        }
    }

    private static string Damage(BuiltIn original, (int Place, string Scrap)[] edits)
    {
        var tokens = Token().Matches(Comment().Replace(original.Text, "")).Select(match => match.Value).ToArray();
        foreach (var (place, scrap) in edits)
            tokens[place % tokens.Length] = scrap;
        return string.Concat(tokens);
    }

    [GeneratedRegex("#.*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"(""[^""]*""|[\w.+-]+|\n+|\S) *")]
    private static partial Regex Token();
}
