namespace Fsw.Harness.Flights.Campaigns;

/// <summary>How the runs that had one kind of hazard ended.</summary>
internal sealed record HazardTally(int Runs = 0, int Contacts = 0, int OffTable = 0, int Arrivals = 0, int Failed = 0)
{
    public HazardTally With(RunRow row) => new(Runs + 1, Contacts + (row.Contact ? 1 : 0), OffTable + (row.OffTable ? 1 : 0), Arrivals + (row.Arrived ? 1 : 0), Failed + (row.Passed ? 0 : 1));
}
