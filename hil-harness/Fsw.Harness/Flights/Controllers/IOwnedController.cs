using Fsw.Harness.Flights.Scoring;
using Fsw.Harness.Ground.Controllers;

namespace Fsw.Harness.Flights.Controllers;

/// <summary>A user's controller, as whoever opened it sees it.</summary>
internal interface IOwnedController : IUserController, IDisposable
{
    /// <summary>Tells it that the flight is over, ends it, and adds to the result what shows only then.</summary>
    FlightResult Conclude(FlightResult result);
}
