namespace SignalFlow;

/// <summary>Describes one value of a feature vector.</summary>
/// <param name="Name">Unique within the vector.</param>
public sealed record FeatureInfo(string Name)
{
    /// <summary>The channel that it was computed from, or null where it draws on several.</summary>
    public string? Channel { get; init; }

    /// <summary>What it measures. Values that differ only in their channel share a group.</summary>
    public string? Group { get; init; }
}

/// <summary>Describes a vector of numbers per epoch.</summary>
public sealed class FeaturesInfo(IEnumerable<FeatureInfo> features) : StreamInfo<FeatureVector>
{
    /// <inheritdoc/>
    public override StreamKinds Kind => StreamKinds.Features;

    /// <summary>One for each value of a vector, in order.</summary>
    public IReadOnlyList<FeatureInfo> Features { get; } = SizeBudget.Features(features);

    /// <inheritdoc/>
    public override IReadOnlyList<string> Names => [.. Features.Select(feature => feature.Name)];

    /// <inheritdoc/>
    public override int Size => Features.Count;

    /// <inheritdoc/>
    public override string ToString() =>
        $"{Phrase.Count(Features.Count, "value")}: {Phrase.List(Features.Select(f => f.Name), 8)}";
}

/// <summary>The features of one epoch, in the order of <see cref="FeaturesInfo.Features"/>.</summary>
public readonly struct FeatureVector(Stamp stamp, ReadOnlyMemory<double> values) : IStreamItem<FeatureVector>
{
    /// <summary>That of the epoch that it was computed from.</summary>
    public Stamp Stamp { get; } = stamp;

    /// <summary>One for each feature.</summary>
    public ReadOnlyMemory<double> Values { get; } = values;

    ReadOnlyMemory<double> IStreamItem<FeatureVector>.Numbers => Values;

    /// <inheritdoc/>
    public FeatureVector Copy() => new(Stamp, Values.ToArray());

    Stamp IStreamItem<FeatureVector>.Stamp => Stamp;

    FeatureVector IStreamItem<FeatureVector>.CopyInto(ItemStorage storage) =>
        new(Stamp, storage.Numbers.Hold(Values.Span));

    FeatureVector IStreamItem<FeatureVector>.WithStamp(in Stamp stamp) => new(stamp, Values);

    void IStreamItem<FeatureVector>.WriteTo(Sink sink) => sink.Write(this);
}
