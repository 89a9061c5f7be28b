namespace SignalFlow.Learning;

/// <summary>Folds of the training rows, on which a search scores its candidates. Each trial lies in one fold.</summary>
internal sealed class InnerFolds
{
    /// <param name="count">There are fewer if there are fewer trials.</param>
    /// <param name="apart">Gives those of some training rows that share no sample with some test rows.</param>
    public InnerFolds(
        IReadOnlyList<int> labels,
        IReadOnlyList<int> trials,
        int count,
        int seed,
        Func<int[], int[], IEnumerable<int>>? apart = null
    )
    {
        apart ??= (training, _) => training;
        OfRow = Folds.Assign(labels, trials, count, seed);
        Parts = PartsOf(OfRow, apart);
        // Where trials overlap, shuffled folds lose most of their rows, and consecutive ones only their edges.
        if (2 * TrainingRows(Parts) < (long)OfRow.Length * (Parts.Count - 1))
        {
            var inOrder = Folds.Consecutive(trials, count);
            var parts = PartsOf(inOrder, apart);
            if (TrainingRows(parts) > TrainingRows(Parts))
            {
                OfRow = inOrder;
                Parts = parts;
            }
        }
        SharesSamples = Parts.Any(part => part.Training.Length == 0);
        if (SharesSamples)
            Parts = PartsOf(OfRow, (training, _) => training);
        LearningException.Unless(
            Parts.Count > 1,
            "A search scores its candidates on trials that it holds out, and there is only one trial. Add recordings."
        );
    }

    public int[] OfRow { get; }

    public IReadOnlyList<(int[] Training, int[] Test)> Parts { get; }

    /// <summary>
    /// True where the rows overlap so much that none would be left to train on if they were kept apart.
    /// </summary>
    public bool SharesSamples { get; }

    /// <summary>The share of rows that are decided right by a fit without their fold.</summary>
    public double Accuracy(ITrainer<Classifier> trainer, Dataset data, CancellationToken cancellation) =>
        Accuracy(trainer, _ => data, cancellation);

    /// <param name="dataOf">All rows, as each fold sees them.</param>
    public double Accuracy(ITrainer<Classifier> trainer, Func<int, Dataset> dataOf, CancellationToken cancellation)
    {
        var correct = 0;
        foreach (var (fold, (training, test)) in Parts.Index())
        {
            var data = dataOf(fold);
            var part = data.Subset(training);
            var model = part.Classes.Length > 1 ? trainer.Fit(part, cancellation) : null;
            foreach (var row in test)
            {
                cancellation.ThrowIfCancellationRequested();
                correct += (model?.Predict(data.Row(row)) ?? part.Classes[0]) == data.Labels[row] ? 1 : 0;
            }
        }
        return (double)correct / OfRow.Length;
    }

    private static long TrainingRows(IEnumerable<(int[] Training, int[] Test)> parts) =>
        parts.Sum(part => (long)part.Training.Length);

    private static List<(int[] Training, int[] Test)> PartsOf(int[] foldOf, Func<int[], int[], IEnumerable<int>> apart)
    {
        int[] rows = [.. Enumerable.Range(0, foldOf.Length)];
        var parts = new List<(int[], int[])>();
        foreach (var fold in foldOf.Distinct().Order())
        {
            var test = Array.FindAll(rows, row => foldOf[row] == fold);
            parts.Add(([.. apart(Array.FindAll(rows, row => foldOf[row] != fold), test)], test));
        }
        return parts;
    }
}
