using System.Text.Json;
using System.Text.Json.Serialization;

namespace Fsw.Harness.Live.WebConsole;

/// <summary>How the page gets its data: names in camel case, and a vector as three numbers.</summary>
internal static class ConsoleJson
{
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web) { Converters = { new VectorWriter() } };

    private sealed class VectorWriter : JsonConverter<Vec3>
    {
        public override Vec3 Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, Vec3 value, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            writer.WriteNumberValue((float)value.X);
            writer.WriteNumberValue((float)value.Y);
            writer.WriteNumberValue((float)value.Z);
            writer.WriteEndArray();
        }
    }
}
