using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

/// <summary>The one list of the file formats that have a header of their own. Any other file is a <see cref="PlainTable"/>.</summary>
internal static class KnownFormats
{
    /// <summary>Each gives null for a file that is not its own.</summary>
    private static readonly Func<TextTable, RecordingOptions, PoseColumns?>[] Vendors = [Motive.Recognise, Vicon.Recognise, Qualisys.Recognise, Kitti.Recognise];

    /// <summary>Leaves the table just before its first row of poses.</summary>
    public static PoseColumns Recognise(TextTable table, RecordingOptions options)
    {
        // Whoever names the columns knows better than a vendor's header, which may have been edited.
        var vendor = options.XColumn is not null ? null : Vendors.Select(recognise => recognise(table, options)).FirstOrDefault(layout => layout is not null);
        if (vendor is null)
            return new PlainTable(table, options).Layout();
        if (options.NamesColumns)
            throw new InputException($"{table.Path}: this is {vendor.Format}, whose columns are known. Choose with --body, or else give every column, --x-column among them.");
        return options.Rotation is null || vendor.Attitude.Rotation is not null ? vendor
            : throw new InputException($"{table.Path}: --rotation is for three angles, and the attitude here is read from {vendor.Attitude.Description}.");
    }
}
