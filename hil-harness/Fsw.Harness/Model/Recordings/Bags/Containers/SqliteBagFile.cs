using Microsoft.Data.Sqlite;

namespace Fsw.Harness.Model.Recordings.Bags.Containers;

/// <summary>ROS 2's .db3. Bags carry their message definitions from Iron on.</summary>
internal sealed class SqliteBagFile(FileStream file) : BagFile(file)
{
    private const int Corrupt = 11;

    public static ReadOnlySpan<byte> Magic => "SQLite format 3\0"u8;

    public override string Format => "a ROS 2 bag in SQLite";

    /// <summary>How far a file runs into a page that it lacks the end of. SQLite would fill that with zeros, and so give a wrong pose.</summary>
    public static long BytesOfCutPage(FileStream file)
    {
        Span<byte> head = stackalloc byte[18];
        if (RandomAccess.Read(file.SafeFileHandle, head, 0) < head.Length || !head.StartsWith(Magic))
            return 0;

        // A page size of 1 stands for 65,536.
        var pageBytes = head[16] << 8 | head[17] << 16;
        return pageBytes > 0 && file.Length > pageBytes ? file.Length % pageBytes : 0;
    }

    public override IEnumerable<BagMessage> Messages(Func<BagTopic, bool> wanted)
    {
        // As immutable it needs no files beside it. But a crash may have left the last messages in a write-ahead log.
        var address = $"file:{Uri.EscapeDataString(Source.Name)}{(File.Exists($"{Source.Name}-wal") ? "" : "?immutable=1")}";
        using var database = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = address, Mode = SqliteOpenMode.ReadOnly, Pooling = false, DefaultTimeout = 5 }.ToString());
        using var query = database.CreateCommand();
        using var rows = Start(database, query, wanted);
        for (var count = 0L; Next(rows, count) is { } message; count++)
        {
            Offset = Math.Min(Length, Offset + message.Bytes.Length);
            yield return message;
        }
    }

    private static List<string[]> Texts(SqliteCommand query, string text)
    {
        query.CommandText = text;
        using var rows = query.ExecuteReader();
        List<string[]> all = [];
        while (rows.Read())
            all.Add([.. Enumerable.Range(0, rows.FieldCount).Select(column => $"{rows.GetValue(column)}")]);
        return all;
    }

    private SqliteDataReader Start(SqliteConnection database, SqliteCommand query, Func<BagTopic, bool> wanted)
    {
        try
        {
            database.Open();

            // With the pragma, SQLite reads a file that is shorter than its header says. A view could run without end, so only tables count.
            var tables = Texts(query, "PRAGMA writable_schema = ON; SELECT name FROM sqlite_master WHERE type = 'table'").ConvertAll(row => row[0]);
            if (!tables.Contains("topics") || !tables.Contains("messages"))
                throw new InvalidDataException("this SQLite database is not a ROS 2 bag, as it has no tables of topics and messages");

            var definitions = tables.Contains("message_definitions") ? Texts(query, "SELECT topic_type, encoding, encoded_message_definition FROM message_definitions") : [];
            List<ulong> ids = [];
            foreach (var row in Texts(query, "SELECT id, name, type, serialization_format FROM topics"))
            {
                var definition = definitions.Find(each => each[0] == row[2]) ?? ["", "", ""];
                var topic = BagTopic.OfRos(row[1], row[2], row[3], definition[1], definition[2]);
                Declare(ulong.TryParse(row[0], out var id) && TopicOf(id) is null ? id : throw new InvalidDataException("a topic has no number of its own"), topic);
                if (wanted(topic))
                    ids.Add(id);
            }

            query.CommandText = $"SELECT topic_id, timestamp, data FROM messages NOT INDEXED WHERE topic_id IN ({string.Join(',', ids)}) AND length(data) <= {BlockBuffer.MaxBytes}";
            return query.ExecuteReader();
        }
        catch (SqliteException error)
        {
            throw new InvalidDataException(error.Message.TrimEnd('.'), error);
        }
    }

    private BagMessage? Next(SqliteDataReader rows, long count)
    {
        try
        {
            if (!rows.Read())
                return null;
            if ((rows.GetValue(0), rows.GetValue(1), rows.GetValue(2)) is (long id, long receivedNs, byte[] bytes) && TopicOf((ulong)id) is { Type: not null } topic)
                return new(topic, receivedNs * 1e-9m, bytes);
        }
        catch (SqliteException error) when (error.SqliteErrorCode != Corrupt)
        {
            throw new InvalidDataException(error.Message.TrimEnd('.'), error);
        }
        catch (SqliteException)
        {
            // The same note serves for a missing page and for a row that is not whole.
        }

        Notes.Add($"the log is cut short or damaged. The {count:N0} whole messages before that place were read.");
        return null;
    }
}
