using System.Numerics;
using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Flights.Campaigns.Truth;

/// <summary>What a vehicle's jets can truly do, errors and faults included. It owes nothing to the flight code's allocator.</summary>
internal sealed class TrueJets
{
    private const double Slack = 1e-9;

    private readonly VehicleModel _model;

    // At full duty. X and Y are m/s², and Z is the torque on the same scale.
    private readonly Vec3[] _jets;

    // Of every set of jets, by its bit mask.
    private readonly Vec3[] _sums;

    // The push of the jets that are stuck open.
    private readonly Vec3 _stuck;

    public TrueJets(Vehicle vehicle, VehicleModel model)
    {
        _model = model;
        Vec3[] open = [.. model.Jets.Select(jet => jet.ForceN with { Z = jet.TorqueNm / model.RadiusM })];
        _jets = [.. open.Select((jet, index) => jet * (model.Valves.MaxDuty * vehicle.Errors.FactorOf(index) * vehicle.Faults.ThrustLeftAtStart(index) / model.MassKg))];
        foreach (var fault in vehicle.Faults.OfType<StuckJet>().Where(fault => fault.IsActiveAt(0)))
            _stuck += open[fault.Jet] * (vehicle.Errors.FactorOf(fault.Jet) / model.MassKg);
        _sums = new Vec3[1 << _jets.Length];
        for (var set = 1; set < _sums.Length; set++)
            _sums[set] = _sums[set & (set - 1)] + _jets[BitOperations.TrailingZeroCount(set)];
    }

    /// <summary>The greatest net acceleration along a line, without turning or straying from it; zero if there is none. All in the body frame.</summary>
    public double NetMPerS2(Vec3 direction, Vec3 driftMPerS2)
    {
        // The sag depends on the duties, and they on the share of the thrust that the drift takes.
        var (netMPerS2, supply) = Best(direction, driftMPerS2);
        for (var round = 0; round < 2 && supply < 1; round++)
            (netMPerS2, supply) = Best(direction, driftMPerS2 / supply);
        return netMPerS2;
    }

    /// <summary>A linear programme, solved by visiting its corners: at each, two jets run at part duty and the rest are shut or full.</summary>
    private (double NetMPerS2, double Supply) Best(Vec3 direction, Vec3 driftMPerS2)
    {
        var best = (NetMPerS2: 0.0, Supply: 1.0);
        for (var first = 0; first < _jets.Length; first++)
        {
            for (var second = 0; second < first; second++)
            {
                // Cramer's rule for: net × direction − a × first − b × second = the full jets + drift.
                var normal = _jets[first].Cross(_jets[second]);
                var determinant = direction.Dot(normal);
                if (Math.Abs(determinant) <= Slack * _jets[first].Length * _jets[second].Length)
                    continue;

                var (toNet, toFirst, toSecond) = (normal / determinant, direction.Cross(_jets[second]) / determinant, _jets[first].Cross(direction) / determinant);
                var others = (_sums.Length - 1) & ~(1 << first | 1 << second);
                for (var full = others; full >= 0; full = full == 0 ? -1 : (full - 1) & others)
                {
                    var given = _sums[full] + _stuck + driftMPerS2;
                    var (net, a, b) = (toNet.Dot(given), toFirst.Dot(given), toSecond.Dot(given));
                    if (net <= best.NetMPerS2 || a is < -Slack or > 1 + Slack || b is < -Slack or > 1 + Slack)
                        continue;
                    var supply = _model.Sag?.FactorAt((BitOperations.PopCount((uint)full) + a + b) * _model.Valves.MaxDuty / _jets.Length) ?? 1;
                    if (net * supply > best.NetMPerS2)
                        best = (net * supply, supply);
                }
            }
        }

        return best;
    }
}
