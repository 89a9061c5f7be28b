namespace SignalFlow.Tests;

public sealed class MarkerPlacementTests
{
    private const double Nominal = 250;

    // The device's clock is wrong by the drift, and each chunk of ten is stamped up to the jitter early or late.
    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0.02, 0, 0)]
    [InlineData(0.001, 0.002, 5)]
    [InlineData(-0.005, 0.005, 20)]
    [InlineData(0.0001, 0.008, 30)]
    public void Markers_land_on_their_samples_under_drift_and_jitter_whether_early_or_late(
        double drift,
        double jitter,
        int settlingSeconds
    )
    {
        var (clock, placed, warnings, random) = (
            new SampleClock(Nominal),
            new PendingMarkers(),
            new WarningLog(),
            new Random(1)
        );
        var (timeline, expected) = (new MarkerTimeline(Nominal, placed, warnings), new List<Marker>());
        double TrueTime(long sample) => 5000 + sample / (Nominal * (1 + drift));
        for (var first = 0; first < 300 * Nominal; first += 10)
        {
            var error = jitter * (2 * random.NextDouble() - 1);
            timeline.AddSamples(
                [.. Enumerable.Range(first, 10).Select(n => clock.Next(TrueTime(n) + error))],
                first == 0
            );
            if (
                first % 500 == 0
                && first + random.Next(-2000, 400) is var sample
                && sample >= settlingSeconds * Nominal
            )
            {
                expected.Add(new Marker(sample, $"{first}"));
                timeline.AddMarker(TrueTime(sample), $"{first}");
            }
        }
        Assert.Equal(expected.OrderBy(marker => marker.Sample), placed.TakeBefore(long.MaxValue).ToArray());
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_lost_packet_among_jittery_stamps_is_followed_within_seconds()
    {
        var (clock, random) = (new SampleClock(Nominal), new Random(2));
        for (var n = 0; n < 80 * Nominal; n++)
        {
            var time = n / Nominal + (n >= 60 * Nominal ? 0.1 : 0);
            var error = clock.Next(time + 0.004 * (random.NextDouble() - 0.5)) - time;
            if (n >= 62 * Nominal)
                Assert.InRange(error, -1 / Nominal, 1 / Nominal);
        }
    }

    [Fact]
    public void Markers_in_a_gap_or_before_the_signal_are_dropped_and_counted()
    {
        var (placed, warnings) = (new PendingMarkers(), new WarningLog());
        var timeline = new MarkerTimeline(10, placed, warnings);
        timeline.AddSamples([100, 100.1, 100.2], startsSegment: true);
        foreach (var time in new[] { 90, 102, 105.09, 200 })
            timeline.AddMarker(time, "cue");
        timeline.AddSamples([105, 105.1], startsSegment: true);
        timeline.Finish();
        Assert.Equal([new Marker(4, "cue")], placed.TakeBefore(5).ToArray());
        Assert.Collection(
            warnings,
            w => Assert.Contains("before the first", w),
            w => Assert.Contains("in a gap", w),
            w => Assert.Contains("after the last", w)
        );
    }
}
