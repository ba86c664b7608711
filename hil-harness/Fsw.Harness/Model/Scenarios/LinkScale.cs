namespace Fsw.Harness.Model.Scenarios;

/// <summary>
/// What the flight computer's metre and second stand for. Its frames span ±20 km and its cycle at most a second,
/// so a flight of weeks reaches it as a similar one that is smaller and faster.
/// </summary>
internal readonly record struct LinkScale(double Metres, double Seconds)
{
    public static LinkScale Actual { get; } = new(1, 1);

    public double MPerS => Metres / Seconds;

    public double MPerS2 => MPerS / Seconds;

    /// <summary>What the flight computer's unit stands for, by the SI unit that ends a name. One unless that holds a length.</summary>
    public double Of(string name) => name.Split('_') switch
    {
        [.., "m"] => Metres,
        [.., "m", "s"] => MPerS,
        [.., "m", "s2"] => MPerS2,
        [.., "m", "s3"] => MPerS2 / Seconds,
        _ => 1,
    };
}
