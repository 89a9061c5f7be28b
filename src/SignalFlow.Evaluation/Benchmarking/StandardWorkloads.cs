using SignalFlow.Nodes;

namespace SignalFlow.Evaluation;

/// <summary>Real nodes, wired by the runtime, that get the same block or epoch of noise on each call.</summary>
internal sealed record Workload(
    string Name,
    string Description,
    int Channels,
    int Samples,
    string Nodes,
    bool IsSignal = false
)
{
    private const double Rate = 250;

    /// <summary>Does everything that can be done ahead, and gives the call to time.</summary>
    public Action Prepare()
    {
        var random = new Random(0);
        double[] samples = [.. Enumerable.Range(0, Channels * Samples).Select(_ => random.NextDouble() - 0.5)];
        var signal = new SignalInfo(Rate, Enumerable.Range(1, Channels).Select(c => $"E{c}"));
        var json = $$"""
            { "nodes": {
              "signal": { "type": "source" },
              "epochs": { "type": "window", "in": "signal", "length": {{Phrase.Number(Samples / Rate)}} },
              {{Nodes}} } }
            """;
        var graph = Graph.Parse(json, BuiltInNodes.Catalog).UpTo(["it"]);
        if (IsSignal)
        {
            var run = graph.Bind(signal).Start();
            return () => run.Push(samples);
        }

        var afterEpochs = graph.Bind(signal).Nodes.SkipWhile(node => node.Id != "epochs").Skip(1);
        var epochs = new Network(afterEpochs, new RunOptions(), new WarningLog()).Input<Epoch>("epochs")!;
        return () => epochs.Items.OnNext(new Epoch(default, samples));
    }
}

/// <summary>The workloads by which SignalFlow is compared with the Python stack. All are at 250 Hz.</summary>
internal static class StandardWorkloads
{
    private const string BandPass =
        """ "it": { "type": "butterworth", "in": "signal", "low": 5, "high": 45, "order": 4 }""";
    private const string Spectrum = """ "it": { "type": "spectrum", "in": "epochs" }""";

    private const string Bank = """
        "bank": { "type": "filterbank", "in": "epochs", "zeroPhase": true,
                  "bands": [[6, 90], [14, 90], [22, 90], [30, 90], [38, 90]] },
        """;

    private static readonly string Forty = string.Join(
        ", ",
        Enumerable.Range(0, 40).Select(k => Phrase.Number(8 + 0.2 * k))
    );

    public static IReadOnlyList<Workload> All { get; } =
    [
        new(
            "butterworth-32",
            "A band-pass of order 4 on a block of 64 channels x 32 samples",
            64,
            32,
            BandPass,
            IsSignal: true
        ),
        new("butterworth-1024", "The same on 1024 samples", 64, 1024, BandPass, IsSignal: true),
        new("spectrum-512", "The power spectrum of 64 channels x 512 samples", 64, 512, Spectrum),
        new("spectrum-1250", "The same on 1250 samples", 64, 1250, Spectrum),
        new(
            "wavelet",
            "Five db4 levels of 128 channels x 1024 samples",
            128,
            1024,
            """ "it": { "type": "dwt", "in": "epochs", "wavelet": "db4", "levels": 5 }"""
        ),
        new("cca-40", "CCA of 9 channels x 500 samples with 40 frequencies and 5 harmonics", 9, 500, Cca("epochs")),
        new("fbcca-40", "The same in five zero-phase bands", 9, 500, Bank + Cca("bank")),
    ];

    private static string Cca(string input) =>
        $$""" "it": { "type": "cca", "in": "{{input}}", "frequencies": [{{Forty}}], "harmonics": 5 }""";
}
