using SignalFlow.Evaluation.Drafting;

namespace SignalFlow.Tests;

public sealed class TrialPlanTests
{
    [Theory]
    [InlineData("T0 T1 T0 T2 T0 T2 T0 T1 T0 T1 T0", "T1 T2")]
    [InlineData("open a go stop b go stop b go stop a go stop a go stop b go stop", "a b")]
    [InlineData("a b c a d b a c d b a c d", "a b c d")]
    [InlineData("a b a b a b a b a b", "a b")]
    [InlineData("a b c a b c a b c a b c a b c", "a b c")]
    [InlineData("n n n t n n n n t n n t n n n", "n t")]
    [InlineData("start 10Hz 10Hz_off 12Hz 12Hz_end", "10Hz 12Hz")]
    public void Cues_are_told_from_markers_that_keep_time(string markers, string cues) =>
        Assert.Equal(cues.Split(), CueMarkers.Among(Every(100, markers.Split())));

    [Fact]
    public void Flashes_of_different_folds_share_no_sample()
    {
        var plan = TrialPlan.For(Every(20, Alternating(500)), ["a", "b"], rate: 100, channels: 8, seed: 0);
        Assert.Equal([0, 1, 2, 3, 4], plan.Folds.Distinct());
        Assert.InRange(plan.Trials.Length, 450, 499);
        foreach (var i in Enumerable.Range(1, plan.Trials.Length - 1).Where(i => plan.Folds[i] != plan.Folds[i - 1]))
            Assert.True(plan.Trials[i].Sample - plan.Trials[i - 1].Sample >= plan.Seconds * 100);
    }

    [Fact]
    public void What_is_held_of_a_long_recording_is_bounded()
    {
        var plan = TrialPlan.For(Every(60_000, Alternating(5000)), ["a", "b"], rate: 2000, channels: 64, seed: 0);
        Assert.InRange(plan.Trials.Length * (plan.Seconds + TrialPlan.LeadIn) * 2000 / plan.Decimation * 64, 8e6, 16e6);
        Assert.Equal(plan.Trials.Length / 2, plan.Trials.Count(trial => trial.Text == "a"));
    }

    private static string[] Alternating(int count) =>
        [.. Enumerable.Range(0, count).Select(i => i % 2 == 0 ? "a" : "b")];

    private static List<PlacedMarker> Every(long samples, string[] texts) =>
        [.. texts.Select((text, i) => new PlacedMarker(0, i * samples, text, 0, texts.Length * samples))];
}
