using Fsw.Harness.Model.Recordings.Bags.Messages;

namespace Fsw.Harness.Model.Recordings.Bags.Containers;

/// <param name="Type">Null if its messages cannot be decoded.</param>
internal sealed record BagTopic(string Name, string TypeName, MessageType? Type, WireFormat Format)
{
    /// <summary>By the log's own definition if that is in .msg form, and otherwise as a common type.</summary>
    public static BagTopic OfRos(string name, string type, string serialisation, string definitionForm, string definition)
    {
        var own = definitionForm is "ros1msg" or "ros2msg" && definition != "" ? MessageDefinitions.OfRos(type, definition).Find(type) : null;
        return serialisation switch
        {
            "cdr" => new(name, type, own ?? CommonMessages.Find(type), WireFormat.Cdr),
            "ros1" => new(name, type, own, WireFormat.Packed),
            _ => new(name, $"{type} in {serialisation}", null, WireFormat.Packed),
        };
    }
}

/// <param name="ReceivedS">When the recorder got it. ULog has no such time.</param>
/// <param name="Bytes">Good only until the next message is read.</param>
internal readonly record struct BagMessage(BagTopic Topic, decimal? ReceivedS, ReadOnlyMemory<byte> Bytes)
{
    /// <exception cref="InvalidDataException">The bytes do not fit the topic's type.</exception>
    public DecodedMessage Decode()
    {
        // ROS 2 can compress each message by itself. No CDR starts as zstd does.
        var isPacked = Topic.Format == WireFormat.Cdr && Bytes.Span.StartsWith(BlockBuffer.ZstdMagic);
        return MessageDecoder.Decode(Topic.Type!, isPacked ? new BlockBuffer().Expand("zstd", Bytes, isCut: false) : Bytes, Topic.Format);
    }
}
