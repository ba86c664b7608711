using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

internal static class FileFormat
{
    public const int Current = 1;

    /// <summary>Comes before any other check, because a newer file's keys are unknown for a good reason.</summary>
    public static void Check(Section root)
    {
        if (root["format"] is { } field && field.Integer(new(1, int.MaxValue)) is > Current and var format)
            throw field.Error($"the file has format {format}, newer than the format {Current} that this fsw reads. Update fsw.");
    }

    public static bool IsScenario(Section root) => root["world"] is not null || root["vehicle"] is not null;

    public static bool IsVehicle(Section root) => root["jet"] is not null || root["mass_kg"] is not null;
}
