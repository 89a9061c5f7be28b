using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Xml;

namespace SignalFlow.Formats;

/// <summary>
/// Writes XDF chunk by chunk, in place, so that a recording that is killed keeps what was flushed. Safe to use from
/// several threads.
/// </summary>
internal sealed class XdfWriter : IDisposable
{
    private readonly Stream output;
    private readonly string path;
    private readonly bool ownsOutput;
    private readonly List<Written> streams = [];
    private readonly ArrayBufferWriter<byte> content = new();
    private readonly Lock gate = new();

    // Null unless there is an old file to replace.
    private readonly AtomicFile? replacement;
    private bool hasSamples;
    private bool isPublished;

    /// <summary>Writes to a stream that stays the caller's.</summary>
    public XdfWriter(Stream output, string path)
        : this(output, path, ownsOutput: false) { }

    private XdfWriter(AtomicFile replacement, string path)
        : this(replacement.Stream, path, ownsOutput: true) => this.replacement = replacement;

    private XdfWriter(Stream output, string path, bool ownsOutput)
    {
        (this.output, this.path, this.ownsOutput) = (output, path, ownsOutput);
        output.Write("XDF:"u8);
        content.Write("<?xml version=\"1.0\"?><info><version>1.0</version></info>"u8);
        Emit(XdfTag.FileHeader);
    }

