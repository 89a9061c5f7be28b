namespace SignalFlow.Lsl.Tests;

public sealed class RecoveryTests : IDisposable
{
    private readonly Lab lab = new();

    public RecoveryTests() => lab.Config = lab.Config with { Tuning = new() { WatchdogInterval = 0.1 } };

    public void Dispose() => lab.Dispose();

    [Fact]
    public void A_restart_is_reported_at_its_sample_and_each_side_keeps_its_own_clock()
    {
        var stream = Lab.Eeg(name: "Bob's \"amp\"");
        var old = lab.Own(FakeOutlet.Sending(stream, [.. Stamped(LslClock.Now + 1000, 1), .. Deduced(2)]));
        old.ClockAhead = 1000;
        lab.Config = lab.Config with { SessionId = old.Info.SessionId };
        var start = LslClock.Now;
        var inlet = lab.Inlet(old.Info, new() { Processing = LslProcessing.All });
        Lab.Until(() => inlet.SamplesWaiting == 2 && inlet.TimeCorrection is not null);
        old.Dispose();
        Lab.Until(() => inlet.State == LslInletState.Recovering);
        Assert.Null(inlet.TimeCorrection);

        var outlet = lab.Outlet(stream);
        var correction = inlet.WaitForTimeCorrection(Lab.Patience)!.Value;
        Assert.Equal(0, correction.Offset, correction.Uncertainty / 2 + 1e-6);
        Assert.Equal((LslInletState.Connected, null), (inlet.State, inlet.LastError));
        outlet.Push([3.0]);
        Lab.Until(() => inlet.SamplesWaiting == 3);

        var (values, times) = (new double[10], new double[10]);
        var before = inlet.Pull<double>(values, times, Lab.Patience);
        Assert.Equal((2, false, "fake"), (before.Count, before.Reconnected, before.Source!.Uid));
        Assert.Equal(start, times[0], 5.0);
        var after = inlet.Pull<double>(values, times, Lab.Patience);
        Assert.Equal((1, true, outlet.Info.Uid, 3.0), (after.Count, after.Reconnected, after.Source!.Uid, values[0]));
        Assert.Equal(LslClock.Now, times[0], 30.0);
    }

    [Fact]
    public void A_reconnect_is_still_reported_when_its_first_sample_was_dropped()
    {
        var (first, inlet) = lab.Pair(Lab.Eeg(), new() { MaxBuffer = TimeSpan.Zero });
        first.Push([0]);
        first.Dispose();
        var second = lab.Outlet(Lab.Eeg());
        Assert.True(second.WaitForConsumers(Lab.Patience));
        second.Push([1, 2, 3, 4]);
        Lab.Until(() => inlet.SamplesDropped == 3);
        Assert.True(inlet.Pull<int>(new int[9], [], Lab.Patience) is { Count: 2, Dropped: 3, Reconnected: true });
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("amp", false)]
    public void Samples_outlive_a_source_that_is_lost_for_good(string sourceId, bool recover)
    {
        var (outlet, inlet) = lab.Pair(Lab.Eeg(sourceId: sourceId), new() { Recover = recover });
        outlet.Push([1, 2, 3]);
        outlet.Dispose();
        Lab.Until(() => inlet.State == LslInletState.Lost);
        Assert.Equal([1, 2, 3], Lab.Take<int>(inlet, 3).Values);
        Assert.True(inlet.Pull<int>(new int[1], [], Timeout.InfiniteTimeSpan).IsEnd);
        Assert.Equal("It closed the connection.", inlet.LastError);
    }

    [Fact]
    public void Two_successors_are_not_chosen_between_and_another_session_is_not_one()
    {
        var (first, inlet) = lab.Pair(Lab.Eeg());
        var (a, b) = (lab.Outlet(Lab.Eeg()), lab.Outlet(Lab.Eeg()));
        var foreign = lab.Own(new LslOutlet(Lab.Eeg(), new() { Config = lab.Config with { SessionId = "other" } }));
        first.Dispose();
        Lab.Until(() => inlet.LastError?.StartsWith("2 streams", StringComparison.Ordinal) == true);
        a.Dispose();
        Assert.True(b.WaitForConsumers(Lab.Patience));
        Assert.Equal(0, foreign.ConsumerCount);
    }

    [Theory]
    [InlineData("closed")]
    [InlineData("Another outlet")]
    [InlineData("stopped answering")]
    public void A_quiet_source_is_kept_but_a_dead_one_with_an_open_connection_is_noticed(string death)
    {
        lab.Config = lab.Config with
        {
            Tuning = lab.Config.Tuning with { WatchdogThreshold = death == "stopped answering" ? 1 : 60 },
        };
        var fake = lab.Own(FakeOutlet.Sending(Lab.Eeg(sourceId: "")));
        var inlet = lab.Inlet(fake.Info);
        Assert.False(inlet.Pull<int>(new int[1], [], TimeSpan.FromSeconds(1.5)).IsEnd);
        if (death == "closed")
            fake.StopListening();
        else
            fake.FullInfo = death == "Another outlet" ? fake.Info.Xml.Replace("fake", "next").Bytes() : null;
        Assert.True(inlet.Pull<int>(new int[1], [], Lab.Patience).IsEnd);
        Assert.Contains(death, inlet.LastError);
    }

    [Fact]
    public void Samples_deduced_from_one_never_sent_are_dated_back_from_the_first_stamp()
    {
        var fake = lab.Own(
            FakeOutlet.Sending(Lab.Eeg(rate: 4), [.. Deduced(1), .. Stamped(-1, 2), .. Stamped(500, 3), .. Deduced(4)])
        );
        var (values, times) = Lab.Take<double>(lab.Inlet(fake.Info), 4);
        Assert.Equal([1, 2, 3, 4], values);
        Assert.Equal([499.5, 499.75, 500, 500.25], times);
    }

    [Fact]
    public void With_no_stamp_at_all_they_are_dated_by_their_arrival_on_the_senders_clock()
    {
        var fake = lab.Own(FakeOutlet.Sending(Lab.Eeg(rate: 4), [.. Deduced(1), .. Deduced(2)]));
        fake.ClockAhead = 1.7e9;
        var times = Lab.Take<double>(lab.Inlet(fake.Info), 2).Times;
        Assert.Equal(LslClock.Now + 1.7e9, times[1], 30.0);
        Assert.Equal(0.25, times[1] - times[0], 1e-6);
    }

    [Fact]
    public void The_clock_is_followed_without_any_samples_and_its_absence_blocks_none()
    {
        lab.Config = lab.Config with
        {
            Tuning = new() { TimeUpdateInterval = 0.1, TimeProbeInterval = 0.01 },
        };
        var fake = lab.Own(FakeOutlet.Sending(Lab.Eeg(), Stamped(5, 1)));
        fake.ClockAhead = null;
        var inlet = lab.Inlet(fake.Info);
        Assert.True(inlet.Pull<int>(new int[1], [], Lab.Patience) is { Count: 1, Correction: null });
        foreach (var ahead in new[] { 100, 200 })
        {
            fake.ClockAhead = ahead;
            Lab.Until(() =>
                inlet.TimeCorrection is { } found && Math.Abs(found.Offset + ahead) <= found.Uncertainty / 2 + 1e-6
            );
            Assert.Equal(LslClock.Now + ahead, inlet.TimeCorrection!.Value.RemoteTime, 30.0);
        }
    }

    private static byte[] Deduced(double value) => [1, .. BitConverter.GetBytes(value)];

    private static byte[] Stamped(double time, double value) =>
        [2, .. BitConverter.GetBytes(time), .. BitConverter.GetBytes(value)];
}
