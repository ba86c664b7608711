namespace Fsw.Harness.Model.Controllers;

/// <summary>The numbers are those in a vehicle's CSV file.</summary>
internal enum CommandKind
{
    Acceleration = 1,
    Velocity = 2,
    Goal = 3,
}

/// <summary>What a user's controller asks of one vehicle in one step.</summary>
/// <param name="Value">In the world frame: the thrust's acceleration in m/s², a velocity in m/s or a place in m. Finite, and of any size.</param>
/// <param name="HeadingRad">At most one of this and the turn acceleration is given, and neither in orbit. With neither, the vehicle keeps the scenario's heading.</param>
internal readonly record struct VehicleCommand(CommandKind Kind, Vec3 Value, double? HeadingRad = null, double? TurnRadPerS2 = null);
