namespace SignalFlow.Learning;

/// <summary>The best fitness so far, and the mean of one generation or step.</summary>
internal readonly record struct Generation(double Best, double Mean);

/// <param name="Best">Null if the search was stopped before its first score.</param>
internal sealed record SearchOutcome(Candidate? Best, IReadOnlyList<Generation> History);

/// <summary>
/// Is told the generation or step from 0, the share of it that is done, and the best fitness before it.
/// </summary>
internal delegate void SearchProgress(int step, double share, double? best);

/// <summary>
/// A genetic algorithm with roulette selection, one-point crossover and elitism. All chance comes from one seed, on one
/// thread.
/// </summary>
internal sealed record GeneticSearch
{
    // Srinivas and Patnaik give every chromosome this chance, or the best would never change.
    private const double LeastAdaptiveMutation = 0.005;

    public int Population { get; init; } = 50;

    /// <summary>The most generations, counting the random first one.</summary>
    public int Generations { get; init; } = 50;

    /// <summary>Ends the search after this many generations without gain.</summary>
    public int? Stall { get; init; }

    public int Elite { get; init; } = 1;

    /// <summary>The chance that two parents swap tails.</summary>
    public double Crossover { get; init; } = 0.8;

    /// <summary>The chance that a gene mutates.</summary>
    public double Mutation { get; init; } = 0.03;

    /// <summary>
    /// Lowers both chances from their full value at the mean fitness to 0 at the best, after Srinivas and Patnaik
    /// (1994).
    /// </summary>
    public bool Adaptive { get; init; }

    /// <summary>
    /// With q, rank r gets q (1 - q)^r of the wheel. Without, a share goes by fitness above the generation's worst.
    /// </summary>
    public double? Pressure { get; init; }

    public SearchOutcome Run(Judge judge, int seed, SearchProgress? progress = null)
    {
        var (random, history, lastGain) = (new Random(seed), new List<Generation>(), 0);
        List<double[]> population = [.. Enumerable.Range(0, Population).Select(_ => judge.Genes.Draw(random))];
        Candidate? best = null;
        for (var generation = 0; ; generation++)
        {
            List<Candidate> ranked =
            [
                .. judge
                    .Score(population, share => progress?.Invoke(generation, share, best?.Fitness))
                    .OrderByDescending(each => each.Fitness),
            ];
            if (ranked.Count > 0)
            {
                if (best is null || ranked[0].Fitness > best.Fitness)
                    (best, lastGain) = (ranked[0], generation);
                history.Add(new(best.Fitness, ranked.Average(each => each.Fitness)));
            }
            if (judge.WasStopped || generation + 1 >= Generations || generation - lastGain >= Stall)
                return new(best, history);
            population = Breed(ranked, judge.Genes, random);
        }
    }

    /// <summary>
    /// The share of the full chances of crossover and mutation that a chromosome of this fitness gets.
    /// </summary>
    public double Restlessness(double fitness, double mean, double best) =>
        Adaptive && fitness > mean && best - mean > 1e-12 ? (best - fitness) / (best - mean) : 1;

    /// <param name="ranked">The best first.</param>
    public List<double[]> Breed(List<Candidate> ranked, IGenes genes, Random random)
    {
        var (wheel, mean, best) = (Wheel(ranked), ranked.Average(each => each.Fitness), ranked[0].Fitness);
        var next = ranked.Take(Elite).Select(each => each.Chromosome).ToList();
        while (next.Count < Population)
        {
            Candidate mother = Spin(),
                father = Spin();
            var length = mother.Chromosome.Length;
            var crosses =
                length > 1
                && random.NextDouble() < Crossover * Restlessness(Math.Max(mother.Fitness, father.Fitness), mean, best);
            var cut = crosses ? random.Next(1, length) : length;
            next.Add(Child(mother, father, cut));
            if (next.Count < Population)
                next.Add(Child(father, mother, cut));
        }
        return next;

        Candidate Spin()
        {
            var place = Array.BinarySearch(wheel, random.NextDouble() * wheel[^1]);
            return ranked[place < 0 ? ~place : place];
        }

        // A child has no score yet, so it mutates at the rate of the parent whose head it has.
        double[] Child(Candidate head, Candidate tail, int cut)
        {
            double[] child = [.. head.Chromosome.AsSpan(0, cut), .. tail.Chromosome.AsSpan(cut)];
            var chance = Math.Max(
                Mutation * Restlessness(head.Fitness, mean, best),
                Math.Min(Mutation, LeastAdaptiveMutation)
            );
            for (var gene = 0; gene < child.Length; gene++)
            {
                if (random.NextDouble() < chance)
                    child[gene] = genes.Mutate(child[gene], random);
            }
            genes.Repair(child, random);
            return child;
        }
    }

    // Running totals. Accuracies lie close together, so shares by plain fitness would hardly select.
    private double[] Wheel(List<Candidate> ranked)
    {
        var (worst, spread, total) = (ranked[^1].Fitness, ranked[0].Fitness - ranked[^1].Fitness, 0.0);
        return
        [
            .. ranked.Select(
                (each, rank) =>
                    total +=
                        Pressure is { } q ? Math.Pow(1 - q, rank)
                        : spread > 0 ? each.Fitness - worst + spread / ranked.Count
                        : 1
            ),
        ];
    }
}
