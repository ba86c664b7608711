using System.CommandLine;
using System.Text.Json.Nodes;
using Fsw.Harness.Laws;
using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Commands;

internal sealed class ListCommand() : FswCommand("list", "List the built-in scenarios, vehicles and laws.", "fsw list")
{
    public override ExitStatus Execute(ParseResult arguments, Terminal terminal, CancellationToken stop)
    {
        if (arguments.GetValue(Json))
        {
            terminal.Json(new()
            {
                ["scenarios"] = Describe(BuiltIns.Scenarios),
                ["vehicles"] = Describe(BuiltIns.Vehicles),
                ["laws"] = new JsonArray([.. Catalogue.Laws.Select(kind => kind.Name)]),
            });
        }
        else
        {
            Print(terminal, "Scenario", BuiltIns.Scenarios);
            Print(terminal, "Vehicle", BuiltIns.Vehicles);
            terminal.Line($"Laws: {string.Join(", ", Catalogue.Laws.Select(kind => kind.Name))}");
        }

        return ExitStatus.Success;
    }

    private static JsonArray Describe(IEnumerable<BuiltIn> builtIns) =>
        new([.. builtIns.Select(builtIn => new JsonObject { ["name"] = builtIn.Name, ["description"] = builtIn.Description })]);

    private static void Print(Terminal terminal, string kind, IEnumerable<BuiltIn> builtIns) =>
        terminal.Table([kind, "Description"], builtIns.Select(builtIn => new[] { builtIn.Name, builtIn.Description }), textColumns: 2);
}
