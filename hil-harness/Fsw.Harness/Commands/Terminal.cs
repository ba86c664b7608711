using System.Text.Json.Nodes;
using Fsw.Harness.Flights.Results;
using Spectre.Console;

namespace Fsw.Harness.Commands;

/// <summary>Results go to the output, all else to the error stream. No text given to it acts as markup or as a control code.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool OutputIsScreen = false, bool ErrorIsScreen = false)
{
    private const int PipedWidth = 400;

    /// <summary>Where an operator's commands come from, a line to each, unless they come from the keyboard.</summary>
    public TextReader? Input { get; init; }

    public bool InputIsKeyboard { get; init; }

    public void Line(string text = "") => Output.WriteLine(Printable(text));

    public void Note(string text) => Error.WriteLine(Printable(text));

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
            Note($"warning: {warning}");
    }

    /// <summary>Asks without showing what is typed. Null if nobody is there to answer.</summary>
    public string? AskSecret(string question, CancellationToken stop) => InputIsKeyboard && ErrorIsScreen
        ? new TextPrompt<string>(Markup.Escape(Printable(question))).Secret(mask: null).AllowEmpty().ShowAsync(ConsoleOn(Error, isScreen: true), stop).GetAwaiter().GetResult()
        : null;

    public void Json(JsonObject result) => Output.Write(JsonText.Of(result));

    public void Verdict(bool good, string word, string text)
    {
        ConsoleOn(Output, OutputIsScreen).Write(new Spectre.Console.Text(word, new Style(good ? Color.Green : Color.Red, decoration: Decoration.Bold)));
        Line($": {text}");
    }

    /// <param name="textColumns">This many are set left, and the rest right, as numbers.</param>
    public void Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows, int textColumns = 1)
    {
        var table = new Table().Border(TableBorder.Rounded);
        foreach (var (index, heading) in headings.Index())
            table.AddColumn(new TableColumn(Cell(heading)) { Alignment = index < textColumns ? Justify.Left : Justify.Right });
        foreach (var row in rows)
            table.AddRow(row.Select(Cell));
        ConsoleOn(Output, OutputIsScreen).Write(table);
    }

    /// <summary>Runs work that reports the fraction it has done. A bar shows that, on a screen only.</summary>
    public T WithProgress<T>(string title, Func<Action<double>, T> work)
    {
        if (!ErrorIsScreen)
            return work(_ => { });

        return ConsoleOn(Error, isScreen: true).Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                var task = context.AddTask(Markup.Escape(Printable(title)), maxValue: 1);

                // The bar keeps a history of its updates, so it is told of few.
                return work(fraction =>
                {
                    if (fraction - task.Value >= 0.002)
                        task.Value = fraction;
                });
            });
    }

    private static Spectre.Console.Text Cell(string text) => new(Printable(text));

    private static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    private static IAnsiConsole ConsoleOn(TextWriter writer, bool isScreen)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isScreen ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = isScreen ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Interactive = isScreen ? InteractionSupport.Yes : InteractionSupport.No,

            // These would turn colour on in a build server's piped output.
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!isScreen)
        {
            console.Profile.Width = PipedWidth;
            console.Profile.Capabilities.Unicode = false;
        }

        return console;
    }
}
