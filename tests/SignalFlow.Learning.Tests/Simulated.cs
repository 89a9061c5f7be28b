namespace SignalFlow.Learning.Tests;

internal static class Simulated
{
    /// <summary>
    /// Gaussian clouds of unit variance whose centres scatter by <paramref name="spread"/>. Any run of rows has all
    /// classes.
    /// </summary>
    public static Dataset Clouds(int rows, int features, int classes, double spread, int seed = 1)
    {
        var random = new Random(seed);
        double Normal() =>
            Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
        var centres = Enumerable.Range(0, classes * features).Select(_ => spread * Normal()).ToArray();
        var labels = Enumerable.Range(1, rows).Select(row => row % classes).ToArray();
        return new(
            [
                .. labels
                    .SelectMany(label => centres.Skip(label * features).Take(features))
                    .Select(centre => centre + Normal()),
            ],
            features,
            labels
        );
    }

    public static Dataset Rows(this Dataset data, int start, int count) =>
        data.Subset([.. Enumerable.Range(start, count)]);

    public static Dataset Map(this Dataset data, Func<double, int, double> ofValueAndFeature) =>
        new(
            [.. data.Values.ToArray().Select((value, i) => ofValueAndFeature(value, i % data.FeatureCount))],
            data.FeatureCount,
            data.Labels
        );

    public static int[] Choices(this Classifier model, Dataset data) =>
        [.. Enumerable.Range(0, data.RowCount).Select(row => model.Predict(data.Row(row)))];

    public static double[] ScoresOf(this Classifier model, ReadOnlySpan<double> rows) =>
        [
            .. rows.ToArray()
                .Chunk(model.FeatureCount)
                .SelectMany(row =>
                {
                    var scores = new double[model.ClassCount];
                    model.Predict(row, scores);
                    return scores;
                }),
        ];

    public static double Agreement(int[] these, int[] those) =>
        these.Zip(those).Average(pair => pair.First == pair.Second ? 1.0 : 0);

    public static double Accuracy(this Classifier model, Dataset data) =>
        Agreement(model.Choices(data), data.Labels.ToArray());

    public static void AssertClose(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(expected.Zip(actual, (x, y) => Math.Abs(x - y)).Max(), 0, tolerance);
    }
}
