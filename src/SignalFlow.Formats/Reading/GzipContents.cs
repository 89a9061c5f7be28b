using System.IO.Compression;

namespace SignalFlow.Formats;

/// <summary>
/// Reads what a gzip file holds by position, without keeping it. Going back means unpacking again from the start.
/// </summary>
internal sealed class GzipContents(InputFile file) : IDisposable
{
    private const long MaxBytes = 4_000_000_000;

    private readonly byte[] skipped = new byte[1 << 16];
    private Stream? stream;
    private long position;

    public static byte[] Start(InputFile file, int most)
    {
        using var contents = new GzipContents(file);
        var bytes = new byte[most];
        return bytes[..contents.Read(0, bytes)];
    }

    /// <summary>Counts the bytes, because the size that the file states may be false.</summary>
    public long Measure()
    {
        Seek(MaxBytes + 1);
        return position <= MaxBytes
            ? position
            : throw file.Error("unpacks to more than 4 GB, which is the limit. Unpack it with gunzip.");
    }

    public int Read(long offset, Span<byte> buffer)
    {
        Seek(offset);
        return position == offset ? Fill(buffer) : 0;
    }

    public void Dispose() => stream?.Dispose();

    private void Seek(long offset)
    {
        if (stream is null || offset < position)
        {
            stream?.Dispose();
            stream = new GZipStream(file.OpenStream(bufferSize: 1 << 16), CompressionMode.Decompress);
            position = 0;
        }
        while (position < offset)
        {
            if (Fill(skipped.AsSpan(0, (int)Math.Min(skipped.Length, offset - position))) == 0)
                return;
        }
    }

    private int Fill(Span<byte> buffer)
    {
        var count = stream!.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        position += count;
        return count;
    }
}
