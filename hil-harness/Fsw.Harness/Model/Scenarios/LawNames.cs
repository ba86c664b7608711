using System.Text.Json;

namespace Fsw.Harness.Model.Scenarios;

/// <summary>The laws as scenarios and the command line name them.</summary>
internal static class LawNames
{
    public static string Of(Law law) => JsonNamingPolicy.KebabCaseLower.ConvertName(law.ToString());
}
