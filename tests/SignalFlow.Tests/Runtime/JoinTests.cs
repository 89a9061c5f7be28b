namespace SignalFlow.Tests;

public sealed class JoinTests
{
    private const string Means = """
        "x": { "type": "statistics", "in": "a", "measures": "mean" },
        "y": { "type": "statistics", "in": "b", "measures": "mean" },
        "both": { "type": "join", "in": ["x", "y"] }
        """;

    // Each sample is its own time, so an epoch's mean is its middle.
    private static TestSignal Clock(int seconds) => TestSignal.Of(256, ["t"], 256 * seconds, (t, _) => t / 256.0);

    [Theory, InlineData(32), InlineData(1000), InlineData(100_000)]
    public void A_join_waits_for_its_longest_epoch(int blockSize)
    {
        var signal = Clock(242) with
        {
            Markers = [.. Enumerable.Range(0, 40).Select(n => new Marker(256 * (2 + 6 * n), "go"))],
        };
        var joined = Rig.Parse(
                $$"""
                "a": { "type": "epoch", "in": "eeg", "length": 2 },
                "b": { "type": "epoch", "in": "eeg", "length": 70 },
                {{Means}}
                """
            )
            .Run<FeatureVector>(signal, blockSize);

        Assert.Equal(29, joined.Items.Count);
        Assert.All(joined.Items, item => Assert.Equal(34, item.Values.Span[1] - item.Values.Span[0], 1e-9));
    }

    [Theory]
    [InlineData(""" "b": { "type": "window", "in": "eeg", "length": 1, "step": 0.3 } """, 0.35)]
    [InlineData(
        """
            "r": { "type": "resample", "in": "eeg", "rate": 100 },
            "b": { "type": "window", "in": "r", "length": 0.3 }
            """,
        0
    )]
    public void Joined_windows_do_not_drift_apart(string other, double distance)
    {
        var joined = Rig.Parse($$""" "a": { "type": "window", "in": "eeg", "length": 0.3 }, {{other}}, {{Means}} """)
            .Run<FeatureVector>(Clock(3600), 4096)
            .Items;

        Assert.InRange(joined.Count, 11_995, 12_000);
        Assert.All(joined[1..^1], item => Assert.Equal(distance, item.Values.Span[1] - item.Values.Span[0], 0.02));
    }

    [Fact]
    public void Joined_windows_that_round_alike_still_tile()
    {
        var joined = Rig.Parse(
                $$"""
                "a": { "type": "window", "in": "eeg", "length": 0.3 },
                "b": { "type": "window", "in": "eeg", "length": 0.3, "start": 1 },
                {{Means}}
                """
            )
            .Run<FeatureVector>(Clock(60))
            .Items;

        Assert.Equal(
            Enumerable.Range(0, joined.Count).Select(n => 77.0 * n),
            joined.Select(item => item.Stamp.Start * 256)
        );
    }
}
