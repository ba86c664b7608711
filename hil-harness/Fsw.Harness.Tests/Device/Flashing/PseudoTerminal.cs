using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Fsw.Harness.Tests.Device.Flashing;

/// <summary>The far end of a serial port, on Linux.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    private const int ReadWriteNoControl = 0x102;

    private readonly FileStream _far;

    public PseudoTerminal()
    {
        var descriptor = Open(ReadWriteNoControl);
        var name = new byte[64];
        Assert.IsTrue(descriptor >= 0 && Unlock(descriptor) == 0 && GetName(descriptor, name, name.Length) == 0, "No pseudo-terminal could be opened.");
        Port = Encoding.ASCII.GetString(name).TrimEnd('\0');
        _far = new(new SafeFileHandle(descriptor, ownsHandle: true), FileAccess.Write, bufferSize: 0);
    }

    public string Port { get; }

    public void Send(ReadOnlySpan<byte> bytes) => _far.Write(bytes);

    public void Dispose() => _far.Dispose();

    [DllImport("libc", EntryPoint = "posix_openpt")]
    private static extern int Open(int flags);

    [DllImport("libc", EntryPoint = "unlockpt")]
    private static extern int Unlock(int descriptor);

    [DllImport("libc", EntryPoint = "ptsname_r")]
    private static extern int GetName(int descriptor, byte[] name, nint length);
}
