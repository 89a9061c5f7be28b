using Microsoft.Win32.SafeHandles;

namespace SignalFlow;

/// <summary>
/// A file that is written in whole pieces, such as rows, so that it opens however the process ends. Any old file of its
/// name stays until it is published or committed.
/// </summary>
internal sealed class GrowingFile : IDisposable
{
    private readonly string path;
    private readonly WarningLog warnings;
    private readonly AtomicFile file;
    private readonly SafeFileHandle handle;
    private bool isPublished;
    private bool isClosed;

    public GrowingFile(string path, WarningLog warnings)
    {
        this.path = path;
        this.warnings = warnings;
        file = new AtomicFile(path);
        handle = file.Stream.SafeFileHandle;
    }

    /// <summary>Gathers the next piece.</summary>
    public MemoryStream Pending { get; } = new();

    /// <summary>Without what is pending.</summary>
    public long Length { get; private set; }

    /// <summary>Hands what is pending to the operating system: all of it, or on a full disk none.</summary>
    public void Append()
    {
        var piece = Pending.GetBuffer().AsSpan(0, (int)Pending.Length);
        try
        {
            Overwrite(Length, piece);
            Length += piece.Length;
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            RandomAccess.SetLength(handle, Length);
            throw;
        }
        finally
        {
            Pending.SetLength(0);
        }
    }

    /// <summary>Puts what is pending in the place of all from this offset on.</summary>
    public void ReplaceFrom(long offset)
    {
        // Cut first, because a kill in the middle of writing over the old bytes would leave a mix of both.
        if (offset < Length)
            RandomAccess.SetLength(handle, offset);
        Length = offset;
        Append();
    }

    public void Overwrite(long offset, ReadOnlySpan<byte> bytes) => RandomAccess.Write(handle, bytes, offset);

    public void Read(long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var count = RandomAccess.Read(handle, bytes, offset);
            if (count == 0)
                throw new IOException("Another program has shortened it.");
            bytes = bytes[count..];
            offset += count;
        }
    }

    /// <summary>Gives the file its name, and goes on writing there.</summary>
    public void Publish()
    {
        if (isPublished)
            return;
        if (file.Publish() is { } refusal)
            warnings.Add($"{refusal} Until then, the results go to {file.Location}.");
        isPublished = true;
    }

    public void Commit()
    {
        Append();
        if (isPublished && !Path.Exists(file.Location))
            CommitCopy();
        else
            file.Commit();
        isClosed = true;
    }

    /// <summary>Makes way for a better file of the same name. This one stays if that cannot be put in place.</summary>
    public void GiveWayTo(Action putInPlace)
    {
        // Windows does not replace a file that is open.
        file.Dispose();
        putInPlace();
        isClosed = true;
        if (isPublished && !file.HasItsName)
            File.Delete(file.Location);
    }

    public void Dispose()
    {
        if (isPublished && !isClosed)
            warnings.Add($"{(file.HasItsName ? path : file.Location)} holds the results up to the failure.");
        isClosed = true;
        file.Dispose();
    }

    // Someone has moved or deleted the file, and the open handle still has all of it.
    private void CommitCopy()
    {
        using var copy = new AtomicFile(path);
        file.Stream.Position = 0;
        file.Stream.CopyTo(copy.Stream);
        copy.Commit();
    }
}
