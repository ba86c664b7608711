using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Live.Link;
using Fsw.Harness.Live.Network;
using Fsw.Harness.Model.Samples;
using Fsw.Harness.Plant;

namespace Fsw.Harness.Live.Station;

/// <summary>Where a live flight's vehicles are: in the plant model, or on a real table. Times are on the ground's clock.</summary>
internal interface ILiveWorld
{
    /// <summary>What it needs to hear besides the boards' reports.</summary>
    IEnumerable<string> Topics { get; }

    /// <summary>The flight's time zero, once that is known.</summary>
    long? ZeroUs { get; }

    /// <summary>When it stops trying to arm the vehicles by itself. Null while that is not known, and where the operator arms them.</summary>
    long? ArmsUntilUs => null;

    /// <summary>Null unless the vehicles are simulated.</summary>
    IReadOnlyList<SimulatedVehicle>? Bodies => null;

    /// <summary>How the connection to its tracker stands, in words for the operator. Null if there is nothing to say.</summary>
    string? TrackerState => null;

    /// <summary>Null if an order to arm goes straight to the boards.</summary>
    CheckedArming? Arming => null;

    /// <summary>Whether a board's enable line may rise.</summary>
    bool MayEnable(int vehicle);

    /// <summary>Whether messages get through between the ground and a board.</summary>
    bool IsInReach(int vehicle, long nowUs);

    void Hear(Message message, long arrivalUs);

    /// <summary>Takes in what has come by other ways than the broker.</summary>
    void Listen()
    {
    }

    /// <summary>A board has reported a new cycle.</summary>
    void Reported(int vehicle, BoardSession board);

    /// <summary>Called once a period. It scores the flight up to now, and returns how many cycles have been scored.</summary>
    int Advance(long nowUs, IReadOnlyList<BoardSession> boards, Scoreboard scoreboard);

    /// <summary>The poses that are new in this period, with their times of capture.</summary>
    IEnumerable<TrueState> Poses(int vehicle, long nowUs);

    /// <summary>What speaks against arming a vehicle whose board is ready; null if nothing does.</summary>
    string? Objection(int vehicle, IReadOnlyList<BoardSession> boards, long nowUs);
}
