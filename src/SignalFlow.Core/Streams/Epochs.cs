namespace SignalFlow;

/// <summary>Describes windows of a signal.</summary>
/// <param name="signal">Their rate and channels.</param>
/// <param name="length">Samples per epoch.</param>
public sealed class EpochsInfo(SignalInfo signal, int length) : StreamInfo<Epoch>
{
    /// <inheritdoc/>
    public override StreamKinds Kind => StreamKinds.Epochs;

    /// <summary>The rate and channels of the samples in an epoch.</summary>
    public SignalInfo Signal { get; } = signal;

    /// <summary>Samples per epoch.</summary>
    public int Length { get; } = length;

    /// <summary>Samples per second within an epoch.</summary>
    public double Rate => Signal.Rate;

    /// <summary>In the order in which they are interleaved.</summary>
    public IReadOnlyList<ChannelInfo> Channels => Signal.Channels;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Names => Signal.Names;

    /// <inheritdoc/>
    public override int Size => Length * Channels.Count;

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{Phrase.Count(Length, "sample")} ({Length / Rate:0.###} s) of {Signal}");
}

/// <summary>One window of a signal, without gaps or missing values.</summary>
public readonly struct Epoch(Stamp stamp, ReadOnlyMemory<double> samples) : IStreamItem<Epoch>
{
    /// <summary>Where and when it was cut. Pass it on with whatever is computed from the epoch.</summary>
    public Stamp Stamp { get; } = stamp;

    /// <summary>Channel-interleaved, as in <see cref="SignalBlock.Samples"/>.</summary>
    public ReadOnlyMemory<double> Samples { get; } = samples;

    ReadOnlyMemory<double> IStreamItem<Epoch>.Numbers => Samples;

    /// <inheritdoc/>
    public Epoch Copy() => new(Stamp, Samples.ToArray());

    Stamp IStreamItem<Epoch>.Stamp => Stamp;

    Epoch IStreamItem<Epoch>.CopyInto(ItemStorage storage) => new(Stamp, storage.Numbers.Hold(Samples.Span));

    Epoch IStreamItem<Epoch>.WithStamp(in Stamp stamp) => new(stamp, Samples);

    void IStreamItem<Epoch>.WriteTo(Sink sink) => sink.Write(this);
}
