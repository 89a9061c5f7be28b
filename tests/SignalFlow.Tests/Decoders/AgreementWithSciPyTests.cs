using System.Text.Json;

namespace SignalFlow.Tests.Decoders;

/// <summary>Each decoder against peer.py, on simulated EEG.</summary>
public sealed class AgreementWithSciPyTests
{
    private const string Trials = """ "trials": { "type": "epoch", "in": "eeg", "start": 0.2, "length": 0.75 } """;

    private static readonly TestSignal Training = TestSignal.Read("sim:ssvep,trials=16,channels=8");
    private static readonly TestSignal Test = TestSignal.Read("sim:ssvep,trials=4,channels=8,seed=2");
    private static readonly Lazy<Dictionary<string, double[]>> Peer = new(AskPeer);

    [Theory]
    [InlineData("fbcca", """ "type": "cca", "in": "bank", "frequencies": [8.57, 10, 12, 15] """)]
    [InlineData("ecca", """ "type": "ecca", "in": "bank" """)]
    [InlineData("trca", """ "type": "trca", "in": "bank" """)]
    [InlineData("multi_stimulus", """ "type": "trca", "in": "bank", "neighbours": 1 """)]
    [InlineData("tdca", """ "type": "tdca", "in": "bank", "delays": 2, "components": 3 """)]
    [InlineData("csp", """ "type": "csp", "in": "bank", "components": 8 """)]
    [InlineData("two_class_csp", """ "type": "csp", "in": "bank" """)]
    [InlineData("tangent", """ "type": "tangent", "in": "bank" """)]
    [InlineData("mdm", """ "type": "mdm", "in": "bank" """)]
    [InlineData("prewhiten", """ "type": "prewhiten", "in": "trials", "order": 3 """)]
    [InlineData(
        "filterbank",
        """ "type": "filterbank", "in": "trials", "bands": [[6, 50], [14, 50]], "zeroPhase": true """
    )]
    public void A_node_gives_the_numbers_of_its_definition(string name, string node)
    {
        var graph = Rig.Parse(
            $$"""
            {{Trials}},
            "bank": { "type": "filterbank", "in": "trials", "bands": [[6, 50], [14, 50]], "zeroPhase": true },
            "it": { {{node}} }
            """
        );
        var training =
            name == "two_class_csp"
                ? Training with
                {
                    Markers = [.. Training.Markers.Where(marker => marker.Text is "8.57" or "10")],
                }
                : Training;
        var seen = ContractCase.Run(
            graph,
            "it",
            Test.Blocks(100),
            graph.Get("it").Type!.Learns ? graph.Train(training) : null
        );
        Near.Equal(
            Peer.Value[name],
            [.. seen.SelectMany(item => item.Numbers.Split(' ')).Select(number => double.Parse(number, null))],
            1e-6
        );
    }

    private static Dictionary<string, double[]> AskPeer()
    {
        var python = Needs.Python("scipy");
        using var folder = new TempFolder();
        var (train, test) = (Rig.Parse(Trials).Run<Epoch>(Training).Items, Rig.Parse(Trials).Run<Epoch>(Test).Items);
        File.WriteAllText(
            folder["epochs.json"],
            JsonSerializer.Serialize(
                new
                {
                    rate = Training.Info.Rate,
                    labels = train.Select(epoch => LabelOrder.Number(epoch.Stamp.Truth)),
                    train = train.Select(epoch => epoch.Samples.ToArray().Chunk(8)),
                    test = test.Select(epoch => epoch.Samples.ToArray().Chunk(8)),
                }
            )
        );
        var outcome = Child.Run(
            python,
            [Repo.File("tests/SignalFlow.Tests/Decoders/peer.py"), folder["epochs.json"]],
            environment: new() { ["OPENBLAS_NUM_THREADS"] = "1" }
        );
        return JsonSerializer.Deserialize<Dictionary<string, double[]>>(outcome.Succeeded().Output)!;
    }
}
