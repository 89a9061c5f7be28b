using System.Reactive.Linq;

namespace SignalFlow.Tests;

public sealed class GraphRunTests
{
    private static readonly TestSignal Ramp = TestSignal.Of(10, ["a", "b"], 200, (t, c) => t + 1000 * c);
    private static readonly Graph Windows = Rig.Chain(new Window { Length = 0.2 });

    [Fact]
    public void Pushed_samples_and_markers_become_epochs()
    {
        using var run = Rig.Chain(new EpochNode { Length = 0.2 }).Bind(Ramp.Info).Start();
        var epochs = new List<Epoch>();
        run.Observe<Epoch>("n1").Subscribe(epochs.Add);
        run.Mark("early", sample: 7);
        run.Push(Ramp.Samples.AsMemory(0, 10));
        run.Mark("late", sample: 1);
        run.Mark("now");
        run.Push(Ramp.Samples.AsMemory(10, 20));
        run.Complete();
        Assert.Equal(
            [("late", 1.0), ("now", 5.0), ("early", 7.0)],
            epochs.Select(epoch => (epoch.Stamp.Truth, epoch.Samples.Span[0]))
        );
        Assert.Equal([7, 1007, 8, 1008], epochs[2].Samples.ToArray());
        Assert.Equal((0.7, 0.8), (epochs[2].Stamp.Start, epochs[2].Stamp.Time));
    }

    [Fact]
    public async Task A_source_is_read_to_its_end_and_observers_complete()
    {
        using var source = Ramp.AsSource();
        using var run = Windows.Bind(source.Info).Start();
        var all = run.Observe<Epoch>("n1").ToList().GetAwaiter();
        await run.ReadAsync(source, blockSize: 3);
        Assert.Equal(Ramp.Samples, (await all).SelectMany(epoch => epoch.Samples.ToArray()));
        Assert.Equal(
            [("eeg", 67L, 67L), ("n1", 67L, 100L)],
            run.Counters.Select(node => (node.Node, node.In, node.Out))
        );
    }

    [Fact]
    public void A_waiting_queue_loses_nothing()
    {
        using var run = Windows.Bind(Ramp.Info).Start();
        var firsts = new List<double>();
        run.Observe<Epoch>("n1", QueuePolicy.Wait(2)).Subscribe(epoch => firsts.Add(epoch.Samples.Span[0]));
        run.Push(Ramp.Samples);
        run.Complete();
        Assert.Equal(Enumerable.Range(0, 100).Select(n => 2.0 * n), firsts);
    }

    [Fact]
    public void A_stuck_display_drops_the_oldest_and_stalls_nothing()
    {
        using var run = Windows.Bind(Ramp.Info).Start();
        using var unstuck = new ManualResetEventSlim();
        var (shown, others) = (new List<int>(), 0);
        run.Observe<Epoch>("n1", QueuePolicy.DropOldest(4))
            .Subscribe(epoch =>
            {
                unstuck.Wait();
                shown.Add(epoch.Stamp.Index);
            });
        run.Observe<Epoch>("n1").Subscribe(_ => others++);
        run.Push(Ramp.Samples);
        Assert.Equal(100, others);
        unstuck.Set();
        run.Complete();
        Assert.Equal([96, 97, 98, 99], shown.TakeLast(4));
        Assert.InRange(shown.Count, 4, 5);
        Assert.Equal(100 - shown.Count, run.Counters[1].Dropped);
        Assert.Contains($"({100 - shown.Count} items)", Assert.Single(run.Warnings));
    }

    [Fact]
    public async Task A_node_that_throws_is_named_and_leaves_no_output()
    {
        using var folder = new TempFolder();
        using var source = Ramp.AsSource();
        Exception? observed = null;
        using (
            var run = Rig.Chain(new Window { Length = 0.2 }, new Broken(), new Output { To = folder["out.csv"] })
                .Bind(source.Info)
                .Start()
        )
        {
            run.Observe<Epoch>("n2").Subscribe(_ => { }, error => observed = error);
            var thrown = await Assert.ThrowsAsync<RunFailedException>(() => run.ReadAsync(source, blockSize: 1));
            Assert.Equal("node \"n2\" failed with InvalidOperationException: Too large.", thrown.Message);
            Assert.Same(thrown, observed);
        }
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void An_observer_that_throws_is_not_blamed_on_a_node()
    {
        using var run = Windows.Bind(Ramp.Info).Start();
        run.Observe<Epoch>("n1").Subscribe(_ => throw new FormatException());
        Assert.Throws<FormatException>(() => run.Push(Ramp.Samples));
    }

    [Fact]
    public void Misuse_is_explained()
    {
        using var run = Windows.Bind(Ramp.Info).Start();
        Assert.Contains(
            "Observe it as Epoch",
            Assert.Throws<SignalFlowException>(() => run.Observe<Decision>("n1")).Message
        );
        Assert.Contains(
            "Did you mean \"eeg\"",
            Assert.Throws<SignalFlowException>(() => run.Observe<Epoch>("egg")).Message
        );
        Assert.Contains("2 channels", Assert.Throws<ArgumentException>(() => run.Push(new double[3])).Message);
        run.Complete();
        Assert.Throws<InvalidOperationException>(() => run.Push(new double[2]));
    }

    [Theory, InlineData(1), InlineData(1000)]
    public void A_join_pairs_by_epoch_and_counts_what_one_branch_left_out(int blockSize)
    {
        var graph = Rig.Parse(
            """
            "w": { "type": "window", "in": "eeg", "length": 1 }, "calm": { "type": "reject", "in": "w", "max": 50 },
            "both": { "type": "join", "in": ["w", "calm"] }
            """
        );
        var joined = graph.Run<Epoch>(Ramp.WithValue(35, 0, 500), blockSize);
        Assert.Equal(
            ["w.a", "w.b", "calm.a", "calm.b"],
            ((EpochsInfo)joined.Info).Channels.Select(channel => channel.Name)
        );
        Assert.Equal(Enumerable.Range(0, 20).Where(n => n != 3), joined.Items.Select(epoch => epoch.Stamp.Index));
        Assert.Equal([40, 1040, 40, 1040, 41], joined.Items[3].Samples[..5].ToArray());
        Assert.Contains(
            "node \"both\": Left out epochs that did not come through every branch (1 epoch).",
            joined.Warnings
        );
    }

    [Fact]
    public void Branches_that_cut_different_epochs_cannot_be_joined() =>
        Assert.Contains(
            "cut different epochs",
            Assert
                .Throws<GraphException>(() =>
                    Rig.Parse(
                        """
                        "a": { "type": "window", "in": "eeg", "length": 1, "step": 0.5 },
                        "b": { "type": "window", "in": "eeg", "length": 1 },
                        "j": { "type": "join", "in": ["a", "b"] }
                        """
                    )
                )
                .Message
        );

    [Node("broken", "Throws.", In = StreamKinds.Epochs, Out = StreamKinds.Epochs)]
    private sealed record Broken : Node
    {
        public override Binding Bind(BindContext context) =>
            Binding.Map(context.Inputs[0], context.Inputs[0], () =>
                (input, output) => output[0] = input[0] < 50 ? 0 : throw new InvalidOperationException("Too large.")
            );
    }
}
