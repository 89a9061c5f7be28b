namespace SignalFlow.Tests;

public sealed class VoteTests
{
    // The log powers of (a, b) are (0, 1) at 10 and 20 Hz, and (5, 0) at 30 Hz.
    private static readonly TestSignal Tones = TestSignal.Of(100, ["a", "b"], 100, (t, c) =>
        new[] { (10, c), (20, c), (30, 5 - 5 * c) }.Sum(tone =>
            Math.Sqrt(2 * Math.Exp(tone.Item2)) * double.SinPi(2.0 * tone.Item1 * t / 100)
        )
    );

    [Theory]
    [InlineData("""["d10", "d20", "d30"]""", "b", 1 / 3.0)]
    [InlineData("""["d10", "d20", "d30"], "rule": "mean" """, "a", 5 / 3.0)]
    [InlineData("""["d10", "d20", "d30"], "weights": [1, 1, 6]""", "a", 0.75)]
    [InlineData("""["d10", "d30"]""", "a", 0.5)]
    public void A_vote_follows_its_rule(string inputs, string label, double scoreOfA)
    {
        var branches = new[] { 10, 20, 30 }.Select(f =>
            $$"""
                "p{{f}}": { "type": "bandpower", "in": "w", "low": {{f - 2}}, "high": {{f + 2}} },
                "d{{f}}": { "type": "argmax", "in": "p{{f}}" },
                """
        );
        var decision = Rig.Parse(
                $$"""
                "w": { "type": "window", "in": "eeg", "length": 1 },
                {{string.Concat(branches)}}
                "v": { "type": "vote", "in": {{inputs}} }
                """
            )
            .Run<Decision>(Tones)
            .Items.Single();
        Assert.Equal(label, decision.Label);
        Assert.Equal(scoreOfA, decision.Scores.Span[0], 1e-9);
    }
}
