namespace Fsw.Core.Link;

/// <summary>What a command frame asks for. The numbers are those in the frame.</summary>
internal enum Order
{
    Arm = 1,
    Disarm = 2,
    Abort = 3,
    ClearAbort = 4,
    Hold = 5,
    Resume = 6,
    JetCheck = 7,

    /// <summary>Its frame goes on with an open time for each jet.</summary>
    Burst = 8,
}
