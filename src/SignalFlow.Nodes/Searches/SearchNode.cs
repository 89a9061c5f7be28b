using SignalFlow.Learning;

namespace SignalFlow.Nodes;

/// <summary>A built-in node that learns by a genetic search.</summary>
public abstract record SearchNode : LearningNode
{
    private protected SearchNode() { }

    [Setting(
        "The folds of the training trials on which a candidate is scored. Each trial stays whole.",
        Min = 2,
        Max = 1000
    )]
    public int Folds { get; init; } = 5;

    [Setting("The chromosomes in a generation.", Min = 2, Max = 10000)]
    public int Population { get; init; } = 30;

    [Setting("The most generations, counting the random first one.", Min = 1, Max = 100000)]
    public int Generations { get; init; } = 30;

    [Setting("Ends the search after this many generations without gain. No limit if left out.", Min = 1)]
    public int? Stall { get; init; }

    [Setting("How many of the best chromosomes go on unchanged.", Min = 0)]
    public int Elite { get; init; } = 1;

    [Setting("The chance that two parents swap their genes after one point.", Min = 0, Max = 1)]
    public double Crossover { get; init; } = 0.8;

    [Setting(
        "The chance that a gene mutates. One over the number of genes, but no more than 0.5, if left out.",
        Min = 0,
        Max = 1
    )]
    public double? Mutation { get; init; }

    [Setting(
        "Lowers both chances for chromosomes above the mean fitness, after Srinivas and Patnaik. "
            + "\"crossover\" is then their k1, and \"mutation\" their k2."
    )]
    public bool Adaptive { get; init; }

    [Setting(
        "Shares the roulette wheel by rank: "
            + "the best gets this share, the next this share of the rest, and so on. By fitness if left out.",
        Above = 0,
        Max = 1
    )]
    public double? Pressure { get; init; }

    [Setting(
        "Repeats the search with other seeds and keeps the best. The report counts what each run chose.",
        Min = 1,
        Max = 1000
    )]
    public int Runs { get; init; } = 1;

    public override void Check(CheckContext context)
    {
        if (Elite >= Population)
            context.Error(
                nameof(Elite),
                $"With {Elite} of {Population} chromosomes unchanged, none would be new. "
                    + "Lower it, or raise \"population\"."
            );
    }

    /// <summary>The outcome of each run.</summary>
    private protected List<SearchOutcome> Evolve(SearchSession session, Judge judge, int genes)
    {
        var search = new GeneticSearch
        {
            Population = Population,
            Generations = Generations,
            Stall = Stall,
            Elite = Elite,
            Crossover = Crossover,
            Mutation = Mutation ?? 1.0 / Math.Max(2, genes),
            Adaptive = Adaptive,
            Pressure = Pressure,
        };
        var outcomes = new List<SearchOutcome>();
        // Runs take their seeds from one stream, so that run 2 of seed 0 is not run 1 of seed 1.
        var seeds = new Random(session.Seed);
        while (outcomes.Count < Runs && !judge.WasStopped)
            outcomes.Add(
                search.Run(judge, seeds.Next(), session.Progress("generation", Generations, outcomes.Count, Runs))
            );
        return outcomes;
    }
}
