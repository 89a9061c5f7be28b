namespace SignalFlow.Testing;

internal static class Near
{
    /// <summary>
    /// Each value is within the tolerance, taken relative to the largest expected value where that is above 1.
    /// </summary>
    public static void Equal(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance)
    {
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Count, actual.Count);
        var limit = tolerance * Math.Max(1, expected.Max(Math.Abs));
        for (var i = 0; i < expected.Count; i++)
        {
            if (!(Math.Abs(expected[i] - actual[i]) <= limit))
                Assert.Fail($"Value {i} is {actual[i]}, not {expected[i]}.");
        }
    }
}
