using System.Runtime.InteropServices;

namespace SignalFlow.Formats;

/// <summary>Samples and their times in a scratch file, to be read back from any place.</summary>
internal sealed class SampleSpool : IDisposable
{
    private readonly FileStream file;
    private readonly double[] row;

    public SampleSpool(string path, int channels)
    {
        row = new double[channels + 1];
        file = new FileStream(
            path,
            FileMode.CreateNew,
            FileAccess.ReadWrite,
            FileShare.None,
            1 << 18,
            FileOptions.DeleteOnClose
        );
        // Without a name, it is gone even if the process is killed. Windows does that by itself.
        if (!OperatingSystem.IsWindows())
            File.Delete(path);
    }

    public long Count { get; private set; }

    public void Add(in SignalBlock block)
    {
        var width = row.Length - 1;
        var times = block.Times.Span;
        MoveTo(Count);
        for (var t = 0; t < times.Length; t++)
        {
            file.Write(MemoryMarshal.AsBytes(times.Slice(t, 1)));
            file.Write(MemoryMarshal.AsBytes(block.Samples.Span.Slice(t * width, width)));
        }
        Count += times.Length;
    }

    /// <summary>Sets the sample that <see cref="Next"/> gives.</summary>
    public void MoveTo(long sample)
    {
        var position = sample * row.Length * sizeof(double);
        if (file.Position != position)
            file.Position = position;
    }

    /// <summary>The values are valid until the next call.</summary>
    public ReadOnlySpan<double> Next(out double time)
    {
        file.ReadExactly(MemoryMarshal.AsBytes(row.AsSpan()));
        time = row[0];
        return row.AsSpan(1);
    }

    public void Dispose()
    {
        try
        {
            file.Dispose();
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            // On a full disk the scratch file cannot be flushed, and need not be.
        }
    }
}
