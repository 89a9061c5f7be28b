namespace SignalFlow.Evaluation.Drafting;

/// <summary>The class that each cue stands for, as in the epoch node's labels.</summary>
internal sealed class CueClasses : IEquatable<CueClasses>
{
    private readonly int[] classes;
    private readonly int hash;

    /// <param name="names">For each cue, its class, or null to leave it out.</param>
    public CueClasses(IEnumerable<string?> names)
    {
        string?[] given = [.. names];
        Names = [.. given.OfType<string>().Distinct().Order(LabelOrder.Instance)];
        classes = Array.ConvertAll(given, name => Array.IndexOf(Names, name));
        hash = string.Join('\n', given).GetHashCode(StringComparison.Ordinal);
    }

    public string[] Names { get; }

    public int Count => Names.Length;

    /// <summary>The names as numbers, where they are in hertz.</summary>
    public double[] Frequencies => [.. Names.Select(name => LabelOrder.Number(name) ?? 0)];

    /// <summary>Whether several cues stand for one class.</summary>
    public bool Merges => classes.Count(place => place >= 0) > Count;

    /// <summary>The place of a cue's class among the names, or -1.</summary>
    public int Of(int cue) => classes[cue];

    public int Of(Trial trial) => classes[trial.Cue];

    public string? NameOf(int cue) => classes[cue] < 0 ? null : Names[classes[cue]];

    public bool Equals(CueClasses? other) =>
        ReferenceEquals(this, other)
        || (other is not null && classes.SequenceEqual(other.classes) && Names.SequenceEqual(other.Names));

    public override bool Equals(object? obj) => Equals(obj as CueClasses);

    public override int GetHashCode() => hash;
}
