using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Fsw.Harness.Model.Controllers;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Controllers;

/// <summary>Reads a controller's answers. It is strict, as a key that went unread would leave the scenario's law to fly in the controller's name.</summary>
internal sealed class AnswerReader(Scenario scenario)
{
    // A vector's key stands at the number of its CommandKind.
    private const int Name = 0, Heading = 4, Turn = 5;

    private static readonly string[] AnswerKeys = ["vehicles", "t_s", "kind"];
    private static readonly string[] VehicleKeys = ["name", "acceleration_m_s2", "velocity_m_s", "goal_m", "heading_rad", "turn_acceleration_rad_s2"];

    private readonly string[] _names = [.. scenario.Vehicles.Select(vehicle => vehicle.Name)];

    /// <summary>For each vehicle its command, or null if it is left out.</summary>
    /// <param name="timeS">That of the step.</param>
    /// <exception cref="ControllerFault">It is no answer.</exception>
    public VehicleCommand?[] Read(ReadOnlyMemory<byte> line, double timeS)
    {
        line = line.Span.StartsWith(Encoding.UTF8.Preamble) ? line[Encoding.UTF8.Preamble.Length..] : line;
        if (!Utf8.IsValid(line.Span))
            throw new ControllerFault($"It wrote a line that is not UTF-8: {ControllerFault.Quote(line.Span)}.");
        try
        {
            using var document = JsonDocument.Parse(line);
            return document.RootElement.ValueKind == JsonValueKind.Object ? Read(document.RootElement, timeS) : throw new JsonException();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            var text = Encoding.UTF8.GetString(line.Span);
            var word = text.TrimStart().StartsWith('{') ? Array.Find(["NaN", "Infinity", "Inf"], each => text.Contains(each, StringComparison.Ordinal)) : null;
            throw new ControllerFault(word is not null
                ? $"Its answer has {word}, and every number must be finite: {ControllerFault.Quote(line.Span)}."
                : $"It wrote a line that is not one JSON object: {ControllerFault.Quote(line.Span)}. Anything but answers must go to standard error.");
        }
    }

    /// <summary>The value of each of the keys, in their order.</summary>
    private static JsonElement[] Values(JsonElement parent, string[] keys)
    {
        var values = new JsonElement[keys.Length];
        foreach (var property in parent.EnumerateObject())
        {
            var index = Array.IndexOf(keys, property.Name);
            if (index < 0)
                throw new ControllerFault($"Its answer has the unknown key {Unknown(property.Name, keys)}");
            values[index] = values[index].ValueKind == JsonValueKind.Undefined ? property.Value : throw new ControllerFault($"Its answer has the key '{keys[index]}' twice.");
        }

        return values;
    }

    private static string Unknown(string word, string[] known) => $"{ControllerFault.Quote(word)}. {Names.Suggest(word[..Math.Min(word.Length, 100)], known)}";

    /// <summary>MATLAB writes a field that has no value as an empty list.</summary>
    private static bool IsGiven(JsonElement value) =>
        value.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null) && (value.ValueKind != JsonValueKind.Array || value.GetArrayLength() > 0);

    private static double Number(JsonElement value, string key, string owner) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) && double.IsFinite(number) ? number
        : throw new ControllerFault($"The {key} of {owner} has {ControllerFault.Quote(value.GetRawText())} in place of a finite number.{(value.ValueKind == JsonValueKind.Null ? " Some languages write NaN so." : "")}");

    private VehicleCommand?[] Read(JsonElement answer, double timeS)
    {
        var values = Values(answer, AnswerKeys);
        if (IsGiven(values[1]) && Number(values[1], "t_s", "its answer") is var answeredS && Math.Abs(answeredS - timeS) > scenario.PeriodS / 2)
            throw new ControllerFault($"Its answer is for t_s = {answeredS}, which is another step.");

        // MATLAB writes a list of one struct as that struct.
        JsonElement[] entries = values[0].ValueKind switch
        {
            JsonValueKind.Array => [.. values[0].EnumerateArray()],
            JsonValueKind.Object => [values[0]],
            JsonValueKind.Null => [],
            _ => throw new ControllerFault("Its answer has no list of 'vehicles'."),
        };
        var (commands, isNamed) = (new VehicleCommand?[_names.Length], new bool[_names.Length]);
        foreach (var entry in entries)
        {
            if (entry.ValueKind != JsonValueKind.Object || Values(entry, VehicleKeys) is not [{ ValueKind: JsonValueKind.String }, ..] fields)
                throw new ControllerFault($"Each of its 'vehicles' must be an object with a 'name', and one is {ControllerFault.Quote(entry.GetRawText())}.");
            var name = fields[Name].GetString()!;
            var vehicle = Array.IndexOf(_names, name);
            if (vehicle < 0)
                throw new ControllerFault($"Its answer names the unknown vehicle {Unknown(name, _names)}");
            if (isNamed[vehicle])
                throw new ControllerFault($"Its answer names {name} twice.");
            (commands[vehicle], isNamed[vehicle]) = (Command(fields, name), true);
        }

        return commands;
    }

    private VehicleCommand Command(JsonElement[] fields, string name)
    {
        CommandKind? kind = null;
        for (var key = Name + 1; key < Heading; key++)
        {
            if (IsGiven(fields[key]))
                kind = kind is null ? (CommandKind)key : throw new ControllerFault($"Its answer gives {name} both {VehicleKeys[(int)kind]} and {VehicleKeys[key]}. Give only one.");
        }

        double? Scalar(int key) => !IsGiven(fields[key]) ? null
            : scenario.World is TableWorld ? Number(fields[key], VehicleKeys[key], name)
            : throw new ControllerFault($"Its answer gives {name} a {VehicleKeys[key]}, and in orbit a craft has no heading.");
        var (headingRad, turnRadPerS2) = (Scalar(Heading), Scalar(Turn));
        if (headingRad is not null && turnRadPerS2 is not null)
            throw new ControllerFault($"Its answer gives {name} both {VehicleKeys[Heading]} and {VehicleKeys[Turn]}. Give only one.");
        return kind is { } given ? new(given, Vector(fields[(int)given], VehicleKeys[(int)given], name), headingRad, turnRadPerS2)
            : throw new ControllerFault($"Its answer gives {name} no acceleration_m_s2, velocity_m_s or goal_m with a value. To leave a vehicle out, do not name it.");
    }

    private Vec3 Vector(JsonElement value, string key, string name) =>
        value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == scenario.World.Axes
            ? new(Number(value[0], key, name), Number(value[1], key, name), scenario.World.Axes == 3 ? Number(value[2], key, name) : 0)
            : throw new ControllerFault($"The {key} of {name} has the wrong length: it must be a list of {scenario.World.Axes} numbers, not {ControllerFault.Quote(value.GetRawText())}.");
}
