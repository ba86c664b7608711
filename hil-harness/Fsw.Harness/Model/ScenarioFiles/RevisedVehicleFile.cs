using System.Globalization;
using Fsw.Harness.Model.Scenarios;
using Fsw.Harness.Model.Toml;

namespace Fsw.Harness.Model.ScenarioFiles;

/// <summary>A vehicle's file with measured values put in. Every other key stays as it was, and the file always loads.</summary>
internal sealed class RevisedVehicleFile
{
    private readonly VehicleModel _given;
    private readonly Section _root;

    /// <param name="how">Follows the vehicle's name, as in "reference, fitted".</param>
    /// <exception cref="InputException">The file that <paramref name="given"/> was read from has gone or changed.</exception>
    public RevisedVehicleFile(VehicleModel given, string how)
    {
        var source = SourceText.Find(given.Source, folder: null, BuiltIns.Vehicles) ?? throw new InputException($"{given.Source}: the vehicle file has gone.");
        (_given, _root) = (VehicleFile.Load(source), TomlTree.Parse(source.Text, source.Name));
        if (!_given.Jets.SequenceEqual(given.Jets))
            throw new InputException($"{given.Source}: its jets have changed since it was read.");
        _root.Set("format", (double)FileFormat.Current);
        _root.Set("name", $"{given.Name}, {how}");
    }

    /// <returns>False, with nothing changed, if a vehicle file cannot hold the value. So for every method here.</returns>
    public bool TrySetThrust(int jet, double thrustN) => Try(root => SetThrust(JetOf(root, jet), thrustN));

    public bool TrySetJet(int index, JetModel jet) => Try(root =>
    {
        var section = JetOf(root, index);
        section.SetVector("position_m", jet.PositionM.Rounded(5), axes: 2);
        section.SetVector("direction", jet.Direction.Rounded(5), axes: 2);
        SetThrust(section, jet.ThrustN);
    });

    public bool TrySetDelay(double delayS) => Try(root => root.Open("valves").Set("delay_s", Math.Round(delayS, 4)));

    /// <param name="markers">The whole of them, not a correction. Without a latency, the file keeps its own.</param>
    public bool TrySetMarkers(Markers markers) => (markers == Markers.None && _root["markers"] is null) || Try(root =>
    {
        var section = root.Open("markers");
        section.SetVector("offset_m", markers.OffsetM.Rounded(4), axes: 2);
        section.Set("turn_deg", Math.Round(Math.IEEERemainder(double.RadiansToDegrees(markers.TurnRad), 360), 2) + 0);
        if (markers.LatencyS is { } latencyS)
            section.Set("latency_s", Math.Round(latencyS, 4));
    });

    /// <param name="comments">Lines for the top of the file.</param>
    public string Text(params IEnumerable<string> comments) =>
        string.Concat(comments.Select(line => $"# {string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter))}\n")) + TomlText.Of(_root);

    private static void SetThrust(Section jet, double thrustN) =>
        jet.Set("thrust_n", double.Parse(thrustN.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));

    private Section JetOf(Section root, int jet) => root.Children("jet", _given.Jets.Count)[jet];

    private bool Try(Action<Section> change)
    {
        var trial = TomlTree.Parse(TomlText.Of(_root), _given.Source);
        change(trial);
        try
        {
            VehicleFile.Parse(TomlText.Of(trial));
        }
        catch (InputException)
        {
            return false;
        }

        change(_root);
        return true;
    }
}
