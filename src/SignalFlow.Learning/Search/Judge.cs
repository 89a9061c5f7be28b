using System.Runtime.ExceptionServices;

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
        var (errors, next, done, failed) = (new Exception?[fresh.Count], -1, 0, false);
        var workers = Math.Clamp(Threads(), 1, Math.Max(1, fresh.Count));
        Parallel.For(0, workers, new ParallelOptions { MaxDegreeOfParallelism = workers }, _ =>
        {
            while (
                !Volatile.Read(ref failed)
                && !Stop.IsCancellationRequested
                && Interlocked.Increment(ref next) is var index
                && index < fresh.Count
            )
            {
                try
                {
                    var score = fitness(fresh[index].Chromosome, Stop);
                    lock (gate)
                    {
                        Scores[fresh[index].Key] = score;
                        Scored?.Invoke(fresh[index].Key, score);
                        progress((double)++done / fresh.Count);
                    }
                }
                catch (Exception e)
                {
                    errors[index] = e is OperationCanceledException && Stop.IsCancellationRequested ? null : e;
                    Volatile.Write(ref failed, true);
                }
            }
        });
        // Chromosomes are taken in order, so the first error is the same at any thread count.
        if (Array.Find(errors, error => error is not null) is { } first)
            ExceptionDispatchInfo.Throw(first);
        WasStopped |= Stop.IsCancellationRequested;
        return
        [
            .. keyed
                .Where(each => Scores.ContainsKey(each.Key))
                .Select(each => new Candidate(each.Chromosome, Scores[each.Key])),
        ];
    }
}
