using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>
/// Copies one stream into an XDF file as it was sent: its own format, its own stamps, and the measurements of its
/// clock. One that is not on the LSL clock gets a second stream, which ties it to that.
/// </summary>
internal sealed class RecordedStream : IDisposable
{
    private const double AnchorSeconds = 0.5;

    private readonly Subscription inlet;
    private readonly WarningLog warnings;
    private readonly double[] stamps;
    private LslTimeCorrection? written;
    private ClockAnchor? anchor;
    private int? anchorStream;
    private double anchorDue;
    private bool isAway;

    public RecordedStream(LslStreamInfo found, LslNetwork network, WarningLog warnings, CancellationToken cancellation)
    {
        var replay = ReplayTag.Of(LslNetwork.Explained(() => LslResolver.GetFullInfo(found, cancellation)));
        inlet = new Subscription(network, ReplayTag.OverflowFor(replay));
        (Info, this.warnings, IsReplay) = (inlet.Open(found, cancellation), warnings, replay is not null);
        stamps = new double[Math.Clamp((1 << 16) / Info.ChannelCount, 1, 1024)];
    }

    private delegate void Write<T>(int stream, ReadOnlySpan<T> values, ReadOnlySpan<double> stamps);

    public LslStreamInfo Info { get; }

    public long Samples { get; private set; }

    public bool IsReplay { get; }

    /// <summary>Whether this is a replay that has sent all it has.</summary>
    public bool IsFinished =>
        HasEnded || (IsReplay && Info.NominalRate == 0 && !inlet.IsConnected && inlet.Waiting == 0);

    public bool HasEnded { get; private set; }

    /// <summary>Whether it matters, or may yet, when its samples arrive.</summary>
    public bool IsTimed => !IsReplay && (anchor?.IsByArrival ?? Info.NominalRate > 0);

    /// <summary>Adds the stream to the file, and gives the action that writes whatever has arrived.</summary>
    public Action Attach(XdfWriter file)
    {
        var id = file.AddStream(Info.Xml);
        return Info.Format switch
        {
            LslFormat.Float32 => Copier<float>(file, id, file.WriteSamples),
            LslFormat.Double64 => Copier<double>(file, id, file.WriteSamples),
            LslFormat.Int8 => Copier<sbyte>(file, id, file.WriteSamples),
            LslFormat.Int16 => Copier<short>(file, id, file.WriteSamples),
            LslFormat.Int32 => Copier<int>(file, id, file.WriteSamples),
            LslFormat.Int64 => Copier<long>(file, id, file.WriteSamples),
            _ => Copier<string>(file, id, file.WriteStrings),
        };
    }

    public void Dispose() => inlet.Dispose();

    private Action Copier<T>(XdfWriter file, int id, Write<T> write)
    {
        var values = new T[stamps.Length * Info.ChannelCount];
        return () =>
        {
            // Only what is here now, or a fast stream would keep the others waiting.
            var left = inlet.Waiting;
            while (
                left >= 0
                && inlet.Pull<T>(values, stamps, TimeSpan.Zero, CancellationToken.None) is { Count: > 0 } chunk
            )
            {
                WriteAnchor(file, id, chunk);
                WriteOffset(file, id, chunk.Correction);
                write(id, values.AsSpan(0, chunk.Count * Info.ChannelCount), stamps.AsSpan(0, chunk.Count));
                Note(chunk);
                left -= chunk.Count;
            }
            if (inlet.Waiting == 0)
                WriteOffset(file, id, inlet.Correction);
            if (!isAway && !inlet.IsConnected && inlet.Waiting == 0 && !IsFinished)
            {
                isAway = true;
                warnings.Add(
                    $"Lost \"{Info.Name}\". "
                        + $"{inlet.LastError} The recording goes on, and takes it up again when it is back."
                );
            }
        };
    }

    private void WriteOffset(XdfWriter file, int id, LslTimeCorrection? correction)
    {
        if (correction is not { } measured || correction == written)
            return;
        file.WriteClockOffset(id, measured.RemoteTime, Subscription.OffsetOf(measured));
        written = correction;
    }

    private void WriteAnchor(XdfWriter file, int id, in LslChunk chunk)
    {
        if (IsReplay)
            return;
        var stamp = stamps[chunk.Count - 1];
        if (anchor is null || chunk.Reconnected)
        {
            anchor = new ClockAnchor(stamp, chunk.Correction);
            anchorDue = 0;
        }
        anchor.Observe(stamp, chunk.Correction);
        if ((anchor.Kind == ClockKind.Lsl && anchorStream is null) || LslClock.Now < anchorDue)
            return;
        // The time is our own, and the reading follows from it, so that a wild stamp does not enter.
        var now = LslClock.Now;
        if (anchorStream is null)
        {
            anchorStream = file.AddStream(XdfAnchors.Header(id));
            file.WriteClockOffset(anchorStream.Value, now, 0);
        }
        file.WriteSamples<double>(anchorStream.Value, [now - anchor.Offset], [now]);
        anchorDue = now + AnchorSeconds;
    }

    private void Note(in LslChunk chunk)
    {
        (Samples, isAway) = (Samples + chunk.Count, false);
        HasEnded = IsReplay && Info.NominalRate > 0 && ReplayTag.Has(stamps[chunk.Count - 1], StampBits.Last);
        if (chunk.Reconnected)
            warnings.Add($"\"{Info.Name}\" is back. The recording has a gap there.", "time");
        if (chunk.Dropped > 0)
            warnings.Add(
                $"The disk fell too far behind \"{Info.Name}\", so its oldest samples were dropped.",
                "sample",
                chunk.Dropped
            );
    }
}
