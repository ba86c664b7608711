using Fsw.Core.Control;

namespace Fsw.Tests.Formation;

[TestClass]
public class PursuitTests
{
    private const float GainPerS = 0.01f, ResponsePerS = 0.5f, NormalRadPerS = 0.1f;

    [TestMethod]
    public void TheLinearLawFliesAtItsQuarryWithinThePlane()
    {
        TranslationLaw law = Build.LawAfter(1, Pursuing(Law.PursuitLinear, 3, -4, 50));

        Check.Near(new[] { -0.03, 0.04, 0 }, law.SurfaceMPerS, 1e-7, "velocity error");
        Check.Near(new[] { 0.015, -0.02, 0 }, law.CommandMPerS2, 1e-7, "command");
    }

    [TestMethod]
    public void TheSpeedIsLimited() =>
        Check.Near(new[] { -0.12, 0.16, 0 }, Build.LawAfter(1, Pursuing(Law.PursuitLinear, 300, -400, 0)).SurfaceMPerS, 1e-6, "velocity error");

    [TestMethod]
    public void ASpringPullsItToThePlane() =>
        Check.Near(NormalRadPerS * NormalRadPerS * 2, Build.LawAfter(1, Pursuing(Law.PursuitLinear, 0, 0, 0, planeM: 2)).CommandMPerS2.Z, 1e-8, "normal command");

    [TestMethod]
    public void OnTheRingItRests() => Check.Zero(Build.LawAfter(3, Pursuing(Law.PursuitNonlinear, 1.5f, 0, 0, chordM: 1.5f)).CommandMPerS2, "command");

    [TestMethod]
    public void TheNonlinearCourseSettlesOffTheBearingByTheBiasOverTheGain()
    {
        double courseRad = 2.5 - 0.2 / 1;
        Configuration configuration = Pursuing(Law.PursuitNonlinear, (float)(5 * Series.Cos(2.5)), (float)(5 * Series.Sin(2.5)), 0);

        Check.Near(new[] { -0.05 * Series.Cos(courseRad), -0.05 * Series.Sin(courseRad), 0 }, Build.LawAfter(30, configuration).SurfaceMPerS, 1e-6, "velocity error");
    }

    [TestMethod]
    public void WithoutItsQuarryItHoldsStill()
    {
        Configuration configuration = Pursuing(Law.PursuitNonlinear, 3, 4, 0);
        configuration.Bodies = new BodySettings[0];

        Check.Zero(Build.LawAfter(2, configuration).CommandMPerS2, "command");
    }

    private static Configuration Pursuing(Law law, float xM, float yM, float zM, float planeM = 0, float chordM = 0)
    {
        Configuration configuration = Build.Orbit();
        configuration.Law = law;
        configuration.Bodies = new[] { Build.Body(xM, yM, zM, 0.1f) };
        configuration.LawValues = new[] { 0, GainPerS, ResponsePerS, NormalRadPerS, 1, 0, 0, 0, 1, 0, 0, 0, 1, planeM, chordM, 0, 1, -0.2f };
        return configuration;
    }
}
