namespace Fsw.Tests.Safety;

[TestClass]
public class ModeTests
{
    private static readonly Order[] Orders = { Order.Arm, Order.Disarm, Order.Abort, Order.ClearAbort, Order.Hold, Order.Resume, Order.JetCheck };

    // In these rows, an order that is refused and counted.
    private const Mode No = (Mode)(-1);

    [TestMethod]
    public void ItBootsDisarmedAndFiresNothingUntilArmed()
    {
        var rig = new Rig(Trial.Table(goalXM: 1));
        Check.InMode(Mode.Unconfigured, rig.Step());
        Check.Closed(rig);
        rig.Configured();
        for (int i = 0; i < 30; i++)
        {
            Check.InMode(Mode.Disarmed, rig.Run(1));
            Check.Closed(rig);
        }

        Check.Near(0, rig.Position[0], 0, "x before arming");
        Check.Between(0.005, 1, rig.Arm().Run(20).Position[0], "x after arming");
    }

    [TestMethod]
    public void OrdersWhileDisarmed() => AssertOrders(Mode.Disarmed, new[] { Mode.Flying, Mode.Disarmed, Mode.Aborted, No, No, No, Mode.JetCheck });

    [TestMethod]
    public void OrdersWhileFlying() => AssertOrders(Mode.Flying, new[] { No, Mode.Disarmed, Mode.Aborted, No, Mode.Holding, Mode.Flying, No });

    [TestMethod]
    public void OrdersWhileHolding() => AssertOrders(Mode.Holding, new[] { No, Mode.Disarmed, Mode.Aborted, No, Mode.Holding, Mode.Flying, No });

    [TestMethod]
    public void OrdersWhileBraking() => AssertOrders(Mode.Braking, new[] { No, Mode.Disarmed, Mode.Aborted, No, Mode.Braking, Mode.Braking, No });

    [TestMethod]
    public void OrdersWhileAborted() => AssertOrders(Mode.Aborted, new[] { No, No, Mode.Aborted, Mode.Disarmed, No, No, No });

    [TestMethod]
    public void OrdersDuringAJetCheck() => AssertOrders(Mode.JetCheck, new[] { No, Mode.Disarmed, Mode.Aborted, No, No, No, No });

    [TestMethod]
    public void AnAbortClosesEverythingInItsCycleAndLatches()
    {
        foreach (Configuration configuration in new[] { Trial.Table(), Build.Orbit() })
        {
            Trial trial = new Trial(configuration, x: 1).Run(10);
            Check.Between(-1, -1e-3, trial.Rig.Velocity[0], "speed that thrust gave");
            trial.Send(trial.Uplink.Abort(trial.NowUs)).Expect(Mode.Aborted);
            for (int i = 0; i < 10; i++)
                Assert.IsTrue(trial.Send(trial.Uplink.Arm(trial.NowUs, Rig.BootId)).Expect(Mode.Aborted).Shows(Status.AbortOrdered));

            trial.Rig.Ready();
            trial.Expect(Mode.Aborted).Send(trial.Uplink.ClearAbort(trial.NowUs)).Run(3).Expect(Mode.Disarmed);
            Assert.IsFalse(trial.Shows(Status.AbortOrdered));
        }
    }

    [TestMethod]
    public void AnExceptionInACycleClosesTheValvesAndLatches()
    {
        Trial trial = new Trial(Trial.Table(), x: 1).Run(5).Expect(Mode.Flying);
        Rig rig = trial.Rig;

        // A caller's mistake that no frame can cause: a count with no array.
        rig.Computer.Step(rig.NowUs, null, 1);
        Assert.IsTrue(rig.Telemetry.Read(rig.Computer.Telemetry));
        Assert.IsTrue(trial.Expect(Mode.Aborted).Shows(Status.SoftwareFault));

        Assert.IsTrue(trial.Run(12).Send(trial.Uplink.Arm(trial.NowUs, Rig.BootId)).Expect(Mode.Aborted).Shows(Status.SoftwareFault));
        Assert.IsFalse(trial.Send(trial.Uplink.ClearAbort(trial.NowUs)).Expect(Mode.Disarmed).Shows(Status.SoftwareFault));
        trial.Run(12).Send(trial.Uplink.Arm(trial.NowUs, Rig.BootId)).Expect(Mode.Flying);
    }

