using System.Buffers;
using System.Text.Json;
using Fsw.Harness.Ground;
using Fsw.Harness.Ground.Controllers;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Controllers;

/// <summary>Writes the lines that go to a user's controller. docs/controllers.md describes them.</summary>
internal sealed class ControllerMessages : IDisposable
{
    private const int Format = 1;

    // Finer than the link carries, and a short number is read sooner.
    private const int Decimals = 9;

    private readonly ArrayBufferWriter<byte> _lines = new();
    private readonly Utf8JsonWriter _json;
    private readonly Scenario _scenario;

    public ControllerMessages(Scenario scenario) => (_scenario, _json) = (scenario, new(_lines, new() { SkipValidation = true }));

    /// <summary>The lines that were added since the last call. They hold until another is added.</summary>
    public ReadOnlyMemory<byte> Take()
    {
        var lines = _lines.WrittenMemory;
        _lines.ResetWrittenCount();
        return lines;
    }

    public void AddStart(IReadOnlyList<FlightPlan> plans)
    {
        Begin("start");
        _json.WriteNumber("format", Format);
        _json.WriteString("name", _scenario.Name);
        Write("period_s"u8, _scenario.PeriodS);
        Write("duration_s"u8, _scenario.DurationS);
        Write("tolerance_m"u8, _scenario.ToleranceM);
        _json.WriteNumber("seed", _scenario.Seed);
        _json.WriteBoolean("real_time", _scenario.Kind != FlightKind.Run);
        _json.WriteBoolean("safety", _scenario.Safety);
        WriteWorld();
        _json.WriteStartArray("vehicles");
        foreach (var plan in plans)
            Describe(plan);
        _json.WriteEndArray();
        End();
    }

    public void AddStep(ControllerStep step)
    {
        Begin("step");
        Write("t_s"u8, step.TimeS);
        _json.WriteStartArray("vehicles"u8);
        for (var index = 0; index < step.Vehicles.Count; index++)
        {
            var view = step.Vehicles[index];
            _json.WriteStartObject();
            _json.WriteString("name"u8, _scenario.Vehicles[index].Name);
            Write("position_m"u8, view.PositionM);
            Write("velocity_m_s"u8, view.VelocityMPerS);
            Write("heading_rad"u8, view.HeadingRad);
            Write("turn_rate_rad_s"u8, view.TurnRateRadPerS);
            Write("goal_m"u8, view.GoalM);
            Write("goal_velocity_m_s"u8, view.GoalVelocityMPerS);
            Write("goal_heading_rad"u8, view.GoalHeadingRad);
            Write("disturbance_m_s2"u8, view.DisturbanceMPerS2);
            _json.WriteBoolean("flying"u8, view.IsFlying);
            _json.WriteBoolean("overruled"u8, view.WasOverruled);
            _json.WriteEndObject();
        }

        _json.WriteEndArray();
        _json.WriteStartArray("obstacles"u8);
        foreach (var obstacle in step.Obstacles)
        {
            _json.WriteStartObject();
            Write("position_m"u8, obstacle.PositionM);
            Write("velocity_m_s"u8, obstacle.VelocityMPerS);
            Write("radius_m"u8, obstacle.RadiusM);
            _json.WriteEndObject();
        }

        _json.WriteEndArray();
        End();
    }

    public void AddEnd(double timeS, bool completed)
    {
        Begin("end");
        Write("t_s"u8, timeS);
        _json.WriteBoolean("completed", completed);
        End();
    }

    public void Dispose() => _json.Dispose();

    private void WriteWorld()
    {
        _json.WriteStartObject("world");
        _json.WriteString("kind", _scenario.World.Kind);
        if (_scenario.World is TableWorld table)
            Write("size_m"u8, table.SizeM);
        if (_scenario.World is OrbitWorld orbit)
        {
            _json.WriteNumber("semi_major_axis_m", orbit.SemiMajorAxisM);
            _json.WriteNumber("eccentricity", orbit.Eccentricity);
            _json.WriteNumber("true_anomaly_rad", orbit.TrueAnomalyRad);
            _json.WriteNumber("mu_m3_s2", orbit.MuM3PerS2);
            _json.WriteNumber("mean_motion_rad_s", orbit.MeanMotionRadPerS);
        }

        _json.WriteEndObject();
    }

    private void Describe(FlightPlan plan)
    {
        var (model, envelope) = (plan.Vehicle.Craft as VehicleModel, plan.Envelope!.Value);
        _json.WriteStartObject();
        _json.WriteString("name", plan.Vehicle.Name);
        Write("mass_kg"u8, model?.MassKg ?? double.NaN);
        Write("radius_m"u8, plan.Vehicle.Craft.RadiusM);
        Write("max_acceleration_m_s2"u8, plan.Configuration.MaxAccelerationMPerS2);
        Write("max_speed_m_s"u8, envelope.MaxSpeedMPerS);
        Write("response_s"u8, 1 / plan.Configuration.BarrierPerS);
        if (model is not null)
        {
            Write("inertia_kg_m2"u8, model.InertiaKgM2);
            Write("max_turn_acceleration_rad_s2"u8, plan.Configuration.Gains.MaxTurnRadPerS2);
            Write("max_turn_rate_rad_s"u8, envelope.MaxTurnRadPerS);
        }

        _json.WriteEndObject();
    }

    private void Begin(string kind)
    {
        _json.Reset();
        _json.WriteStartObject();
        _json.WriteString("kind"u8, kind);
    }

    private void End()
    {
        _json.WriteEndObject();
        _json.Flush();
        _lines.Write("\n"u8);
    }

    private void Write(ReadOnlySpan<byte> key, double value)
    {
        _json.WritePropertyName(key);
        Write(value);
    }

    private void Write(ReadOnlySpan<byte> key, Vec3 value)
    {
        _json.WriteStartArray(key);
        Write(value.X);
        Write(value.Y);
        if (_scenario.World.Axes == 3)
            Write(value.Z);
        _json.WriteEndArray();
    }

    private void Write(double value)
    {
        if (double.IsFinite(value))
            _json.WriteNumberValue(Math.Round(value, Decimals) + 0.0);
        else
            _json.WriteNullValue();
    }
}
