namespace Fsw.Core.Link;

// Where each field stands in its frame, in words.

internal static class ConfigurationLayout
{
    public const int Checksum = 3;
    public const int TotalWords = 4;
    public const int Offset = 5;
    public const int Data = 6;
    public const int MaxTotalWords = 2048;
}

internal static class CommandLayout
{
    public const int Order = 3;
    public const int BootId = 4;
    public const int ConfigurationChecksum = 5;
    public const int End = 6;
}

internal static class PoseLayout
{
    /// <summary>x, y, and the heading on the table or z in orbit.</summary>
    public const int Position = 3;
    public const int TableEnd = 6;
    public const int Velocity = 6;
    public const int OrbitEnd = 9;
}

/// <summary>An entry is the body's index, its position and its velocity.</summary>
internal static class BodiesLayout
{
    public const int TableEntryWords = 5;
    public const int OrbitEntryWords = 7;
}

internal static class GoalLayout
{
    public const int Use = 3;

    /// <summary>x, y, and the heading on the table or z in orbit; then their rates.</summary>
    public const int Position = 4;
    public const int Velocity = 7;
    public const int End = 10;

    /// <summary>A reference may go on with an opening of the safety filter: the body's index, and the corridor.</summary>
    public const int Partner = 10;
    public const int Axis = 11;
    public const int HalfWidth = 14;
    public const int TouchSpeed = 15;
    public const int OpeningEnd = 16;

    // The uses.
    public const int Release = 0;
    public const int Fixed = 1;
    public const int Reference = 2;

    /// <summary>A controller's uses, which only its law takes. An acceleration stands in the velocity's words, at its own scale.</summary>
    public const int AskedAcceleration = 3, AskedVelocity = 4, AskedGoal = 5;

    /// <summary>Added to one of those, it makes the turn rate's word a turn acceleration.</summary>
    public const int TurnAccelerates = 8;
}

internal static class LeaseLayout
{
    public const int BootId = 3;
    public const int PeriodUs = 4;
    public const int Flags = 5;
    public const int End = 6;

    // The flags.
    public const int MayEnable = 1;
    public const int Leaving = 2;
}

/// <summary>The third part of each estimate and of the command is about the heading on the table.</summary>
internal static class TelemetryLayout
{
    public const int Status = 3;
    public const int Counters = 4;
    public const int Position = 5;
    public const int Velocity = 8;
    public const int Disturbance = 11;
    public const int Command = 14;

    // While flying.
    public const int Surface = 17;
    public const int Switching = 20;
    public const int Bound = 23;

    /// <summary>While a controller steers, σ's words hold the command before the safety filter, times this, which gives it an acceleration's scale.</summary>
    public const float WantedScale = Frame.PerMetrePerS2 / Frame.PerMetrePerS;

    // In the same words, while not flying.
    public const int BootId = 17;
    public const int ConfigurationChecksum = 18;
    public const int FaultyWord = 19;

    /// <summary>The dead jets, the stuck jets, and the thrust found as a percentage of that described.</summary>
    public const int Health = 24;
    public const int StuckShift = 12;
    public const int ThrustShift = 24;

    /// <summary>Two valves to a word.</summary>
    public const int Valves = 25;
    public const int ValveTickUs = 20;

    public const int ModeMask = 0xF;
    public const int FlagsShift = 8;
    public const int JetCountShift = 4;
}
