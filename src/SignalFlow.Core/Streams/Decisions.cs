namespace SignalFlow;

/// <summary>Describes a choice among classes per epoch.</summary>
/// <param name="classes">Empty while they depend on training that has not happened yet.</param>
public sealed class DecisionsInfo(IEnumerable<string> classes) : StreamInfo<Decision>
{
    public override StreamKinds Kind => StreamKinds.Decisions;

    public IReadOnlyList<string> Classes { get; } = [.. classes];

    public override string ToString() =>
        Classes.Count == 0 ? "the classes that it is trained on" : $"{Phrase.Count(Classes.Count, "class")}: {Phrase.List(Classes, 8)}";
}

/// <summary>What was decided about one epoch.</summary>
public readonly struct Decision(Stamp stamp, string? label, ReadOnlyMemory<double> scores) : IStreamItem<Decision>, IStamped<Decision>
{
    public Stamp Stamp { get; } = stamp;

    /// <summary>The chosen class, or null for no choice.</summary>
    public string? Label { get; } = label;

    /// <summary>A score per class, in the order of <see cref="DecisionsInfo.Classes"/>. Higher is likelier.</summary>
    public ReadOnlyMemory<double> Scores { get; } = scores;

    int IStreamItem<Decision>.Size => Scores.Length;

    ReadOnlyMemory<double> IStamped<Decision>.Numbers => Scores;

    public Decision Copy() => new(Stamp, Label, Scores.ToArray());

    Decision IStamped<Decision>.WithNumbers(ReadOnlyMemory<double> numbers) => new(Stamp, Label, numbers);
}
