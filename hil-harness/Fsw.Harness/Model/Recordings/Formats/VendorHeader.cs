using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

internal static class VendorHeader
{
    /// <summary>The unit that the user gave, or else the one in a vendor's header.</summary>
    public static ColumnUnit UnitOf(TextTable table, long line, string stated, Quantity quantity, RecordingOptions options) =>
        options.UnitOf(quantity) ?? (ColumnUnit.Find(stated) is { } unit && unit.Quantity == quantity ? unit
        : throw table.Error(line, $"{(stated == "" ? "there is no unit" : $"'{stated}' is not a known unit")} of {quantity.ToString().ToLowerInvariant()}. Give it with --units: {ColumnUnit.Symbols(quantity)}."));

    /// <summary>The rate that the user gave, or else the one in a vendor's header.</summary>
    public static decimal RateOf(TextTable table, long line, string stated, RecordingOptions options) =>
        options.FrameRateHz ?? TimeSource.Rate(stated) ?? throw table.Error(line, $"{(stated == "" ? "there is no frame rate" : $"the frame rate '{stated}' is not {TimeSource.RateRange}")}. Give it with --frame-rate.");

    public static InputException MarkersOnly(TextTable table, long line, string remedy) =>
        table.Error(line, $"the file has markers only, and no rigid body, so there is no heading. {remedy}");
}
