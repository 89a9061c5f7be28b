using System.Security.Cryptography;
using System.Text;

namespace SignalFlow.Studies;

/// <summary>
/// The last member of a unit's file: the SHA-256 of the bytes before it. It shows accidents and edits, not forgery.
/// </summary>
internal static class UnitChecksum
{
    private static readonly int EndingLength = Ending([]).Length;

    /// <param name="json">An object with at least one member.</param>
    public static string Add(string json) => json[..^1] + Ending(Encoding.UTF8.GetBytes(json[..^1]));

    public static bool Holds(ReadOnlySpan<byte> file)
    {
        file = file.TrimEnd(" \r\n"u8);
        return file.Length > EndingLength && Ascii.Equals(file[^EndingLength..], Ending(file[..^EndingLength]));
    }

    private static string Ending(ReadOnlySpan<byte> before) =>
        $",\"checksum\":\"sha256:{Convert.ToHexStringLower(SHA256.HashData(before))}\"}}";
}
