using Fsw.Harness.Laws.Halo;
using Fsw.Harness.Laws.Halo.Dynamics;
using Fsw.Harness.Laws.Halo.Planning;
using MathNet.Numerics.LinearAlgebra;

namespace Fsw.Harness.Tests.Laws.Halo;

[TestClass]
public sealed class SolverTests
{
    private static readonly HaloWorld World = new(278_132, 0, ThreeBody.SunEarthMassRatio);

    [TestMethod]
    [DataRow(10, 1, 1)]
    [DataRow(100, 0, 3)]
    [DataRow(0, 0.3, 2)]
    public void TheLinearCaseMatchesRiccati(double terminal, double state, double control)
    {
        var problem = Resize(1) with { IsLinear = true, Weights = new(terminal, state, control) };
        var plan = new PlanSolver().Solve(problem);

        Assert.AreEqual(1, plan.Iterations);
        Assert.IsLessThan(1e-7, Error(plan, TextbookOf(problem).Riccati(problem.Start)));
    }

    [TestMethod]
    [DataRow(1000)]
    [DataRow(100_000)]
    public void TheNonlinearCaseMatchesShooting(double sizeKm)
    {
        var problem = Resize(sizeKm);
        var (plan, textbook) = (new PlanSolver().Solve(problem), TextbookOf(problem));

        Assert.IsLessThan(1e-7, Error(plan, textbook.Shoot(problem.Start)));
        Assert.IsGreaterThan(1e-6, Error(plan, textbook.Riccati(problem.Start)), "The nonlinearity is too small to test.");
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void ItConvergesAtTwiceTheNumberOfGaussPoints(int points)
    {
        var problem = Resize(100_000) with { EndDay = 2 };
        var exact = TextbookOf(problem).Shoot(problem.Start);
        double ErrorWith(int intervals) => Error(new PlanSolver(intervals) { Basis = new(points) }.Solve(problem), exact);

        Assert.AreEqual(2 * points, Math.Log2(ErrorWith(4) / ErrorWith(8)), 0.2);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void TheSystemIsSymmetricAndTheStepSymplectic(int points)
    {
        var (element, unknowns) = RandomElement(points);
        var hessian = element.Hessian(unknowns);
        Assert.IsLessThan(1e-15, (hessian - hessian.Transpose()).InfinityNorm());

        // The gradient is λ at the first state, −λ at the last and zero between. Solve that for all but the first state and costate.
        var size = hessian.RowCount;
        var (left, right) = (CreateMatrix.Dense<double>(size, size), CreateMatrix.Dense<double>(size, 12));
        left.SetSubMatrix(0, 0, hessian.SubMatrix(0, size, 6, size - 6));
        left.SetSubMatrix(size - 6, size - 6, CreateMatrix.DenseIdentity<double>(6));
        right.SetSubMatrix(0, 0, -hessian.SubMatrix(0, size, 0, 6));
        right.SetSubMatrix(0, 6, CreateMatrix.DenseIdentity<double>(6));
        var step = left.Solve(right).SubMatrix(size - 12, 12, 0, 12);

        var form = CreateMatrix.Dense<double>(12, 12, (row, column) => column == row + 6 ? 1 : row == column + 6 ? -1 : 0);
        var defect = (step.Transpose() * form * step - form).InfinityNorm();
        Assert.IsLessThan(1e-12, defect);
        Assert.AreEqual(0.5, step[0, 3], 0.05, "Half a day moves a craft by about half its velocity.");
    }

    [TestMethod]
    public void TheHessianIsTheGradientsDerivative()
    {
        var (element, unknowns) = RandomElement(3);
        var (hessian, random) = (element.Hessian(unknowns), new SeededRandom(9, 3));
        Motion[] move = [.. unknowns.Select(_ => new Motion(random.InBall(planar: false), random.InBall(planar: false)))];
        static Vector<double> Flat(Motion[] blocks) => CreateVector.Dense([.. blocks.SelectMany(block => Textbook.Of(block))]);
        Vector<double> GradientAt(double along) => Flat(element.Gradient([.. unknowns.Zip(move, (at, by) => at.Plus(by, along))]));

        Assert.IsLessThan(1e-9, ((GradientAt(10) - GradientAt(-10)) / 20 - hessian * Flat(move)).InfinityNorm());
    }

    [TestMethod]
    public void FromAKilometreToAHundredThousandItTakesAtMostTwoIterations()
    {
        var random = new SeededRandom(9, 4);
        for (var i = 0; i < 120; i++)
        {
            var (sizeKm, day) = (Math.Pow(10, i % 6), random.Uniform(0, 180));
            Vec3 Place() => sizeKm * random.Direction(planar: false);
            var plan = new PlanSolver(MaxIterations: 2).Solve(new(World.Field(), IsLinear: false, new(), Place(), new(Place(), 0.1 * Place()), day, day + 5));
            Assert.IsNotNull(plan, $"{sizeKm} km on day {day}");
        }
    }

    [TestMethod]
    [DataRow(1, 1)]
    [DataRow(100_000, 2)]
    public void AWarmStartReachesTheSamePlanAndSavesAnIterationWhenSmall(double sizeKm, int iterations)
    {
        var first = new PlanSolver().Solve(Resize(sizeKm));
        var next = Resize(sizeKm) with { Start = first.StateAt(0.1), StartDay = 0.1, EndDay = 5.1 };
        var (cold, warm) = (new PlanSolver().Solve(next), new PlanSolver().Solve(next, first));

        Assert.AreEqual((2, iterations), (cold.Iterations, warm.Iterations));
        Assert.IsLessThan(1e-9 * sizeKm, (cold.StateAt(2).Position - warm.StateAt(2).Position).Length);
    }

    [TestMethod]
    public void ThePlannerStartsFromItsLastGoodPlan()
    {
        var problem = Resize(1);
        var planner = new RecedingHorizon(problem.FieldAt, problem.GoalKm, problem.Weights, horizonDays: 5, new());
        var first = planner.Replan(0, problem.Start);

        Assert.IsNull(planner.Replan(0.05, new(new(double.NaN, 0), Vec3.Zero)));
        Assert.AreEqual((2, 1), (first.Iterations, planner.Replan(0.1, first.StateAt(0.1)).Iterations));
    }

    [TestMethod]
    public void ThePlansThrustFliesThePlan()
    {
        var problem = Resize(100_000);
        var (plan, state) = (new PlanSolver().Solve(problem), problem.Start);
        for (var step = 0; step < 500; step++)
            state = state.Step(step * 0.01, 0.01, (day, now) => problem.FieldAt(day).Acceleration(now) + plan.ThrustAt(Math.Min(day, 5)));

        Assert.IsLessThan(0.1, (state.Position - plan.StateAt(5).Position).Length);
        Assert.IsLessThan(1e-6, (plan.StateAt(6).Position - plan.StateAt(5).Position).Length);
        Assert.AreEqual(Vec3.Zero, plan.StateAt(6).Velocity);
        Assert.AreEqual(-problem.FieldAt(6).Acceleration(plan.StateAt(6)), plan.ThrustAt(6));
    }

    [TestMethod]
    public void WithoutConvergenceThereIsNoPlan()
    {
        Assert.IsNull(new PlanSolver(MaxIterations: 1).Solve(Resize(100_000)));
        Assert.IsNull(new PlanSolver().Solve(Resize(1) with { Start = new(new(double.NaN, 0), Vec3.Zero) }));
        Assert.AreEqual(0, new PlanSolver().Solve(Resize(0)).Iterations);
    }

    private static ControlProblem Resize(double sizeKm) =>
        new(World.Field(), IsLinear: false, new(), sizeKm * new Vec3(1.2, -0.8, 1.4), new(sizeKm * new Vec3(0.6, -0.4, 0.7), sizeKm * new Vec3(0.1, 0.2, 0)), 0, 5);

    private static Textbook TextbookOf(ControlProblem problem) => new(World.Orbit, problem.Weights, problem.GoalKm, problem.EndDay);

    private static double Error(OptimalPlan plan, Vector<double> exact) => (Textbook.Of(plan.CostateAt(0)) - exact).L2Norm() / exact.L2Norm();

    private static (ActionInterval Interval, Motion[] Unknowns) RandomElement(int points)
    {
        var random = new SeededRandom(9, 2);
        return (new(Resize(100_000), new(points), 3, 0.5), [.. Enumerable.Range(0, 2 * points + 1).Select(_ => new Motion(1e5 * random.InBall(planar: false), 1e5 * random.InBall(planar: false)))]);
    }
}
