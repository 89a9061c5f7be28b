using SignalFlow.Learning;

namespace SignalFlow.Nodes;

/// <summary>What a selection or a tuning leaves for the report.</summary>
internal abstract record SearchFindings
{
    /// <summary>The runs that scored something; none for a ranking.</summary>
    public IReadOnlyList<SearchOutcome> Runs
    {
        get;
        init => field = [.. value.Where(run => run.Best is not null)];
    } = [];

    /// <summary>The number of different candidates that were scored.</summary>
    public int Scored { get; init; }

    public double Seconds { get; init; }

    public double? Fitness => Runs.Max(run => run.Best?.Fitness);

    /// <summary>Completes a sentence that starts with the node's id.</summary>
    public string Summary =>
        $"chose {Choice}"
        + (
            Fitness is null
                ? ""
                : FormattableString.Invariant(
                    $" (fitness {Fitness:0.000}, the best of {Phrase.Count(Scored, "candidate")})"
                )
        );

    public abstract string Choice { get; }
}

/// <param name="Tuned">The classifier with the settings that were chosen.</param>
internal sealed record TuningFindings(ClassifierNode Tuned, IReadOnlyDictionary<string, double> Settings)
    : SearchFindings
{
    public override string Choice =>
        string.Join(", ", Settings.Select(setting => $"{setting.Key} = {Phrase.Number(setting.Value)}"));
}

/// <param name="Kept">The units that were chosen.</param>
/// <param name="BestOfSize">The best subset with so many units, or null where none was tried.</param>
internal sealed record SelectionFindings(SelectionUnits Units, int[] Kept, Func<int, int[]?> BestOfSize)
    : SearchFindings
{
    /// <summary>
    /// Measures reconstruction errors, which only a report needs. Null where the examples do not allow it.
    /// </summary>
    public Func<Reconstruction?> Reconstruction { get; init; } = () => null;

    /// <summary>The units that each run chose.</summary>
    public IEnumerable<int[]> Choices =>
        Runs.Count > 1 ? Runs.Select(run => BinaryGenes.Kept(run.Best!.Chromosome)) : [Kept];

    public override string Choice =>
        $"{Kept.Length} of {Phrase.Count(Units.Count, Units.Noun)}: "
        + Phrase.List(Kept.Select(unit => Units.Names[unit]), 40);
}