    /// <summary>
    /// Starts a file. An existing one is refused unless <paramref name="overwrite"/> is set, since a recording cannot
    /// be made again. Even then it stays until the first sample is flushed.
    /// </summary>
    public static XdfWriter Create(string path, bool overwrite = false)
    {
        if (!overwrite && File.Exists(path))
            throw new SignalFlowException($"{path} already exists. Choose another name, or remove it.");
        if (File.Exists(path))
            return new XdfWriter(new AtomicFile(path), path);
        try
        {
            var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, 1 << 16);
            return new XdfWriter(file, path, ownsOutput: true);
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            throw FileErrors.Writing(path, e);
        }
    }

    /// <summary>
    /// Adds a stream, described by LSL's <c>info</c> XML, and gives its id. A numeric stream enters the file with its
    /// first sample, because libxdf crashes on an empty one.
    /// </summary>
    public int AddStream(string headerXml)
    {
        XdfHeader header;
        try
        {
            header = new XdfHeader(headerXml);
        }
        catch (XmlException e)
        {
            throw new SignalFlowException(
                $"{path} cannot hold a stream whose description is not valid. {e.Message}",
                e
            );
        }
        lock (gate)
        {
            streams.Add(new Written(header, headerXml));
            if (header.Values is null)
                Announce(streams.Count);
            return streams.Count;
        }
    }

    /// <summary>
    /// Writes channel-interleaved samples of the stream's own type, with a stamp on the stream's own clock for each.
    /// </summary>
    public void WriteSamples<T>(int stream, ReadOnlySpan<T> values, ReadOnlySpan<double> stamps)
        where T : unmanaged
    {
        if (stamps.IsEmpty)
            return;
        lock (gate)
        {
            var type = streams[stream - 1].Header.Values;
            var fits =
                type?.Size() == Unsafe.SizeOf<T>()
                && type >= NumberType.Float32 == (typeof(T) == typeof(float) || typeof(T) == typeof(double));
            var width = StartSamples(stream, values.Length, stamps, fits);
            for (var t = 0; t < stamps.Length; t++)
            {
                AddStamp(stamps[t]);
                content.Write(MemoryMarshal.AsBytes(values.Slice(t * width, width)));
            }
            Emit(XdfTag.Samples);
        }
    }

    public void WriteStrings(int stream, ReadOnlySpan<string> values, ReadOnlySpan<double> stamps)
    {
        if (stamps.IsEmpty)
            return;
        lock (gate)
        {
            var width = StartSamples(stream, values.Length, stamps, streams[stream - 1].Header.Values is null);
            for (var v = 0; v < values.Length; v++)
            {
                if (v % width == 0)
                    AddStamp(stamps[v / width]);
                AddCount(Encoding.UTF8.GetByteCount(values[v]));
                Encoding.UTF8.GetBytes(values[v], content);
            }
            Emit(XdfTag.Samples);
        }
    }

    /// <param name="time">When it was measured, on the stream's clock: the recorder's time minus the offset.</param>
    /// <param name="offset">What to add to the stream's stamps to get the recorder's time.</param>
    public void WriteClockOffset(int stream, double time, double offset)
    {
        lock (gate)
        {
            streams[stream - 1].Offsets.Add((time, offset));
            if (streams[stream - 1].IsAnnounced)
                EmitOffset(stream, time, offset);
        }
    }

    /// <summary>Lets readers find their way again after damage. One every ten seconds is usual.</summary>
    public void WriteBoundary()
    {
        lock (gate)
        {
            content.Write(XdfChunks.BoundaryBytes);
            Emit(XdfTag.Boundary);
        }
    }

    /// <summary>Hands everything to the operating system, where it outlives this process.</summary>
    public void Flush()
    {
        lock (gate)
        {
            Flush(toDisk: false);
            if (!hasSamples || isPublished)
                return;
            // If the old file cannot be replaced, the recording goes on under a spare name, which Finish reports.
            replacement?.Publish();
            isPublished = true;
        }
    }

    /// <summary>Ends the file with the footer of each stream.</summary>
    public void Finish()
    {
        lock (gate)
        {
            for (var s = 0; s < streams.Count; s++)
            {
                if (!streams[s].IsAnnounced)
                    continue;
                Add(s + 1);
                Encoding.UTF8.GetBytes(streams[s].Footer(), content);
                Emit(XdfTag.StreamFooter);
            }
            streams.Clear();
            Flush(toDisk: ownsOutput);
            if (hasSamples)
                replacement?.Commit();
        }
    }

    public void Dispose()
    {
        replacement?.Dispose();
        try
        {
            if (ownsOutput)
                output.Dispose();
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            // A full disk was reported by the write or flush that met it.
        }
    }

    private void Announce(int stream)
    {
        var written = streams[stream - 1];
        written.IsAnnounced = true;
        Add(stream);
        Encoding.UTF8.GetBytes(written.Xml, content);
        Emit(XdfTag.StreamHeader);
        foreach (var (time, offset) in written.Offsets)
            EmitOffset(stream, time, offset);
    }

    private void EmitOffset(int stream, double time, double offset)
    {
        Add(stream);
        Add(time);
        Add(offset);
        Emit(XdfTag.ClockOffset);
    }

    private int StartSamples(int stream, int valueCount, ReadOnlySpan<double> stamps, bool typeFits)
    {
        var written = streams[stream - 1];
        if (!typeFits || valueCount != stamps.Length * written.Header.ChannelCount)
        {
            throw new ArgumentException(
                $"Stream {stream} takes {written.Header.ChannelCount} {written.Header.Format} values for each stamp.",
                nameof(stamps)
            );
        }
        if (!written.IsAnnounced)
            Announce(stream);
        (written.First, written.Last, written.Count) = (
            written.Count == 0 ? stamps[0] : written.First,
            stamps[^1],
            written.Count + stamps.Length
        );
        hasSamples = true;
        Add(stream);
        AddCount(stamps.Length);
        return written.Header.ChannelCount;
    }

    private void Add<T>(T value)
        where T : unmanaged => content.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    private void AddStamp(double stamp)
    {
        Add((byte)8);
        Add(stamp);
    }

    private void AddCount(int count)
    {
        Add((byte)4);
        Add(count);
    }

    private void Emit(XdfTag tag)
    {
        Span<byte> head = [4, 0, 0, 0, 0, (byte)tag, 0];
        MemoryMarshal.Write(head[1..], content.WrittenCount + 2);
        try
        {
            output.Write(head);
            output.Write(content.WrittenSpan);
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            throw FileErrors.Writing(path, e);
        }
        finally
        {
            content.ResetWrittenCount();
        }
    }

    private void Flush(bool toDisk)
    {
        try
        {
            output.Flush();
            if (toDisk)
                ((FileStream)output).Flush(flushToDisk: true);
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            throw FileErrors.Writing(path, e);
        }
    }

    private sealed class Written(XdfHeader header, string xml)
    {
        public string Xml => xml;

        public bool IsAnnounced { get; set; }

        public XdfHeader Header => header;

        public double First { get; set; }

        public double Last { get; set; }

        public long Count { get; set; }

        public List<(double Time, double Offset)> Offsets { get; } = [];

        public string Footer() =>
            string.Create(
                CultureInfo.InvariantCulture,
                $"<?xml version=\"1.0\"?><info><first_timestamp>{First}</first_timestamp>"
                    + $"<last_timestamp>{Last}</last_timestamp>"
                    + $"<sample_count>{Count}</sample_count>"
                    + $"<clock_offsets>{string.Concat(Offsets.Select(Element))}</clock_offsets></info>"
            );

        private static string Element((double Time, double Offset) measured) =>
            string.Create(
                CultureInfo.InvariantCulture,
                $"<offset><time>{measured.Time}</time><value>{measured.Offset}</value></offset>"
            );
    }
}
