namespace SignalFlow.Learning;

internal sealed record Candidate(double[] Chromosome, double Fitness);

/// <summary>
/// Scores chromosomes in parallel, and none twice. The fitness must depend on the chromosome alone; higher is better.
/// </summary>
internal sealed class Judge(IGenes genes, Func<double[], CancellationToken, double> fitness)
{
    private readonly Lock gate = new();

    public IGenes Genes => genes;

    /// <summary>By each chromosome's key. Those that are put here beforehand are not worked out again.</summary>
    public Dictionary<string, double> Scores { get; init; } = [];

    public Func<int> Threads { get; init; } = () => 1;

    /// <summary>Is told each new score, one at a time.</summary>
    public Action<string, double>? Scored { get; init; }

    /// <summary>Ends the scoring without an exception, so that the best so far can be kept.</summary>
    public CancellationToken Stop { get; init; }

    /// <summary>True once the scoring has noticed a stop.</summary>
    public bool WasStopped { get; private set; }

    /// <summary>The candidates in the order given; after a stop, only those that have a score.</summary>
    /// <param name="progress">Is told which share of the new chromosomes has been scored.</param>
    public List<Candidate> Score(IReadOnlyList<double[]> chromosomes, Action<double> progress)
    {
        var keyed = chromosomes.Select(chromosome => (Key: genes.Key(chromosome), Chromosome: chromosome)).ToList();
        var fresh = keyed.Where(each => !Scores.ContainsKey(each.Key)).DistinctBy(each => each.Key).ToList();
        var done = 0;
        OrderedLoop.Run(fresh.Count, Threads(), ScoreOne, Stop);
        WasStopped |= Stop.IsCancellationRequested;
        return
        [
            .. keyed
                .Where(each => Scores.ContainsKey(each.Key))
                .Select(each => new Candidate(each.Chromosome, Scores[each.Key])),
        ];

        void ScoreOne(int index)
        {
            var (key, chromosome) = fresh[index];
            var score = fitness(chromosome, Stop);
            lock (gate)
            {
                Scores[key] = score;
                Scored?.Invoke(key, score);
                done++;
                progress((double)done / fresh.Count);
            }
        }
    }
}
