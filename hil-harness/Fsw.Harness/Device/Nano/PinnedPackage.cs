namespace Fsw.Harness.Device.Nano;

/// <summary>One exact version of a NuGet package.</summary>
internal sealed record PinnedPackage(string Id, string Version)
{
    public override string ToString() => $"{Id} {Version}";
}
