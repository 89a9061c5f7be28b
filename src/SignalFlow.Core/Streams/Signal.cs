namespace SignalFlow;

/// <summary>Describes a continuous signal.</summary>
public sealed class SignalInfo : StreamInfo<SignalBlock>
{
    /// <summary>A signal with a rate above 0 Hz and at least one channel.</summary>
    public SignalInfo(double rate, IEnumerable<ChannelInfo> channels)
    {
        Rate = rate;
        Channels = SizeBudget.Channels(channels);
        if (!double.IsFinite(rate) || rate <= 0)
            throw new ArgumentOutOfRangeException(nameof(rate), rate, "The sample rate must be above 0 Hz.");
        if (Channels.Count == 0)
            throw new ArgumentException("A signal needs at least one channel.", nameof(channels));
    }

    /// <summary>A signal of EEG channels of which only the names are known.</summary>
    public SignalInfo(double rate, IEnumerable<string> channels)
        : this(rate, channels.Select(name => new ChannelInfo(name))) { }

    /// <inheritdoc/>
    public override StreamKinds Kind => StreamKinds.Signal;

    /// <summary>Samples per second.</summary>
    public double Rate { get; }

    /// <summary>In the order in which they are interleaved.</summary>
    public IReadOnlyList<ChannelInfo> Channels { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Names => [.. Channels.Select(channel => channel.Name)];

    /// <inheritdoc/>
    public override int Size => Channels.Count;

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{Phrase.Count(Size, "channel")} at {Rate:0.###} Hz: {Phrase.List(Names, 8)}");
}

/// <summary>An event, tied to a sample. Samples are counted from 0 over the whole stream.</summary>
public readonly record struct Marker(long Sample, string Text)
{
    /// <summary>How long after its sample a live marker may arrive, in seconds.</summary>
    public static double MaxLateSeconds => 10;

    /// <summary>
    /// How many seconds of samples a <see cref="Bookkeeping.IsBadSpan">bad span</see> covers, not counting gaps. It is
    /// 0 for other markers.
    /// </summary>
    public double Duration { get; init; }
}

/// <summary>Consecutive samples of one segment. A block may be empty.</summary>
public readonly struct SignalBlock : IStreamItem<SignalBlock>
{
    /// <summary>A block of this many values stays in the processor's cache, however many a caller allows.</summary>
    internal const int MostValues = 1 << 17;

    /// <summary>Channel-interleaved: channel <c>c</c> of sample <c>t</c> is at <c>t * channels + c</c>.</summary>
    public ReadOnlyMemory<double> Samples { get; init; }

    /// <summary>The time of each sample in seconds: from the start of a file, or on the local LSL clock.</summary>
    public ReadOnlyMemory<double> Times { get; init; }

    /// <summary>
    /// The markers that arrived with this block. A live one may be tied to a sample of an earlier block.
    /// </summary>
    public ReadOnlyMemory<Marker> Markers { get; init; }

    /// <summary>How many samples came before this block.</summary>
    public long FirstSample { get; init; }

    /// <summary>
    /// True for the first samples of the stream, and for the first after a gap or of the next stored trial. Never true
    /// when empty.
    /// </summary>
    public bool StartsSegment { get; init; }

    /// <summary>Samples per channel.</summary>
    public int SampleCount => Times.Length;

    ReadOnlyMemory<double> IStreamItem<SignalBlock>.Numbers => Samples;

    Stamp IStreamItem<SignalBlock>.Stamp => default;

    /// <inheritdoc/>
    public SignalBlock Copy() =>
        this with
        {
            Samples = Samples.ToArray(),
            Times = Times.ToArray(),
            Markers = Markers.ToArray(),
        };

    SignalBlock IStreamItem<SignalBlock>.CopyInto(ItemStorage storage) =>
        this with
        {
            Samples = storage.Numbers.Hold(Samples.Span),
            Times = storage.Times.Hold(Times.Span),
            Markers = storage.Markers.Hold(Markers.Span),
        };

    SignalBlock IStreamItem<SignalBlock>.WithStamp(in Stamp stamp) => this;

    void IStreamItem<SignalBlock>.WriteTo(Sink sink) => sink.Write(this);

    /// <summary>Some of its samples, without markers.</summary>
    internal SignalBlock Slice(int start, int count)
    {
        var channels = SampleCount == 0 ? 0 : Samples.Length / SampleCount;
        return new SignalBlock
        {
            Samples = Samples.Slice(start * channels, count * channels),
            Times = Times.Slice(start, count),
            FirstSample = FirstSample + start,
            StartsSegment = StartsSegment && start == 0 && count > 0,
        };
    }

    /// <summary>
    /// The time of a marker that came with it. A late one is counted back from a sample whose time is known.
    /// </summary>
    internal double TimeOf(Marker marker, (long Sample, double Time) known, double rate)
    {
        var index = marker.Sample - FirstSample;
        return index >= 0 && index < SampleCount
            ? Times.Span[(int)index]
            : known.Time + (marker.Sample - known.Sample) / rate;
    }
}
