using Fsw.Harness.Model.Recordings.Layouts;
using Fsw.Harness.Model.Recordings.Tables;

namespace Fsw.Harness.Model.Recordings.Formats;

/// <summary>What a kind of table with one row of titles leaves unsaid. Whatever is null is looked for under the usual titles.</summary>
internal sealed record TableConvention(string Format)
{
    public IReadOnlyList<ColumnUnit> Units { get; init; } = [];

    public UpAxis Up { get; init; }

    public string? Body { get; init; }

    public Column? Time { get; init; }

    /// <summary>When the recorder received each row.</summary>
    public Column? Received { get; init; }

    /// <summary>As <see cref="PoseColumns.SharesRows"/>.</summary>
    public bool SharesRows { get; init; }

    public Column? X { get; init; }

    public Column? Y { get; init; }

    public Column? Z { get; init; }

    public Column? Heading { get; init; }

    /// <summary>x, y, z and w.</summary>
    public Column?[]? Quaternion { get; init; }

    /// <summary>Names the body of each row.</summary>
    public Column? BodyColumn { get; init; }

    /// <summary>The number of columns, if the titles do not give it.</summary>
    public int? Width { get; init; }

    /// <summary>Exact zeros are always a true pose.</summary>
    public bool TrustsZeros { get; init; }

    public IReadOnlyList<int> ResetCounters { get; init; } = [];
}
