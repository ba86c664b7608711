using System.Runtime.InteropServices;
using System.Text;
using Fsw.Harness.Commands;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

using var stop = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
var terminal = new Terminal(Console.Out, Console.Error, !Console.IsOutputRedirected, !Console.IsErrorRedirected)
{
    Input = Console.In,
    InputIsKeyboard = !Console.IsInputRedirected,
};
return CommandLine.Run(args, terminal, stop.Token);

// The first signal lets the command close its files; a second ends the process.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}

// Without this, ASP.NET Core would make the class public.
internal sealed partial class Program;
