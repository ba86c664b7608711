using Fsw.Harness.Model.Samples;

namespace Fsw.Harness.Laws.Seam;

/// <summary>One flight of a formation law: what the ground sends for it, and how it is judged.</summary>
internal abstract class FormationFlight(FormationGround ground) : IColumnSource
{
    public FormationGround Ground => ground;

    /// <summary>Adds the law's frames that a vehicle is due in a cycle. It is called for each vehicle in turn, from before time zero.</summary>
    public virtual void AddFrames(int vehicle, long cycle, long nowUs, List<byte[]> frames)
    {
    }

    /// <summary>Where a vehicle should be, given every vehicle's state at one time. Errors and arrival are measured from it.</summary>
    public abstract Vec3 GoalM(int vehicle, IReadOnlyList<TrueState> states);

    /// <summary>For each vehicle in turn at each cycle from time zero, before its row is written.</summary>
    public virtual void Sampled(in Sample sample, IReadOnlyList<TrueState> states)
    {
    }

    /// <summary>Added to a vehicle's CSV file.</summary>
    public virtual IEnumerable<CsvColumn> Columns(int vehicle) => [];

    /// <summary>For the summary, at the end.</summary>
    public virtual IEnumerable<FormationFigure> Figures() => [];

    /// <summary>What went amiss on the way, though the flight may pass.</summary>
    public virtual IEnumerable<string> Warnings() => [];
}
