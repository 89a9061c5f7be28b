namespace SignalFlow.Learning.Tests;

public sealed class OrderedLoopTests
{
    [Theory, InlineData(0, 4), InlineData(50, 0), InlineData(50, 4)]
    public void Results_come_in_order(int count, int threads) =>
        Assert.Equal(Enumerable.Range(0, count), OrderedLoop.Map(count, threads, index => index, default));

    [Fact]
    public void The_first_jobs_error_is_thrown_even_if_it_comes_last()
    {
        using var secondFailed = new ManualResetEventSlim();
        void Job(int index)
        {
            if (index == 0)
                secondFailed.Wait();
            try
            {
                throw new InvalidOperationException($"job {index}");
            }
            finally
            {
                secondFailed.Set();
            }
        }
        Assert.Equal(
            "job 0",
            Assert.Throws<InvalidOperationException>(() => OrderedLoop.Run(9, 2, Job, default)).Message
        );
    }

    [Fact]
    public void A_stop_ends_a_run_quietly_and_a_map_with_an_exception()
    {
        using var stop = new CancellationTokenSource();
        var done = new List<int>();
        void Job(int index)
        {
            if (index == 2)
                stop.Cancel();
            stop.Token.ThrowIfCancellationRequested();
            done.Add(index);
        }
        OrderedLoop.Run(9, 1, Job, stop.Token);
        Assert.Equal([0, 1], done);
        Assert.Throws<OperationCanceledException>(() => OrderedLoop.Map(9, 1, index => index, stop.Token));
    }
}
