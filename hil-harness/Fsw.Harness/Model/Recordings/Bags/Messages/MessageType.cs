namespace Fsw.Harness.Model.Recordings.Bags.Messages;

internal enum FieldKind
{
    Bool,
    Signed,
    Unsigned,
    Real,
    Text,
    Nested,
}

/// <param name="Bytes">Of one number.</param>
/// <param name="Count">Null for a single value. <see cref="Counted"/> where each message gives its own.</param>
internal sealed record MessageField(string Name, FieldKind Kind, int Bytes, MessageType? Nested, int? Count)
{
    public const int Counted = -1;

    public bool IsNumber => Kind is not (FieldKind.Text or FieldKind.Nested);
}

/// <summary>The layout of a ROS or PX4 message.</summary>
internal sealed class MessageType(string name, MessageField[] fields)
{
    private readonly Dictionary<string, int> _places = fields.Index().DistinctBy(field => field.Item.Name).ToDictionary(field => field.Item.Name, field => field.Index);

    public string Name => name;

    public MessageField[] Fields => fields;

    public MessageField? this[string field] => PlaceOf(field) is >= 0 and var place ? fields[place] : null;

    public int PlaceOf(string field) => _places.GetValueOrDefault(field, -1);

    /// <summary>Whether each of these is a single number.</summary>
    public bool HasNumbers(params string[] names) => Array.TrueForAll(names, field => this[field] is { IsNumber: true, Count: null });
}
