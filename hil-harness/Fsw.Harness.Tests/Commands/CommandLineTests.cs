using Fsw.Harness.Commands;
using Fsw.Harness.Flights.Controllers;
using Fsw.Harness.Model.ScenarioFiles;

namespace Fsw.Harness.Tests.Commands;

[TestClass]
public sealed class CommandLineTests
{
    [TestMethod]
    public void EveryCommandHasHelpWithExamplesThatParse()
    {
        foreach (var command in CommandLine.Commands())
        {
            var help = Tool.Call(command.Name, "--help");
            Assert.AreEqual((0, ""), (help.Status, help.Error));
            Assert.Contains("--json", help.Output);
            Assert.AreEqual(help, Tool.Call("help", command.Name));
            Assert.Contains(command.Examples[0], Tool.Call().Output);
            foreach (var example in command.Examples)
            {
                Assert.Contains(example, help.Output);
                Assert.IsEmpty(command.Parse(CommandWords.Split(example)[2..]).Errors, example);
            }
        }
    }

    [TestMethod]
    [DataRow("rnu table", "Did you mean 'run'?")]
    [DataRow("help rnu", "Did you mean 'run'?")]
    [DataRow("rnu --help", "Did you mean 'run'?")]
    [DataRow("--verison", "Did you mean '--version'?")]
    [DataRow("identify flown --model mine.toml --vales v.csv", "There is no option '--vales'. Did you mean '--valves'?")]
    [DataRow("run table --quiet", "There is no option '--quiet'. Choose from: --json, --out")]
    [DataRow("run", "SCENARIO")]
    [DataRow("run tabel", "Did you mean 'table'?")]
    [DataRow("run table --sed 3", "There is no option '--sed'. Did you mean '--seed'?")]
    [DataRow("campaign table --run=3", "Did you mean '--runs'?")]
    [DataRow("run table --seed -1", "--seed must be a whole number")]
    [DataRow("run table --seed 1.5", "--seed must be a whole number")]
    [DataRow("run table --law pid", "There is no law 'pid'")]
    [DataRow("run table --out --json", "--out needs a value")]
    [DataRow("run table --out ", "empty")]
    [DataRow("init table --froce", "There is no option '--froce'")]
    [DataRow("init nothing", "no built-in")]
    [DataRow("replay absent.log", "no such file")]
    public void BadUsageIsStatusTwo(string line, string cause) => Tool.Call(line.Split(' ')).AssertRefused(cause);

    [TestMethod]
    public void WhatListNamesInitWritesAndCheckAccepts()
    {
        using var scratch = new ScratchFolder();
        var listed = Tool.Call("list", "--json").Json;
        string[] names = [.. listed["scenarios"].AsArray().Concat(listed["vehicles"].AsArray()).Select(entry => (string)entry["name"])];
        Assert.HasCount(BuiltIns.Scenarios.Count + BuiltIns.Vehicles.Count, names);
        foreach (var name in names)
        {
            Assert.Contains(name, Tool.Call("list").Output);
            var file = (string)Tool.Call("init", name, scratch.PathOf("lab/"), "--json").Json["file"];
            Assert.AreEqual(Tool.Call("check", name), Tool.Call("check", file));
            Assert.AreEqual(0, Tool.Call("check", file).Status, name);
        }
    }

    [TestMethod]
    public void InitReplacesAFileOnlyWhenForced()
    {
        using var scratch = new ScratchFolder();
        var path = scratch.Write("mine.toml", "mine");
        Tool.Call("init", "table", path).AssertRefused("--force");
        Assert.AreEqual("mine", File.ReadAllText(path));
        Assert.AreEqual(0, Tool.Call("init", "table", path, "--force").Status);
        Assert.AreEqual(BuiltIns.Find("table").Text, File.ReadAllText(path));
    }

    [TestMethod]
    public void TextStaysTextAndAPipeGetsNoControlCodes()
    {
        using var scratch = new ScratchFolder();
        var model = scratch.Write("v.toml", "name = \"[red]x[/] \\u001B[2J\"\n" + BuiltIns.Find("reference").Text);
        var output = Tool.Call("check", model).Output;
        Assert.Contains("[red]x[/]", output);
        Assert.DoesNotContain('\u001B', output);
    }
}
