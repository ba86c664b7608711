namespace Fsw.Harness.Model.Scenarios;

/// <summary>When the ground plans a vehicle's way, and does not leave it to the law.</summary>
internal enum Planning
{
    WhenNeeded,
    Fuel,
    Never,
}

internal static class PlanningNames
{
    public static IReadOnlyDictionary<string, Planning> All { get; } = new Dictionary<string, Planning>
    {
        ["when-needed"] = Planning.WhenNeeded,
        ["fuel"] = Planning.Fuel,
        ["never"] = Planning.Never,
    };

    public static string Of(Planning plan) => All.First(each => each.Value == plan).Key;
}
