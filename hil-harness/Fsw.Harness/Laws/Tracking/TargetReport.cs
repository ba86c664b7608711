using Fsw.Core.Formation.Tracking;
using Fsw.Core.Link;

namespace Fsw.Harness.Laws.Tracking;

/// <summary>The tracking law's words of a telemetry frame, in SI units.</summary>
internal readonly record struct TargetReport(TargetTrack Track, Vec3 PositionM, Vec3 VelocityMPerS, double SigmaM, double SigmaMPerS, double MassRatio)
{
    public static TargetReport Of(Telemetry telemetry)
    {
        var words = telemetry.LawWords;
        Vec3 Vector(int at) => new(words[at], words[at + 1], words[at + 2]);
        return new(
            (TargetTrack)words[TargetLayout.TrackWord],
            Vector(TargetLayout.PositionWord) / Frame.PerMetre,
            Vector(TargetLayout.VelocityWord) / Frame.PerMetrePerS,
            words[TargetLayout.PositionSigmaWord] / (double)Frame.PerMetre,
            words[TargetLayout.VelocitySigmaWord] / (double)Frame.PerMetrePerS,
            words[TargetLayout.MassWord] / (double)TargetLayout.PerMassRatio);
    }
}
