using Fsw.Harness.Flights.Runs;
using Fsw.Harness.Laws;

namespace Fsw.Harness.Tests.Flights.Forecasts;

[TestClass]
public sealed class FalseDrifterTests
{
    [TestMethod]
    public void WeakVehiclesThatBrakeHardAreNotTakenForDrifters() => Assert.IsTrue(Simulation.Fly(ScenarioFile.Parse("""
        duration_s = 406
        rate_hz = 5
        seed = 1607655456
        end_after_hold_s = 15
        world = { kind = "table", size_m = [6, 6], tilt_rad = [0.000413976, -8.1294e-05] }
        sensing = { position_noise_m = 0.0005, heading_noise_deg = 0.1, latency_s = 0.1479 }
        obstacle = [{ position_m = [-2.5252, 0.1901], radius_m = 0.593906 }, { position_m = [-0.7103, 1.9353], radius_m = 0.887146 }]
        [[vehicle]]
        model = "spot"
        start_m = [2.1317, -0.6964]
        goal_m = [0.6059, 2.5012]
        heading_deg = -176.33
        thrust_error = -0.0219
        mass_error = 0.0653
        jet_thrust_error = [-0.0332, -0.0284, -0.0432, -0.0157, -0.0352, 0.0097, -0.0365, 0.0122]
        start_velocity_m_s = [0.072724, 0.072724]
        start_heading_deg = -176.33
        fault = [{ kind = "gaps", rate_per_s = 0.1, longest_s = 0.3, t_s = 0 }]
        [[vehicle]]
        model = "spot"
        start_m = [-0.7591, -2.4472]
        goal_m = [0.761, 0.4]
        heading_deg = 16.5173
        thrust_error = 0.1212
        mass_error = -0.0364
        jet_thrust_error = [0.043, 0.0397, -0.0331, 0.0152, 0.038, -0.0175, 0.0155, -0.0099]
        start_velocity_m_s = [-0.120573, 0.180051]
        start_heading_deg = 16.5173
        fault = [{ kind = "gaps", rate_per_s = 0.1, longest_s = 0.3, t_s = 0 }]
        [[vehicle]]
        model = "spot"
        start_m = [-1.1801, 0.1811]
        goal_m = [0.3733, 1.0475]
        heading_deg = -1.0784
        thrust_error = 0.2027
        mass_error = -0.0998
        jet_thrust_error = [0.0424, 0.0321, -0.035, 0.0304, -0.036, 0.0425, 0.0329, -0.0311]
        start_velocity_m_s = [0.230121, 0]
        start_heading_deg = -1.0784
        fault = [{ kind = "gaps", rate_per_s = 0.1, longest_s = 0.3, t_s = 0 }]
        """)).Passed);
}
