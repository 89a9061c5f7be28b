using System.Text.Json.Nodes;

namespace SignalFlow.Studio.Tests;

public sealed class EditingHelpTests : IDisposable
{
    private const string Decoder = """
        "trials": { "type": "epoch", "in": "eeg", "length": 1 },
        "scores": { "type": "cca", "in": "trials", "frequencies": [10, 12] },
        "choice": { "type": "argmax", "in": "scores" },
        """;

    private const string Car = """ "car": { "type": "car", "in": "eeg" },""";

    private readonly Desk desk = new();

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData(Decoder, "")]
    [InlineData(Car, "")]
    [InlineData(Decoder + Car, "car")]
    [InlineData(Decoder + Car + """ "cut": { "type": "window", "in": "car", "length": 1 }""", "cut")]
    [InlineData(Decoder + Car + """ "out": { "type": "output", "in": "car", "to": "a.csv" }""", "")]
    [InlineData(Decoder + """ "out": { "type": "output", "in": "choice", "to": "a.csv" },""" + Car, "car")]
    [InlineData(Decoder + """ "other": { "type": "lda", "in": "scores" }""", "")]
    [InlineData(Car + """ "out": { "type": "output", "in": "eeg", "to": "a.csv" }""", "car")]
    [InlineData(Car + """ "low": { "type": "butterworth", "in": "eeg", "high": 30 }""", "")]
    public async Task A_branch_that_stops_short_is_called_dead(string nodes, string dead)
    {
        var report = await desk.Check(new { text = Desk.Graph("\"input\": \"sim:ssvep\"", nodes) });
        Assert.Empty(report["problems"]!.AsArray());
        Assert.Equal(dead, string.Join(' ', report["warnings"]!.AsArray().Select(each => (string?)each!["node"])));
    }

    [Fact]
    public async Task A_node_is_offered_the_channels_that_reach_it_even_while_it_is_wrong()
    {
        desk.Write("a.csv", "time,O1,Oz,O2,EOG\n0,1,2,3,4\n0.004,2,3,4,5\n");
        const string Nodes = """
            "some": { "type": "select", "in": "eeg", "exclude": ["O1"] },
            "ref": { "type": "rereference", "in": "some" }
            """;
        var report = await desk.Check(new { text = Desk.Graph("\"input\": \"a.csv\"", Nodes) });
        Assert.NotEmpty(report["problems"]!.AsArray());
        var offered = report["nodes"]!.AsArray().Select(node => node!["channels"]!.AsArray().GetValues<string>());
        Assert.Equal(["O1 Oz O2 EOG", "O1 Oz O2", "Oz O2"], offered.Select(names => string.Join(' ', names)));
    }

    [Fact]
    public async Task Markers_are_counted_over_all_recordings_while_the_epoch_node_is_unfinished()
    {
        desk.Write("a.csv", "time,Oz,marker\n0,1,left\n0.004,2,\n0.008,1,right\n");
        desk.Write("b.csv", "time,Oz,marker\n0,1,\n0.004,2,left\n");
        var text = Desk.Graph("\"input\": \"*.csv\"", """ "trials": { "type": "epoch", "in": "eeg" }""");
        var survey = await desk.Ask("markers", new { draft = new { text }, source = "eeg" });
        Assert.Equal(["left 2", "right 1"], survey["markers"]!.AsArray().Select(Describe));
        Assert.True((bool)survey["isComplete"]!);

        static string Describe(JsonNode? marker) => $"{marker!["text"]} {marker["count"]}";
    }

    [Theory]
    [InlineData("\"input\": \"../a.csv\"", null)]
    [InlineData("", "../a.csv")]
    public async Task Markers_are_not_read_outside_the_folder(string source, string? input)
    {
        desk.Write("../a.csv", "time,Oz,marker\n0,1,secret\n0.004,2,\n");
        var request = new { draft = new { text = Desk.Graph(source), input }, source = "eeg" };
        Assert.Contains("leads outside", await desk.Refusal("markers", request));
    }

    [Fact]
    public void Search_words_are_for_nodes_that_exist() =>
        Assert.Empty(SearchWords.ByType.Keys.Except(BuiltInNodes.Catalog.Types.Select(type => type.Name)));
}
