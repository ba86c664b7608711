namespace Fsw.Harness.Flights.Results;

/// <summary>How a vehicle is drawn, by its place in the scenario, in every figure and page.</summary>
internal static class Palette
{
    /// <summary>For what belongs to no vehicle.</summary>
    public const string Neutral = "#777777";

    /// <summary>Okabe and Ito's colours for colour-blind readers, less the yellow, which is lost on white.</summary>
    private static readonly string[] Colours = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000"];

    private static readonly string[] Dashes = ["", "8 4", "2 3", "10 3 2 3", "14 6"];

    private static readonly string[] Markers = ["circle", "square", "triangle-up", "diamond", "cross", "triangle-down", "star"];

    /// <summary>By Plotly's name. It tells vehicles apart where the colour is their flight's.</summary>
    public static string Marker(int vehicle) => Markers[vehicle % Markers.Length];

    public static string Colour(int vehicle) => Colours[vehicle % Colours.Length];

    /// <summary>An SVG dash array, empty for a solid line. It tells apart vehicles that share a colour.</summary>
    public static string Dash(int vehicle) => Pattern(vehicle / Colours.Length);

    /// <summary>The dash arrays in turn, for lines that differ by something other than their vehicle.</summary>
    public static string Pattern(int index) => Dashes[index % Dashes.Length];
}
