using Fsw.Harness.Device.Nano;

namespace Fsw.Harness.Tests.Device.Nano;

/// <summary>One driver for a class of tests, so that the flight code is converted once.</summary>
internal sealed class Interpreter : IDisposable
{
    // Finding them may take a restore, so a failure is kept too.
    private static readonly Lazy<NanoTools> Tools = new(NanoTools.Find);

    private readonly Lazy<NanoDriverRunner> _driver = new(() => new(ToolsOrSkip()));

    public NanoDriverRunner Driver => _driver.Value;

    public static NanoTools ToolsOrSkip()
    {
        try
        {
            return Tools.Value;
        }
        catch (InputException missing)
        {
            throw new AssertInconclusiveException(missing.Message);
        }
    }

    public void Dispose()
    {
        if (_driver.IsValueCreated)
            _driver.Value.Dispose();
    }
}
