using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>Breaks a plant's jets, starves them, and pushes the vehicle about.</summary>
internal sealed class PlantFaults(IEnumerable<Fault> faults, IPlant plant)
{
    private readonly PlantFault[] _faults = [.. faults.OfType<PlantFault>()];
    private readonly JetBank? _jets = (plant as TablePlant)?.Jets;
    private double _appliedS = double.NegativeInfinity;

    /// <summary>Call before each period that the plant advances by.</summary>
    public void Apply()
    {
        if (_faults.Length == 0)
            return;

        var nowS = plant.State.TimeS;
        plant.SupplyFactor = 1;
        _jets?.Mend();
        foreach (var fault in _faults)
        {
            if (fault.IsActiveAt(nowS))
                Apply(fault, nowS, isNew: fault.StartS > _appliedS);
        }

        _appliedS = nowS;
    }

    private void Apply(PlantFault fault, double nowS, bool isNew)
    {
        switch (fault)
        {
            case DeadJet dead:
                _jets!.Jam(dead.Jet, opening: 0);
                break;
            case StuckJet stuck:
                _jets!.Jam(stuck.Jet, opening: 1);
                break;
            case WeakJet weak:
                _jets!.Weaken(weak.Jet, weak.Factor);
                break;
            case FallingPressure pressure:
                plant.SupplyFactor *= pressure.FactorAt(nowS);
                break;
            case Shove shove when isNew:
                plant.Displace(Vec3.Zero, shove.VelocityMPerS, 0, shove.TurnRateRadPerS);
                break;
            case Moved moved when isNew:
                plant.Displace(moved.OffsetM, Vec3.Zero, moved.TurnRad, 0);
                break;
        }
    }
}
