using SignalFlow.Nodes;

namespace SignalFlow.Tests;

public sealed class CueDemandTests
{
    [Fact]
    public void A_live_source_looks_for_markers_if_a_cutter_may_need_them()
    {
        var graph = new Graph()
            .Add("plugin", new Source { Input = "lsl:name=A" })
            .Add("cued", new Source { Input = "lsl:name=B" })
            .Add("sliding", new Source { Input = "lsl:name=C" })
            .Add("uncut", new Source { Input = "lsl:name=D" })
            .Add("band", new Butterworth { Low = 1 }, "plugin")
            .Add("own", new OwnCutter(), "band")
            .Add("trials", new EpochNode { Length = 1 }, "cued")
            .Add("windows", new Window { Length = 1 }, "sliding")
            .Add("drift", new Butterworth { Low = 1 }, "uncut");
        var sources = Assert.Single(InputList.For(graph, [])).Sources;
        Assert.Equal(["plugin", "cued"], sources.Where(source => source.WantsCues).Select(source => source.Id));
    }

    [Node("owncutter", "Cuts at markers, and is no ICutter.", In = StreamKinds.Signal, Out = StreamKinds.Epochs)]
    private sealed record OwnCutter : Node
    {
        public override Binding Bind(BindContext context) => throw new NotSupportedException();
    }
}
