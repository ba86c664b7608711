namespace Fsw.Board.Link;

/// <summary>Measures how busy the processor is and how old the frames are when they are used, each as a mean over about eight cycles.</summary>
internal sealed class LoadMeter
{
    private const int SmoothingShift = 3;
    private const int MaxSampleUs = 10_000_000;

    private readonly Mailbox mailbox;
    private int busyUs, networkUs;

    public LoadMeter(Mailbox mailbox) => this.mailbox = mailbox;

    public void Restart() => busyUs = mailbox.UplinkLagUs = 0;

    /// <param name="frameAgeUs">Negative if the cycle had no frame to tell by.</param>
    public void Add(int cycleUs, int frameAgeUs)
    {
        Mailbox shared = mailbox;
        int totalUs = shared.BrokerBusyUs + shared.DatagramBusyUs + shared.SenderBusyUs, periodUs = shared.PeriodUs;
        busyUs = Blend(busyUs, cycleUs + (totalUs - networkUs));
        networkUs = totalUs;
        if (periodUs > 0)
            shared.LoadPercent = busyUs * 100 / periodUs;
        if (frameAgeUs >= 0)
            shared.UplinkLagUs = Blend(shared.UplinkLagUs, frameAgeUs);
    }

    private static int Blend(int meanUs, int sampleUs) => meanUs + ((sampleUs is < 0 or > MaxSampleUs ? MaxSampleUs : sampleUs) - meanUs >> SmoothingShift);
}