    [TestMethod]
    public void AHoldStopsAndStaysUntilResumed()
    {
        Trial trial = Trial.Cruising();
        trial.Send(trial.Uplink.Hold(trial.NowUs)).Run(80).Expect(Mode.Holding).ExpectAtRest();
        Assert.IsTrue(trial.Shows(Status.HoldOrdered));

        // Left alone, this tilt would carry it 0.2 m.
        double xM = trial.Rig.Position[0];
        trial.Rig.Disturbance[1] = 2e-3;
        trial.Run(150).ExpectAt(xM, 0, 0.015);

        Assert.IsFalse(trial.Send(trial.Uplink.Resume(trial.NowUs)).Run(50).Expect(Mode.Flying).Shows(Status.HoldOrdered));
        Check.Between(xM + 0.1, 20, trial.Rig.Position[0], "x after resuming");
    }

    [TestMethod]
    public void ArmingAgainForgetsAHold()
    {
        Trial trial = In(Mode.Holding);
        trial.Send(trial.Uplink.Disarm(trial.NowUs)).Send(trial.Uplink.Arm(trial.NowUs, Rig.BootId)).Run(2).Expect(Mode.Flying);
    }

    [TestMethod]
    public void AJetCheckPulsesEachValveAloneAndDisarms()
    {
        Rig rig = new Rig(Trial.Table()).Configured();
        rig.Step(rig.Uplink.JetCheck(rig.NowUs, Rig.BootId));
        var openCycles = new int[Limits.Jets];
        int cycles = 0;
        for (; rig.Computer.Mode == Mode.JetCheck && cycles < 200; cycles++, rig.Step())
        {
            for (int jet = 0; jet < Limits.Jets; jet++)
            {
                if (rig.Computer.Outputs.ValveOnTimeUs[jet] == 0)
                    continue;
                Assert.AreEqual(cycles / 15, jet, "the valve whose turn it is");
                openCycles[jet]++;
            }
        }

        Assert.AreEqual(8 * 15, cycles);
        for (int jet = 0; jet < 8; jet++)
            Assert.AreEqual(3, openCycles[jet], "cycles open");
        Check.InMode(Mode.Disarmed, rig);
        Check.Closed(rig);
    }

    [TestMethod]
    public void ABurstIsFiredExactlyAndTheCheckEndsWhenNoMoreCome()
    {
        Configuration configuration = Trial.Table();
        Rig rig = new Rig(configuration).Configured();
        int mostUs = configuration.Table.MaxPulseUs, leastUs = configuration.Table.MinPulseUs;
        int[] wantedUs = { 0, leastUs, mostUs, 2 * mostUs + leastUs, 0, 0, 3 * mostUs, 0 }, firedUs = new int[8];
        rig.Step(rig.Uplink.Burst(rig.NowUs, Rig.BootId, wantedUs));
        int cycles = 0;
        for (; rig.Computer.Mode == Mode.JetCheck && cycles < 200; cycles++, rig.Step())
        {
            for (int jet = 0; jet < 8; jet++)
            {
                int leftUs = wantedUs[jet] - firedUs[jet];
                Assert.AreEqual(leftUs < mostUs ? leftUs : mostUs, rig.Computer.Outputs.ValveOnTimeUs[jet], "open time");
                firedUs[jet] += rig.Computer.Outputs.ValveOnTimeUs[jet];
            }
        }

        Assert.AreEqual(30, cycles);
        Check.InMode(Mode.Disarmed, rig);
        Check.Closed(rig);
    }

