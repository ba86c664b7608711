using Fsw.Harness.Model.Recordings.Formats;
using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings;

/// <summary>Frames from a text table in any known format.</summary>
internal sealed class TextFrameSource : IFrameSource
{
    private readonly TextTable _table;
    private readonly PoseColumns _layout;
    private readonly RecordedFrameReader _frames;

    public TextFrameSource(TextTable table, RecordingOptions options)
    {
        _table = table;
        var resultTitles = table.Head.FirstOrDefault(row => !row.IsData && row.IndexOf("est_x_m") >= 0 && row.IndexOf("bound_m_s3") >= 0);
        _layout = KnownFormats.Recognise(table, options);
        Subject = resultTitles is null ? RecordedSubject.BodyInTracker : _layout.X.Index == resultTitles.IndexOf("pose_x_m") ? RecordedSubject.BodyOnTable : RecordedSubject.CentreOnTable;
        _frames = new(table, _layout);
    }

    public string Format => _layout.Format;

    public string? Body => _layout.Body;

    public RecordedSubject Subject { get; }

    public UpAxis Up => _layout.Up;

    public double? RateHz => (double?)_layout.Time.RateHz;

    public bool TrustsZeros => _layout.TrustsZeros;

    public string Counted => "Line";

    /// <summary>The title of the column that says when each frame was received, if time is from another.</summary>
    public string? ReceivedTitle => _layout.Received?.Title;

    public double FractionRead => _table.FractionRead;

    public long? CutLine => _frames.CutLine;

    public IEnumerable<string> Description => [.. _layout.Describe(), .. _table.Notes];

    public IEnumerable<string> Notes => _frames.Notes;

    public RecordedFrame? Next() => _frames.Next();

    public InputException Refusal(string cause, long? line = null) => _table.Error(line ?? _table.Line, cause);

    public void Dispose() => _table.Dispose();
}
