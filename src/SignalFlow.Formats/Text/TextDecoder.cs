using System.Text;

namespace SignalFlow.Formats;

/// <summary>Gives bytes from an offset, where the last call ended, and how many; none only at the end.</summary>
internal delegate int ByteReader(long offset, Span<byte> buffer);

/// <summary>
/// Decodes text a chunk at a time. Unlike a <see cref="StreamReader"/> it copies nothing, and never waits for more
/// bytes once it has characters to give.
/// </summary>
internal sealed class TextDecoder(Decoder decoder, ByteReader reader, long offset)
{
    public const int ChunkBytes = 1 << 16;

    /// <summary>The room that <see cref="Read"/> needs.</summary>
    public const int MostCharacters = 2 * ChunkBytes;

    /// <summary>Fewer characters could match the bytes of UTF-16 by chance.</summary>
    private const int FewestToLocate = 16;

    private readonly byte[] chunk = new byte[ChunkBytes];
    private int bytes;

    /// <summary>Gives the number of characters; 0 at the end.</summary>
    public int Read(Span<char> text)
    {
        while (true)
        {
            bytes = reader(offset, chunk);
            offset += bytes;
            var characters = decoder.GetChars(chunk.AsSpan(0, bytes), text, flush: bytes == 0);
            if (characters > 0 || bytes == 0)
                return characters;
        }
    }

    /// <summary>Where the last characters that were given start; null unless each was one byte of ASCII.</summary>
    public long? OffsetOf(ReadOnlySpan<char> last) =>
        last.Length >= FewestToLocate
        && last.Length <= bytes
        && Ascii.Equals(chunk.AsSpan((bytes - last.Length)..bytes), last)
            ? offset - last.Length
            : null;

    /// <param name="start">One that <see cref="OffsetOf"/> gave.</param>
    public void MoveTo(long start)
    {
        decoder.Reset();
        offset = start;
        bytes = 0;
    }
}
