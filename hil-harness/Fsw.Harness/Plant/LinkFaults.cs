using Fsw.Harness.Model.Scenarios;

namespace Fsw.Harness.Plant;

/// <summary>The radio between the ground and one vehicle.</summary>
internal sealed class LinkFaults(IEnumerable<Fault> faults)
{
    private readonly Silence[] _silences = [.. faults.OfType<Silence>()];

    /// <summary>Whether frames get through, in either direction.</summary>
    public bool IsUpAt(double timeS)
    {
        foreach (var silence in _silences)
        {
            if (silence.IsActiveAt(timeS))
                return false;
        }

        return true;
    }
}
