using SignalFlow.Dsp;

namespace SignalFlow;

/// <summary>Describes a choice among classes per epoch.</summary>
/// <param name="classes">Empty while they depend on training that has not happened yet.</param>
public sealed class DecisionsInfo(IEnumerable<string> classes) : StreamInfo<Decision>
{
    /// <inheritdoc/>
    public override StreamKinds Kind => StreamKinds.Decisions;

    /// <summary>The labels that can be chosen, in the order of the scores.</summary>
    public IReadOnlyList<string> Classes { get; } = [.. classes];

    /// <inheritdoc/>
    public override IReadOnlyList<string> Names => Classes;

    /// <inheritdoc/>
    public override int Size => Classes.Count;

    /// <inheritdoc/>
    public override string ToString() =>
        Classes.Count == 0
            ? "the classes that it is trained on"
            : $"{Phrase.Count(Classes.Count, "class")}: {Phrase.List(Classes, 8)}";

    /// <summary>
    /// Chooses the first highest score, or nothing where a score is missing or all are 0, as for a flat epoch.
    /// </summary>
    public Decision Decide(Stamp stamp, ReadOnlyMemory<double> scores)
    {
        var values = scores.Span;
        var isUndecided = values.Contains(double.NaN) || !values.ContainsAnyExcept(0.0);
        return new Decision(stamp, isUndecided ? null : Classes[Highest.IndexIn(values)], scores);
    }
}

/// <summary>What was decided about one epoch.</summary>
public readonly struct Decision(Stamp stamp, string? label, ReadOnlyMemory<double> scores) : IStreamItem<Decision>
{
    /// <summary>That of the epoch that was decided.</summary>
    public Stamp Stamp { get; } = stamp;

    /// <summary>The chosen class, or null for no choice.</summary>
    public string? Label { get; } = label;

    /// <summary>A score per class, in the order of <see cref="DecisionsInfo.Classes"/>. Higher is likelier.</summary>
    public ReadOnlyMemory<double> Scores { get; } = scores;

    ReadOnlyMemory<double> IStreamItem<Decision>.Numbers => Scores;

    /// <inheritdoc/>
    public Decision Copy() => new(Stamp, Label, Scores.ToArray());

    Stamp IStreamItem<Decision>.Stamp => Stamp;

    Decision IStreamItem<Decision>.CopyInto(ItemStorage storage) =>
        new(Stamp, Label, storage.Numbers.Hold(Scores.Span));

    Decision IStreamItem<Decision>.WithStamp(in Stamp stamp) => new(stamp, Label, Scores);

    void IStreamItem<Decision>.WriteTo(Sink sink) => sink.Write(this);
}
