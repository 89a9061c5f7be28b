namespace SignalFlow.Learning;

/// <summary>Folds of the training rows, on which a search scores its candidates. Each trial lies in one fold.</summary>
internal sealed class InnerFolds
{
    /// <param name="count">There are fewer if there are fewer trials.</param>
    public InnerFolds(IReadOnlyList<int> labels, IReadOnlyList<int> trials, int count, int seed)
    {
        OfRow = Folds.Assign(labels, trials, count, seed);
        int[] rows = [.. Enumerable.Range(0, OfRow.Length)];
        Parts =
        [
            .. OfRow
                .Distinct()
                .Order()
                .Select(fold =>
                    (Array.FindAll(rows, row => OfRow[row] != fold), Array.FindAll(rows, row => OfRow[row] == fold))
                ),
        ];
        LearningException.Unless(
            Parts.Count > 1,
            "A search scores its candidates on trials that it holds out, and there is only one trial. Add recordings."
        );
    }

    public int[] OfRow { get; }

    public IReadOnlyList<(int[] Training, int[] Test)> Parts { get; }

    /// <summary>The share of rows that are decided right by a fit without their fold.</summary>
    public double Accuracy(ITrainer<Classifier> trainer, Dataset data, CancellationToken cancellation)
    {
        var correct = 0;
        foreach (var (training, test) in Parts)
        {
            var part = data.Subset(training);
            var model = part.Classes.Length > 1 ? trainer.Fit(part, cancellation) : null;
            foreach (var row in test)
            {
                cancellation.ThrowIfCancellationRequested();
                correct += (model?.Predict(data.Row(row)) ?? part.Classes[0]) == data.Labels[row] ? 1 : 0;
            }
        }
        return (double)correct / data.RowCount;
    }
}
