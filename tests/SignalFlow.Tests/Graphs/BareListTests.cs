using SignalFlow.Nodes;

namespace SignalFlow.Tests;

public sealed class BareListTests
{
    [Theory]
    [InlineData("left, right", "left", "right")]
    [InlineData("[left,right]", "left", "right")]
    [InlineData("events(:,2)@events(:,3)", "events(:,2)@events(:,3)")]
    [InlineData("events[:,2]@events[:,0]", "events[:,2]@events[:,0]")]
    [InlineData("filename:_run([0-9]{1,2})", "filename:_run([0-9]{1,2})")]
    [InlineData("a (1,2),b", "a (1,2)", "b")]
    [InlineData("a),b)", "a)", "b)")]
    [InlineData(":(,:|", ":(", ":|")]
    public void A_list_on_the_command_line_is_split_outside_brackets(string given, params string[] expected)
    {
        var graph = Graph.Load(Repo.File("graphs/ssvep-cca.json"), BuiltInNodes.Catalog, $"eeg.labels={given}");
        Assert.Equal(expected, ((Source)graph["eeg"]).Labels);
    }
}
