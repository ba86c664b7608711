using System.Text.Json.Nodes;
using Fsw.Harness.Flights.Results;
using nietras.SeparatedValues;

namespace Fsw.Harness.Analysis.Identification.Output;

/// <summary>The folder that one fit's results go to. Whoever creates its CSV file owns it.</summary>
internal sealed class IdentifyFolder
{
    public const string SummaryName = "identify.json";
    public const string VehicleName = "fitted.toml";
    public const string MotionName = "held-out.csv";

    private static readonly (string Name, Func<Prediction, double> Value)[] Columns =
    [
        ("t_s", row => row.Measured.TimeS),
        ("window", row => row.Window),
        ("ahead_s", row => row.AheadS),
        .. PoseColumns("", row => row.Measured.Pose),
        .. PoseColumns("fitted_", row => row.Fitted),
        .. PoseColumns("given_", row => row.Given),
    ];

    private IdentifyFolder(string location)
    {
        Location = location;
        Directory.CreateDirectory(location);
        File.Open(Path.Combine(location, MotionName), FileMode.CreateNew).Dispose();
    }

    public string Location { get; }

    public string VehiclePath => Path.Combine(Location, VehicleName);

    public static IdentifyFolder NewUnder(string parent, string stem) => Folders.Next(parent, stem, MotionName, location => new IdentifyFolder(location));

    /// <param name="replace">Whether to remove an earlier fit. Other files always stay.</param>
    public static IdentifyFolder At(string location, bool replace)
    {
        if (File.Exists(location))
            throw new InputException($"{location} is a file. --out needs a folder.");
        Folders.Clear(new[] { SummaryName, VehicleName, MotionName, Folders.ReportName }.Select(name => Path.Combine(location, name)), replace);
        return new(location);
    }

    /// <summary>The summary goes last, so a folder that has one is whole.</summary>
    public void Write(JsonObject summary, string vehicleToml, HeldOut heldOut)
    {
        using (var writer = Sep.New(',').Writer().To(new StreamWriter(Path.Combine(Location, MotionName)) { NewLine = "\n" }, leaveOpen: false))
        {
            writer.Header.Add([.. Columns.Select(column => column.Name)]);
            foreach (var prediction in heldOut.Predictions)
            {
                using var row = writer.NewRow();
                for (var i = 0; i < Columns.Length; i++)
                    row[i].Set($"{Columns[i].Value(prediction):0.######}");
            }
        }

        File.WriteAllText(VehiclePath, vehicleToml);
        File.WriteAllText(Path.Combine(Location, SummaryName), JsonText.Of(summary));
    }

    private static (string, Func<Prediction, double>)[] PoseColumns(string prefix, Func<Prediction, Vec3> pose) =>
        [($"{prefix}x_m", row => pose(row).X), ($"{prefix}y_m", row => pose(row).Y), ($"{prefix}heading_rad", row => pose(row).Z)];
}
