using System.Diagnostics;
using SignalFlow.Learning;

namespace SignalFlow.Nodes;

/// <summary>Ties one search to its fit: threads, checkpoint, progress and interruption.</summary>
internal sealed class SearchSession(FitContext context)
{
    private readonly long started = Stopwatch.GetTimestamp();
    private long lastReport;

    public int Seed => context.Seed;

    public double Seconds => Stopwatch.GetElapsedTime(started).TotalSeconds;

    /// <summary>For what remains to be done after the search.</summary>
    public CancellationToken Afterwards =>
        context.Interrupt.CanBeCanceled ? CancellationToken.None : context.Cancellation;

    public InnerFolds Divide(int folds, bool classifies)
    {
        var alone = context
            .Labels.Zip(context.Trials)
            .Distinct()
            .CountBy(trial => trial.First)
            .Where(count => count.Value == 1)
            .ToList();
        if (classifies && alone.Count > 0)
        {
            context.Warn(
                "The search holds out whole trials, so it cannot score a class with only one: "
                    + $"{Phrase.List(alone.Select(count => context.Classes[count.Key]))}. "
                    + "Add recordings, or its choice is little better than chance."
            );
        }
        var inner = new InnerFolds(context.Labels, context.Groups, folds, context.Seed, context.WithoutOverlap);
        if (inner.SharesSamples)
            context.Warn(
                "The training epochs overlap so much that the search must score its candidates on samples that they "
                    + "learned from, and may choose badly. Shorten the epochs, or add recordings."
            );
        return inner;
    }

    /// <summary>
    /// All rows for each fold, with the nodes before the search fitted on its training rows alone. Otherwise those
    /// nodes would have seen the labels of the held-out rows. Null where one table serves every fold.
    /// </summary>
    public List<Dataset>? Refitted(InnerFolds folds)
    {
        var tables = new List<Dataset>();
        foreach (var (training, _) in folds.Parts)
        {
            if (context.Refit<FeatureVector>(training) is not { } rows)
                return null;
            tables.Add(FeatureTable.Learn(context, rows.ToList(), table => table));
        }
        return tables;
    }

    public Judge Judge(IGenes genes, Func<double[], CancellationToken, double> fitness)
    {
        var checkpoint = context.Checkpoint;
        return new(genes, fitness)
        {
            Scores = checkpoint?.Load().DistinctBy(score => score.Key).ToDictionary() ?? [],
            Scored = checkpoint is null ? null : checkpoint.Save,
            Threads = () => context.Threads,
            Stop = context.Interrupt.CanBeCanceled ? context.Interrupt : context.Cancellation,
        };
    }

    public SearchProgress Progress(string unit, int steps, int run = 0, int runs = 1) =>
        (step, share, best) =>
        {
            if (Stopwatch.GetElapsedTime(lastReport).TotalSeconds < 0.1)
                return;
            lastReport = Stopwatch.GetTimestamp();
            // A stall or known chromosomes can only make it sooner.
            var done = (run + (step + share) / steps) / runs;
            var left = Math.Ceiling(Seconds * (1 - done) / done);
            var time =
                left < 120 ? $"{left} s"
                : left < 7200 ? $"{Math.Ceiling(left / 60)} min"
                : $"{Math.Ceiling(left / 3600)} h";
            context.Report(
                $"{(runs > 1 ? $"run {run + 1} of {runs}, " : "")}{unit} {step + 1} of {steps}, up to {time} left"
                    + (best is null ? "" : FormattableString.Invariant($", best {best:0.000}"))
            );
        };

    /// <summary>
    /// The first of the best chromosomes. Throws where the search was cancelled, unless its best so far is wanted.
    /// </summary>
    public double[] Winner(Judge judge, IEnumerable<SearchOutcome> outcomes)
    {
        var best = outcomes.Select(outcome => outcome.Best).OfType<Candidate>().MaxBy(candidate => candidate.Fitness);
        if (best is null || !context.Interrupt.CanBeCanceled)
            context.Cancellation.ThrowIfCancellationRequested();
        if (judge.WasStopped)
            context.Warn(
                best is null
                    ? "The search was stopped before it began, so its choice is random."
                    : "The search was stopped early, so its choice is the best so far."
            );
        return best?.Chromosome ?? judge.Genes.Draw(new Random(Seed));
    }
}
