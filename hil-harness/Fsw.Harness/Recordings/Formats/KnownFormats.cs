using Fsw.Harness.Recordings.Tables;

namespace Fsw.Harness.Recordings.Formats;

internal static class KnownFormats
{
    /// <summary>Leaves the table just before its first row of poses.</summary>
    public static PoseLayout Recognise(TextTable table, RecordingOptions options)
    {
        // Whoever names the columns knows better than a vendor's header, which may have been edited.
        var vendor = options.XColumn is not null ? null : Motive.Recognise(table, options) ?? Vicon.Recognise(table, options) ?? Qualisys.Recognise(table, options);
        if (vendor is null)
            return new PlainTable(table, options).Layout();
        if (options.NamesColumns)
            throw new InputException($"{table.Path}: this is {vendor.Format}, whose columns are known. Choose with --body, or else give every column, --x-column among them.");
        return options.Rotation is null || vendor.Attitude.Rotation is not null ? vendor
            : throw new InputException($"{table.Path}: --rotation is for three angles, and the attitude here is read from {vendor.Attitude.Description}.");
    }
}
