using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>The jets' effect in the body frame. X and Y are in m/s², and Z is the angular acceleration in rad/s².</summary>
/// <param name="RatePerS">Not zero while a valve ramps.</param>
internal readonly record struct BodyThrust(Vec3 Initial, Vec3 RatePerS)
{
    public Vec3 After(double elapsedS) => Initial + RatePerS * elapsedS;

    public BodyThrust Scaled(double factor) => new(Initial * factor, RatePerS * factor);
}

/// <summary>A vehicle's valves and nozzles, with their true strengths: turns coil edges into thrust.</summary>
internal sealed class JetBank : ICoils
{
    private readonly Valve[] _valves;
    private readonly Vec3[] _soundThrust;
    private readonly Vec3[] _fullThrust;
    private readonly double?[] _jammedAt;

    public JetBank(VehicleModel model, ModelErrors errors)
    {
        _valves = [.. model.Jets.Select(_ => new Valve(model.Valves))];
        _soundThrust = [.. model.Jets.Select((jet, index) =>
        {
            var nominal = new Vec3(jet.ForceN.X / model.MassKg, jet.ForceN.Y / model.MassKg, jet.TorqueNm / model.InertiaKgM2);
            return nominal * errors.FactorOf(index);
        })];
        _fullThrust = [.. _soundThrust];
        _jammedAt = new double?[_valves.Length];
    }

    /// <summary>Holds a valve at an opening, whatever its coil does.</summary>
    public void Jam(int jet, double opening) => _jammedAt[jet] = opening;

    public void Weaken(int jet, double factor) => _fullThrust[jet] *= factor;

    /// <summary>Undoes <see cref="Jam"/> and <see cref="Weaken"/>.</summary>
    public void Mend()
    {
        Array.Clear(_jammedAt);
        _soundThrust.CopyTo(_fullThrust, 0);
    }

    public void Set(int jet, bool energised, long timeUs) => _valves[jet].SetCoil(energised, timeUs);

    /// <summary>The thrust from <paramref name="timeS"/> on, and the next edge, up to which it is linear in time.</summary>
    public BodyThrust ThrustAt(double timeS, out double nextEdgeS)
    {
        Vec3 initial = Vec3.Zero, ratePerS = Vec3.Zero;
        nextEdgeS = double.PositiveInfinity;
        for (var jet = 0; jet < _valves.Length; jet++)
        {
            var valve = _valves[jet];
            valve.ForgetBefore(timeS);
            if (_jammedAt[jet] is { } jammed)
            {
                initial += _fullThrust[jet] * jammed;
                continue;
            }

            if (valve.IsIdle)
                continue;

            var (opening, openingPerS) = valve.OpeningAt(timeS);
            initial += _fullThrust[jet] * opening;
            ratePerS += _fullThrust[jet] * openingPerS;
            nextEdgeS = Math.Min(nextEdgeS, valve.NextEdgeS(timeS));
        }

        return new(initial, ratePerS);
    }

    public double OpenSeconds(double fromS, double toS)
    {
        double seconds = 0;
        for (var jet = 0; jet < _valves.Length; jet++)
            seconds += _jammedAt[jet] * (toS - fromS) ?? _valves[jet].OpenSeconds(fromS, toS);
        return seconds;
    }
}
