namespace Fsw.Harness.Laws.Seam;

/// <summary>A number that a formation law adds to a flight's result.</summary>
/// <param name="Key">Its name in summary.json, with the unit.</param>
/// <param name="Label">Its name for a person, as it would start a sentence.</param>
/// <param name="Value">Null if the flight gave none.</param>
/// <param name="AtMost">A requirement: a flight that does not meet it fails.</param>
internal sealed record FormationFigure(string Key, string Label, double? Value, string Unit, double? AtMost = null)
{
    public bool IsMet => AtMost is null || Value <= AtMost;

    public override string ToString() => $"{Label}: {Amount(Value)}{(AtMost is null ? "" : $"; the limit is {Amount(AtMost)}")}.";

    private string Amount(double? value) => value is null ? "none" : (Math.Abs(value.Value) < 1000 ? $"{value:G4} {Unit}" : $"{value:F0} {Unit}").TrimEnd();
}
