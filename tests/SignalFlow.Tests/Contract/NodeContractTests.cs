using static SignalFlow.Tests.ContractCase;

namespace SignalFlow.Tests;

/// <summary>What every node promises. A new node joins by a line in Cases.</summary>
public sealed class NodeContractTests
{
    // Between the third and the fourth trial.
    private const int Pause = (int)(19.5 * 256);

    public static TheoryData<string> Cases => [.. LinesOf(CaseFiles)];

    [Fact]
    public void Every_built_in_node_has_a_case()
    {
        var covered = LinesOf(BuiltInFiles).Select(line => For(line).Graph.Get("it").Type!.Name);
        // Each case has a source. An output gives no stream, so OutputTests holds it to the contract through its files.
        Assert.Empty(
            BuiltInNodes
                .Catalog.Types.Where(type => !type.IsSource && !type.IsSink)
                .Select(type => type.Name)
                .Except(covered)
        );
    }

    [Theory, MemberData(nameof(Cases))]
    public void The_block_size_changes_no_bit(string nodes)
    {
        var expected = For(nodes).Run(Signal, 4096);
        Assert.NotEmpty(expected);
        Assert.Equal(expected, For(nodes).Run(Signal, 1));
        Assert.Equal(expected, For(nodes).Run(Signal, 7));
    }

    [Theory, MemberData(nameof(Cases))]
    public void Empty_blocks_change_nothing(string nodes)
    {
        var test = For(nodes);
        Assert.Equal(
            test.Run(Signal),
            Run(test.Graph, "it", Signal.Blocks(100).SelectMany(block => new[] { default, block, default }), test.Model)
        );
        Assert.Empty(Run(test.Graph, "it", [default], test.Model));
    }

    [Theory, MemberData(nameof(Cases))]
    public void A_missing_value_spoils_only_its_surroundings(string nodes)
    {
        var clean = For(nodes).Run(Signal);
        foreach (var missing in new[] { double.NaN, double.PositiveInfinity })
        {
            var spoiled = For(nodes).Run(Signal.WithValue((int)(14.5 * 256), 0, missing));
            Assert.Equal(clean.Where(seen => seen.Stamp.Time < 14), spoiled.Where(seen => seen.Stamp.Time < 14));
            Assert.Equal(clean.Count(seen => seen.Stamp.Time > 20), spoiled.Count(seen => seen.Stamp.Time > 20));
            Assert.DoesNotContain(spoiled, seen =>
                Math.Abs(seen.Stamp.Time - 14.5) > 0.25
                && seen.Numbers.Split(' ').Any(number => !double.IsFinite(double.Parse(number, null)))
            );
        }
    }

    [Theory, MemberData(nameof(Cases))]
    public void After_a_gap_it_starts_afresh(string nodes)
    {
        // What an adapting node has learned outlasts a gap, so it starts from its model at that time.
        var test = For(nodes);
        var model = test.Graph.Nodes.Any(node => node.Adapts) ? test.ModelAfter(Signal.Slice(0, Pause)) : test.Model;
        var fresh = Run(test.Graph, "it", Signal.Slice(Pause, Signal.Length).Blocks(100), model);
        var resumed = For(nodes)
            .Run(Signal with { Gaps = new() { [Pause] = 100 } })
            .Where(seen => seen.Stamp.Time > 100);
        Assert.NotEmpty(fresh);
        Assert.Equal(
            fresh.Select(seen => (seen.Text, seen.Numbers)),
            resumed.Select(seen => (seen.Text, seen.Numbers))
        );
    }

    [Theory, MemberData(nameof(Cases))]
    public void Later_samples_change_no_earlier_result(string nodes)
    {
        var whole = For(nodes).Run(Signal);
        var last = whole[whole.Count / 2];
        // The resampler says that it waits for ten samples, and ASR for its lookahead and a step.
        var wait = For(nodes).Graph.Nodes.Any(node => node.Node is Resample or Asr) ? 64 : 0;
        var cut = For(nodes).Run(Signal.Slice(0, (int)Math.Round(last.Stamp.Time * 256) + 1 + wait));
        Assert.Equal(
            whole.Where(seen => seen.Stamp.Time <= last.Stamp.Time),
            cut.Where(seen => seen.Stamp.Time <= last.Stamp.Time)
        );
    }

    [Theory, MemberData(nameof(Cases))]
    public void It_leaves_its_input_unchanged(string nodes)
    {
        var test = For(nodes);
        foreach (var input in test.Graph.Get("it").Inputs)
        {
            // Observers are called after the nodes, so they see what the node left behind.
            var alone = Run(
                test.Graph.UpTo([input]),
                input,
                Signal.Blocks(100).Select(block => block.Copy()),
                test.Model
            );
            Assert.Equal(alone, Run(test.Graph, input, Signal.Blocks(100).Select(block => block.Copy()), test.Model));
        }
    }

    // A live run shares its bindings and its model with a rehearsal on noise.
    [Theory, MemberData(nameof(Cases))]
    public async Task Another_run_at_the_same_time_changes_no_bit(string nodes)
    {
        var test = For(nodes);
        var alone = test.Run(Signal);
        var bound = test.Graph.Bind(Signal.Info, test.Model);
        var reversed = Signal with { Samples = [.. Enumerable.Reverse(Signal.Samples)] };
        var other = Task.Run(() => Run(bound, "it", reversed.Blocks(100)));
        Assert.Equal(alone, Run(bound, "it", Signal.Blocks(100)));
        await other;
        Assert.Equal(alone, Run(bound, "it", Signal.Blocks(100)));
    }

    [Theory, MemberData(nameof(Cases))]
    public void It_allocates_nothing_once_warm(string nodes)
    {
        var test = For(nodes);
        var blocks = (Signal with { Samples = [.. Signal.Samples, .. Signal.Samples], Markers = Twice(Signal.Markers) })
            .Blocks(64)
            .ToArray();
        // The runtime may allocate on this thread as it compiles, which no second attempt repeats.
        Assert.Contains(
            0,
            Enumerable
                .Range(0, 3)
                .Select(_ =>
                {
                    using var run = test.Graph.Bind(Signal.Info, test.Model).Start();
                    foreach (var block in blocks.AsSpan(0, blocks.Length / 2))
                        run.Push(block);
                    var before = GC.GetAllocatedBytesForCurrentThread();
                    foreach (var block in blocks.AsSpan(blocks.Length / 2))
                        run.Push(block);
                    return GC.GetAllocatedBytesForCurrentThread() - before;
                })
        );

        static Marker[] Twice(Marker[] markers) =>
            [.. markers, .. markers.Select(marker => marker with { Sample = marker.Sample + Signal.Length })];
    }

    [Theory, MemberData(nameof(Cases))]
    public void Its_settings_and_its_model_survive_their_files(string nodes)
    {
        var test = For(nodes);
        using var folder = new TempFolder();
        test.Model?.Save(folder["model.json"]);
        var model = test.Model is null ? null : Model.Load(folder["model.json"]);
        var graph = model?.ReadGraph(Catalog) ?? Graph.Parse(test.Graph.ToJson(), Catalog);
        Assert.Equal(test.Run(Signal), Run(graph, "it", Signal.Blocks(100), model));
    }
}
