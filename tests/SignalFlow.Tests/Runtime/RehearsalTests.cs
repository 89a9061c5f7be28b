namespace SignalFlow.Tests;

public sealed class RehearsalTests
{
    private static readonly SignalInfo Signal = new(250, ["O1", "O2"]);

    private static readonly Graph Decoder = new Graph { Catalog = BuiltInNodes.Catalog.With<Robot>() }
        .Add("eeg", new Source())
        .Add(
            "trials",
            new EpochNode
            {
                Length = 1,
                Labels = new Dictionary<string, string> { ["go"] = "10" },
            },
            "eeg"
        )
        .Add("scores", new Cca { Frequencies = [10, 12] }, "trials")
        .Add("choice", new Argmax(), "scores");

    [Fact]
    public async Task It_takes_noise_through_to_decisions()
    {
        var decided = new TaskCompletionSource<string?>(TaskCreationOptions.RunContinuationsAsynchronously);
        using var rehearsal = new Rehearsal(Decoder.Bind(Signal), (_, run) =>
            run.Borrow<Decision>("choice").Subscribe(decision => decided.TrySetResult(decision.Label))
        );
        Assert.NotNull(await decided.Task.WaitAsync(TimeSpan.FromMinutes(1)));
    }

    [Fact]
    public async Task Its_decisions_name_a_recording_so_that_printing_one_is_rehearsed_too()
    {
        var named = new TaskCompletionSource<string?>(TaskCreationOptions.RunContinuationsAsynchronously);
        using var rehearsal = new Rehearsal(Decoder.Bind(Signal), (_, run) =>
            run.Borrow<Decision>("choice").Subscribe(decision => named.TrySetResult(decision.Stamp.Recording))
        );
        Assert.True((await named.Task.WaitAsync(TimeSpan.FromMinutes(1)))?.Length > 16);
    }

    [Fact]
    public void Its_failure_does_not_end_the_process()
    {
        var hasFailed = false;
        var rehearsal = new Rehearsal(Decoder.Bind(Signal), (_, _) =>
        {
            hasFailed = true;
            throw new InvalidOperationException();
        });
        rehearsal.Dispose();
        Assert.True(hasFailed);
    }

    [Fact]
    public void No_output_or_plugin_is_given_the_noise()
    {
        var graph = Decoder
            .Add("sent", new Output { To = "udp://127.0.0.1:9" }, "choice")
            .Add("robot", new Robot(), "choice")
            .Add("after", new Gate(), "robot");
        Assert.Equal(Decoder.Ids, Rehearsal.Harmless(graph.Bind(Signal)).Nodes.Select(node => node.Id));
    }

    [Node("robot", "Stands for a node that acts.", In = StreamKinds.Decisions, Out = StreamKinds.Decisions)]
    private sealed record Robot : Node
    {
        public override Binding Bind(BindContext context) =>
            Binding.Map(context.Inputs[0], context.Inputs[0], () => (from, to) => from.CopyTo(to));
    }
}
