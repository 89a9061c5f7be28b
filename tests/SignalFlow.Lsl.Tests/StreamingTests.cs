using System.Globalization;
using CsCheck;

namespace SignalFlow.Lsl.Tests;

public sealed class StreamingTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData(LslFormat.Int8, new[] { 2.0, -3, 127, -128, 0 })]
    [InlineData(LslFormat.Int16, new[] { 2.0, -3, 32767, -32768, 0 })]
    [InlineData(LslFormat.Int32, new[] { 2.0, -3, 100000, -100000, 0 })]
    [InlineData(LslFormat.Float32, new[] { 1.75, -2.75, 100000, -100000, double.NaN })]
    public void Numbers_are_rounded_and_saturated_to_the_format(LslFormat format, double[] expected)
    {
        var (outlet, inlet) = lab.Pair(Lab.Eeg(5, format: format));
        outlet.Push([1.75, -2.75, 1e5, -1e5, double.NaN]);
        Assert.Equal(expected, Lab.Take<double>(inlet, 1).Values);
    }

    [Fact]
    public void Numeric_markers_can_be_pulled_as_text_but_text_not_as_numbers()
    {
        var (outlet, inlet) = lab.Pair(Lab.Eeg(rate: 0, format: LslFormat.Int32));
        outlet.Push([33025, -1]);
        Assert.Equal(["33025", "-1"], Lab.Take<string>(inlet, 2).Values);
        Assert.Throws<InvalidOperationException>(() => outlet.Push(["go"]));
        Assert.Throws<NotSupportedException>(() => outlet.Push([1m]));
        Assert.Throws<InvalidOperationException>(() =>
            lab.Pair(Lab.Eeg(format: LslFormat.String)).Inlet.Pull<double>(new double[1], [], TimeSpan.Zero)
        );
    }

    [Theory]
    [InlineData(100)]
    [InlineData(110)]
    public void Any_bytes_pass_through_a_string_stream(int version)
    {
        lab.Config = lab.Config with { Tuning = new() { ProtocolVersion = version } };
        var (outlet, inlet) = lab.Pair(Lab.Eeg(2, format: LslFormat.String));
        Gen.OneOf(Gen.Byte.Array[0, 300], Gen.Byte.Array[65000, 70000])
            .Array[2]
            .Check(30, sample =>
            {
                outlet.Push(sample);
                Assert.Equal(sample, Lab.Take<byte[]>(inlet, 1).Values);
            });
    }

    [Fact]
    public void A_push_that_makes_no_sense_is_refused()
    {
        var outlet = lab.Outlet(Lab.Eeg(2));
        Assert.Throws<ArgumentException>(() => outlet.Push([1.0, 2, 3]));
        Assert.Throws<ArgumentException>(() => outlet.Push([1.0, 2], [1.0, 2]));
        Assert.Throws<ArgumentException>(() => outlet.Push([1.0, 2], double.NaN));
        outlet.Dispose();
        Assert.Throws<ObjectDisposedException>(() => outlet.Push([1.0, 2]));
    }

    [Fact]
    public void A_late_joiner_gets_a_real_time_stamp_first()
    {
        var outlet = lab.Outlet(Lab.Eeg(rate: 4));
        outlet.Push([0.0], 50);
        var inlet = lab.Inlet(lab.Find(outlet));
        outlet.Push([1.0, 2], LslOutlet.DeducedTimestamp);
        Assert.Equal([50.25, 50.5], Lab.Take<double>(inlet, 2).Times);
    }

    [Fact]
    public void A_config_can_force_time_stamps_to_the_present()
    {
        lab.Config = lab.Config with { Tuning = new() { ForceDefaultTimestamps = true } };
        var (outlet, inlet) = lab.Pair(Lab.Eeg());
        var before = LslClock.Now;
        outlet.Push([1.0], [-50.0]);
        Assert.InRange(Lab.Take<double>(inlet, 1).Times[0], before, LslClock.Now);
    }

    [Fact]
    public void A_culture_with_decimal_commas_changes_nothing_and_a_rate_keeps_every_bit()
    {
        CultureInfo.CurrentCulture = new CultureInfo("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" },
        };
        const double Rate = 256 + 1 / 3.0;
        LslChannel[] channels = [new("C3", "µV", "EEG", new(-1.5, 2.25, 3))];
        var (_, inlet) = lab.Pair(new LslStreamInfo("eeg", "EEG", 1, Rate, LslFormat.Float32, channels: channels));
        Assert.DoesNotContain(',', inlet.Info.Xml);
        Assert.Equal(Rate, inlet.Info.NominalRate);
        Assert.Equal(channels, inlet.Info.Channels);
    }

    [Fact]
    public async Task Waits_end_at_their_timeout_or_cancellation_and_lose_nothing()
    {
        Assert.False(lab.Outlet(Lab.Eeg()).WaitForConsumers(TimeSpan.FromMilliseconds(20)));
        Assert.False(await lab.Outlet(Lab.Eeg()).WaitForConsumersAsync(TimeSpan.FromMilliseconds(20)));
        var (outlet, inlet) = lab.Pair(Lab.Eeg());
        var values = new double[1];
        Assert.Equal(default, inlet.Pull<double>(values, [], TimeSpan.FromMilliseconds(20)));
        using CancellationTokenSource first = new(20),
            second = new(200);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            inlet.Pull<double>(values, [], Timeout.InfiniteTimeSpan, first.Token)
        );
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
            await inlet.PullAsync<double>(values, default, second.Token)
        );

        var pending = inlet.PullAsync<double>(values, default).AsTask();
        outlet.Push([7.0]);
        Assert.Equal((1, 7.0), ((await pending).Count, values[0]));
        pending = inlet.PullAsync<double>(values, default).AsTask();
        inlet.Dispose();
        Assert.True((await pending).IsEnd);
        Lab.Until(() => outlet.ConsumerCount == 0);
    }

    [Fact]
    public async Task The_async_calls_carry_a_stream_from_end_to_end()
    {
        var outlet = lab.Outlet(new LslStreamInfo("eeg", "EEG", 1, 100, LslFormat.Int32, channels: [new("Cz")]));
        var found = Assert.Single(
            await new LslResolver(lab.Config).ResolveAsync(LslQuery.All, Lab.Patience, minimum: 1)
        );
        Assert.Empty(found.Channels);
        Assert.Equal("Cz", (await LslResolver.GetFullInfoAsync(found)).Channels[0].Label);
        using var inlet = await LslInlet.OpenAsync(found, new() { Config = lab.Config });
        Assert.NotNull(await inlet.WaitForTimeCorrectionAsync(Lab.Patience));
        var sending = Task.Run(async () =>
        {
            for (var i = 0; i < 5000; i++)
            {
                Assert.True(await outlet.WaitForRoomAsync(1, Lab.Patience));
                outlet.Push([i]);
            }
            Assert.True(await outlet.DrainAsync(Lab.Patience));
            outlet.Dispose();
        });
        var (received, values) = (new List<int>(), new int[64]);
        while (await inlet.PullAsync<int>(values, default) is { IsEnd: false } chunk)
            received.AddRange(values[..chunk.Count]);
        await sending;
        Assert.Equal(Enumerable.Range(0, 5000), received);
    }

    [Fact]
    public void Pushing_and_pulling_allocate_nothing_once_warm()
    {
        var (outlet, inlet) = lab.Pair(Lab.Eeg(64, format: LslFormat.Float32));
        var (values, times) = (new double[8 * 64], new double[8]);
        using var cancellation = new CancellationTokenSource();
        void Round()
        {
            for (var i = 0; i < 200; i++)
            {
                outlet.WaitForRoom(8, Lab.Patience, cancellation.Token);
                outlet.Push(values);
                for (var got = 0; got < 8; )
                    got += inlet.Pull<double>(values, times, Lab.Patience, cancellation.Token).Count;
            }
        }
        Assert.Equal(0, Allocation.Least(Round, attempts: 5));
    }

    [Fact]
    public void Dejitter_starts_afresh_after_a_gap_but_not_at_a_burst()
    {
        var filter = new TimestampFilter(LslProcessing.Dejitter, 100, 90);
        // Bursts of 25 samples, each stamped with its arrival, and a minute missing half way.
        var output = Enumerable
            .Range(0, 4000)
            .Select(i => filter.Next(1000 + (i / 25 + 1) * 0.25 + (i >= 2000 ? 60 : 0)))
            .ToArray();
        Assert.All(Enumerable.Range(1000, 999).Concat(Enumerable.Range(3000, 999)), i =>
            Assert.Equal(0.01, output[i + 1] - output[i], 0.001)
        );
        Assert.Equal(1000 + 60 + 39.99 + 0.13, output[^1], 0.01);
    }

    [Fact]
    public void Dejitter_follows_a_drifting_rate_for_hours()
    {
        var (filter, random, worst) = (new TimestampFilter(LslProcessing.Dejitter, 2000, 90), new Random(1), 0.0);
        for (var i = 0; i < 2 * 3600 * 2000; i++)
        {
            var truth = 1.7e9 + i / 2000.2;
            var error = filter.Next(truth + (random.NextDouble() - 0.5) * 0.01) - truth;
            worst = i > 100_000 ? Math.Max(worst, Math.Abs(error)) : 0;
        }
        Assert.InRange(worst, 0, 1e-4);
    }
}
