using Fsw.Harness.Model.Recordings.Bags.Containers;
using Fsw.Harness.Model.Recordings.Bags.Messages;

namespace Fsw.Harness.Model.Recordings.Bags;

/// <summary>Finds the valve commands in a log: a list in some message that always holds a 0 or a 1 for each jet.</summary>
internal sealed class BagValves
{
    private static readonly string[] Words = ["valve", "jet", "thrust", "switch", "solenoid", "nozzle"];

    private readonly Bag _bag;
    private readonly int _jets;
    private readonly (string Topic, string Field) _list;

    /// <param name="named">A topic, or TOPIC:FIELD.</param>
    /// <param name="option">What the user gives it with.</param>
    public BagValves(Bag bag, int jets, string? named, string option)
    {
        (_bag, _jets) = (bag, jets);
        Dictionary<(string Topic, string Field), (BagClock Clock, bool AreStates, bool AnyOpen)> lists = [];
        foreach (var message in bag.Messages(topic => Lists(topic).Any() && (named is null || topic.Name.TrimStart('/') == named.Split(':')[0].TrimStart('/'))))
        {
            var decoded = Decoded(message);
            foreach (var field in Lists(message.Topic).Where(field => named?.Split(':') is not [_, var wanted] || field == wanted))
            {
                var (key, states) = ((message.Topic.Name, field), States(decoded, field));
                var (clock, areStates, anyOpen) = lists.TryGetValue(key, out var known) ? known : (new(), true, false);
                clock.Add(decoded?.StampS, message.ReceivedS);
                lists[key] = (clock, areStates && states is not null, anyOpen || states?.Contains(1) is true);
            }
        }

        var found = lists.Where(list => list.Value.AreStates && (named is not null || list.Value.AnyOpen)).Select(list => list.Key).ToList();
        var telling = found.FindAll(list => Words.Any(word => $"{list}".Contains(word, StringComparison.OrdinalIgnoreCase)));
        _list = (telling.Count == 1 ? telling : found) switch
        {
            [var only] when named is not null || telling.Count == 1 => only,
            [] => throw bag.Error($"{(named is null ? "no topic is known to hold" : $"'{named}' does not hold")} valve states: a list of {jets}, one for each jet, each always 0 or 1. Check --vehicle, or give a table with --valves. "
                + $"The topics are {BagSurvey.Listing(bag.Topics.Values.Select(topic => $"'{topic.Name}'{(topic.Type is null ? " (not decoded)" : "")}"))}."),
            var several => throw bag.Error($"the valve commands could be {BagSurvey.Listing(several.Select(list => $"'{list.Topic}:{list.Field}'"))}. Choose with {option}."),
        };
        Clock = lists[_list].Clock;
    }

    public string Name => $"{_list.Topic}:{_list.Field}";

    public BagClock Clock { get; }

    public IEnumerable<(decimal TimeS, double[] States)> Commands(bool byReceiveTimes)
    {
        foreach (var message in _bag.Messages(topic => topic.Name == _list.Topic && topic.Type is not null))
        {
            var decoded = Decoded(message);
            yield return ((byReceiveTimes ? message.ReceivedS : decoded?.StampS) ?? throw _bag.Error($"'{Name}' has no {(byReceiveTimes ? "receive times" : "stamps")}."),
                States(decoded, _list.Field) ?? throw _bag.Error($"a message of '{Name}' does not hold {_jets} valve states."));
        }
    }

    private static DecodedMessage? Decoded(BagMessage message)
    {
        try
        {
            return message.Decode();
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private IEnumerable<string> Lists(BagTopic topic) => topic.Type is { } type && !type.Name.StartsWith("sensor_msgs/", StringComparison.Ordinal)
        ? type.Fields.Where(field => field.IsNumber && (field.Count == _jets || field.Count == MessageField.Counted)).Select(field => field.Name) : [];

    private double[]? States(DecodedMessage? message, string field) =>
        message?[field] is object[] items && items.Length == _jets && Array.TrueForAll(items, item => item is 0.0 or 1.0) ? [.. items.Cast<double>()] : null;
}
