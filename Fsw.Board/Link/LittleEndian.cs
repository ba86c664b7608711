namespace Fsw.Board.Link;

/// <summary>The library's <c>BitConverter.GetBytes</c> allocates.</summary>
internal static class LittleEndian
{
    public static void Put(byte[] bytes, int at, int value)
    {
        bytes[at] = (byte)value;
        bytes[at + 1] = (byte)(value >> 8);
        bytes[at + 2] = (byte)(value >> 16);
        bytes[at + 3] = (byte)(value >> 24);
    }
}
