using Fsw.Harness.Recordings.Tables;

namespace Fsw.Harness.Recordings.Formats;

internal static class KnownFormats
{
    /// <summary>Leaves the table just before its first row of poses.</summary>
    public static PoseLayout Recognise(TextTable table, RecordingOptions options)
    {
        return new PlainTable(table, options).Layout();
    }
}
