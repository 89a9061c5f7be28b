namespace SignalFlow.Lsl.Tests;

public sealed class BufferingTests : IDisposable
{
    private const int Wide = 1024;

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData(0.1, long.MaxValue)]
    [InlineData(360, 10 * (SampleQueue.Overhead + 8))]
    public void A_full_inlet_drops_its_oldest_samples_and_says_where(double seconds, long bytes)
    {
        var (outlet, inlet) = lab.Pair(
            Lab.Eeg(),
            new() { MaxBuffer = TimeSpan.FromSeconds(seconds), MaxBufferBytes = bytes }
        );
        outlet.Push([.. Enumerable.Range(0, 25)], 10.24);
        Lab.Until(() => inlet.SamplesDropped == 15);
        Assert.Equal(10, inlet.SamplesWaiting);

        var (values, times) = (new int[4], new double[4]);
        Assert.True(inlet.Pull<int>(values, times, Lab.Patience) is { Count: 4, Dropped: 15 });
        Assert.Equal([15, 16, 17, 18], values);
        Assert.Equal(10.15, times[0], 1e-9);
        Assert.True(inlet.Pull<int>(values, times, Lab.Patience) is { Count: 4, Dropped: 0 });
        Assert.Equal(2, inlet.Flush());
        outlet.Push([25]);
        Assert.True(inlet.Pull<int>(values, times, Lab.Patience) is { Count: 1, Dropped: 2 });
    }

    [Fact]
    public void A_stalled_consumer_loses_counted_samples_keeps_true_times_and_holds_up_no_other()
    {
        const int Samples = 5000;
        var (outlet, stalled) = lab.Pair(
            Lab.Eeg(Wide, sourceId: ""),
            new() { MaxBuffer = TimeSpan.FromSeconds(0.2), Overflow = LslOverflow.Wait }
        );
        var prompt = lab.Inlet(lab.Find(outlet));
        var sample = new double[Wide];
        for (var i = 0; i < Samples; i++)
        {
            sample[0] = i;
            outlet.Push(sample, i == 0 ? 100 : LslOutlet.DeducedTimestamp);
        }
        Assert.Equal(Samples - 1, Lab.Take<double>(prompt, Samples).Values[^Wide]);
        var dropped = outlet.SamplesDropped;
        Assert.InRange(dropped, 1, Samples);
        Assert.Equal([dropped, 0], outlet.Consumers.Select(consumer => consumer.SamplesDropped));

        var (values, times) = Lab.Take<double>(stalled, Samples - (int)dropped);
        Assert.Equal(Samples - 1, values[^Wide]);
        Assert.All(times.Index(), time => Assert.Equal(100 + values[time.Index * Wide] / 100, time.Item, 1e-6));
    }

    [Fact]
    public async Task A_sender_that_waits_for_room_and_drains_loses_nothing()
    {
        const int Chunks = 500;
        var (outlet, inlet) = lab.Pair(
            Lab.Eeg(Wide, sourceId: ""),
            new() { MaxBufferBytes = 1 << 18, Overflow = LslOverflow.Wait },
            new() { MaxBufferBytes = 1 << 18 }
        );
        var (chunk, sent) = (new double[10 * Wide], 0);
        bool Send(TimeSpan timeout)
        {
            for (; sent < Chunks && outlet.WaitForRoom(10, timeout); sent++)
            {
                Array.Fill(chunk, sent);
                outlet.Push(chunk);
            }
            return sent == Chunks;
        }
        Assert.False(Send(TimeSpan.FromSeconds(0.3)));
        var reading = Background.RunAsync(() => Lab.Take<double>(inlet, 10 * Chunks).Values, default);
        Assert.True(Send(Lab.Patience) && outlet.Drain(Lab.Patience));
        Assert.Equal(0, outlet.SamplesDropped);
        outlet.Dispose();
        Assert.Equal(
            Enumerable.Range(0, Chunks).Select(i => (double)i),
            (await reading).Where((_, i) => i % chunk.Length == 0)
        );
    }

    [Fact]
    public void A_queue_whose_reader_keeps_up_stays_small()
    {
        var sample = new byte[256 * 4];
        var before = GC.GetAllocatedBytesForCurrentThread();
        var queue = new SampleQueue(long.MaxValue);
        for (var i = 0; i < 2000 * 400; i++)
        {
            queue.Enqueue(i, 0, sample);
            if (queue.Count > 100)
                queue.Remove();
        }
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 300_000);
    }

    [Fact]
    public void A_queue_keeps_samples_of_any_size_in_order()
    {
        var (queue, model, random) = (new SampleQueue(long.MaxValue), new Queue<byte[]>(), new Random(2));
        for (var i = 0; i < 5000; i++)
        {
            if (model.Count == 0 || random.Next(2) == 0)
            {
                var bytes = new byte[random.Next(20) == 0 ? random.Next(100_000) : random.Next(3000)];
                random.NextBytes(bytes);
                model.Enqueue(bytes);
                queue.Enqueue(i, 0, bytes);
                continue;
            }
            Assert.True(queue.Peek(out _, out _).SequenceEqual(model.Dequeue()));
            queue.Remove();
        }
        Assert.Equal(model.Sum(bytes => bytes.Length + SampleQueue.Overhead), queue.Bytes);
    }
}
