namespace SignalFlow.Tests;

public sealed class SizeLimitTests
{
    private static readonly SignalInfo Cap = new(256, Enumerable.Range(1, 8).Select(c => $"E{c}"));

    [Fact]
    public void A_list_of_thousands_of_frequencies_is_refused()
    {
        var wavelets = new Cwt { Frequencies = [.. Enumerable.Range(0, 10_000).Select(k => 6 + k / 1000.0)] };
        Assert.Contains("lists 10000 numbers", Rig.Chain(new EpochNode { Length = 2 }, wavelets).Errors(Cap));
    }

    [Fact]
    public void Long_wavelets_are_refused()
    {
        var wavelets = new Cwt { Frequencies = [.. Enumerable.Range(0, 2000).Select(k => 0.1 + k / 1e5)] };
        Assert.Contains(
            "Use fewer frequencies or cycles",
            Rig.Chain(new EpochNode { Length = 200 }, wavelets).Errors(Cap)
        );
    }

    [Fact]
    public void A_graph_that_doubles_at_each_step_is_refused_once()
    {
        var graph = new Graph().Add("eeg", new Source()).Add("j0", new EpochNode { Length = 2 }, "eeg");
        for (var k = 0; k < 30; k++)
            graph = graph.Add($"s{k}", new Square(), $"j{k}").Add($"j{k + 1}", new Join(), $"j{k}", $"s{k}");

        var error = Assert.Single(Assert.Throws<GraphException>(() => graph.Bind(Cap)).Errors);
        Assert.Matches("limit|2 GB", error.Message);
    }

    [Fact]
    public void Nodes_that_each_fit_are_refused_together()
    {
        var graph = Enumerable
            .Range(0, 100)
            .Aggregate(new Graph().Add("eeg", new Source()), (all, k) =>
                all.Add($"w{k}", new Window { Length = 3600 }, "eeg")
            );
        Assert.Contains("more than 2 GB", graph.Errors(Cap));
    }

    [Fact]
    public void Millions_of_features_are_refused() =>
        Assert.Contains("1048576 features", Rig.Chain(new Window { Length = 3600 }, new Spectrum()).Errors(Cap));
}