    [TestMethod]
    public void ABurstNeedsThisBootATimeInRangeForEachJetAndAVehicleThatIsNotFlying()
    {
        int[] sound = { 100_000, 0, 0, 0, 0, 0, 0, 0 };
        Rig rig = new Rig(Trial.Table()).Configured();
        rig.Step(rig.Uplink.Burst(rig.NowUs, Rig.BootId + 1, sound));
        rig.Step(rig.Uplink.Burst(rig.NowUs, Rig.BootId, new[] { 100_000 }));
        rig.Step(rig.Uplink.Burst(rig.NowUs, Rig.BootId, new[] { 100_000, 0, 0, 0, 0, 0, 0, -1 }));
        rig.Step(rig.Uplink.Burst(rig.NowUs, Rig.BootId, new[] { Limits.BurstUs + 1, 0, 0, 0, 0, 0, 0, 0 }));
        Check.Counted(rig, refused: 4);
        Check.InMode(Mode.Disarmed, rig);
        Check.Closed(rig);

        foreach (Mode mode in new[] { Mode.Flying, Mode.Holding, Mode.Braking, Mode.Aborted, Mode.JetCheck })
        {
            Trial trial = In(mode);
            trial.Step(trial.Uplink.Burst(trial.NowUs, Rig.BootId, sound));
            Check.Counted(trial.Expect(mode).Rig, refused: 1);
        }
    }

    [TestMethod]
    public void AJetCheckNeedsThisBootAndJets()
    {
        Rig table = new Rig(Trial.Table()).Configured(), orbit = new Rig(Build.Orbit()).Configured();
        table.Step(table.Uplink.JetCheck(table.NowUs, Rig.BootId + 1));
        orbit.Step(orbit.Uplink.JetCheck(orbit.NowUs, Rig.BootId));
        foreach (Rig rig in new[] { table, orbit })
        {
            Check.Counted(rig, refused: 1);
            Check.Closed(rig);
        }
    }

    [TestMethod]
    public void NoConfigurationIsTakenWhileValvesMayOpen()
    {
        foreach (Mode mode in new[] { Mode.Flying, Mode.Holding, Mode.Braking, Mode.JetCheck })
        {
            Trial trial = In(mode);
            byte[][] frames = trial.Uplink.Configure(Build.Orbit());
            Assert.IsFalse(trial.Step(frames).Expect(mode).Shows(Status.InOrbit));
            Check.Counted(trial.Rig, refused: frames.Length);
        }
    }

    /// <param name="from">The mode in which each order is given.</param>
    /// <param name="expected">The mode after each of <see cref="Orders"/>.</param>
    private static void AssertOrders(Mode from, Mode[] expected)
    {
        for (int i = 0; i < Orders.Length; i++)
        {
            Trial trial = In(from);
            trial.Step(Frames.With(trial.Uplink.Arm(trial.NowUs, Rig.BootId), CommandLayout.Order, (int)Orders[i]));
            trial.Expect(expected[i] == No ? from : expected[i]);
            Check.Counted(trial.Rig, refused: expected[i] == No ? 1 : 0);
        }
    }

    private static Trial In(Mode mode)
    {
        var trial = new Trial(Trial.Table(goalXM: 1));
        if (mode is Mode.Disarmed or Mode.JetCheck)
            trial.Send(trial.Uplink.Disarm(trial.NowUs));
        if (mode == Mode.JetCheck)
            trial.Send(trial.Uplink.JetCheck(trial.NowUs, Rig.BootId));
        if (mode == Mode.Holding)
            trial.Send(trial.Uplink.Hold(trial.NowUs));
        if (mode == Mode.Aborted)
            trial.Send(trial.Uplink.Abort(trial.NowUs));
        if (mode == Mode.Braking)
            trial.RunBlind(6);
        return trial.Expect(mode);
    }
}
