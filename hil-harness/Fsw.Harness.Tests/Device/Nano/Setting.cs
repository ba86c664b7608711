using Fsw.Core.Link;
using Fsw.Core.Setup;

namespace Fsw.Harness.Tests.Device.Nano;

/// <summary>One number or flag of a configuration. Fields and their limits are discovered, so that new ones are tested too.</summary>
/// <param name="Get">A float is given as its rank among all floats.</param>
internal sealed record Setting(string Name, Func<long> Get, Action<long> Set, long Largest)
{
    /// <summary>Of an array of objects, only the first and last elements are taken.</summary>
    public static IEnumerable<Setting> Within(object owner, string path = "") => owner is Array array
        ? new[] { 0, array.Length - 1 }.Where(index => index >= 0 && index < array.Length).Distinct().SelectMany(index => Within(array.GetValue(index), $"{path}[{index}]"))
        : owner.GetType().GetFields().Where(field => !field.IsStatic).SelectMany(field => field.GetValue(owner) switch
        {
            float => [new($"{path}.{field.Name}", () => Rank((float)field.GetValue(owner)), rank => field.SetValue(owner, Ranked(rank)), Rank(float.MaxValue))],
            int => [new($"{path}.{field.Name}", () => (int)field.GetValue(owner), value => field.SetValue(owner, (int)value), int.MaxValue)],
            bool => [new($"{path}.{field.Name}", () => (bool)field.GetValue(owner) ? 1 : -1, value => field.SetValue(owner, value > 0), 1)],
            float[] values => values.Select((_, at) => new Setting($"{path}.{field.Name}[{at}]", () => Rank(values[at]), rank => values[at] = Ranked(rank), Rank(float.MaxValue))),
            null or ValueType or string => [],
            var part => Within(part, $"{path}.{field.Name}"),
        });

    /// <summary>Moves it up or down to the last value that the ground will send.</summary>
    public void PushToLimit(Configuration configuration, int direction)
    {
        var (good, bad) = (Get(), direction * (Largest + 1));
        while (Math.Abs(bad - good) > 1)
        {
            var middle = good + (bad - good) / 2;
            Set(middle);
            (good, bad) = IsSendable(configuration) ? (middle, bad) : (good, middle);
        }

        Set(good);
    }

    private static bool IsSendable(Configuration configuration)
    {
        var codec = new ConfigurationCodec(new int[ConfigurationLayout.MaxTotalWords], reading: false);
        configuration.ReadOrWrite(codec);
        return codec.FaultyField is null;
    }

    private static long Rank(float value) => Math.Sign(value) * BitConverter.SingleToInt32Bits(Math.Abs(value));

    private static float Ranked(long rank) => Math.Sign(rank) * BitConverter.Int32BitsToSingle((int)Math.Abs(rank));
}
