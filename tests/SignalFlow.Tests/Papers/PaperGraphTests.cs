namespace SignalFlow.Tests.Papers;

/// <summary>
/// Each paper's graph on simulated files of its own layout and size, and each dataset graph on real recordings.
/// </summary>
public sealed class PaperGraphTests
{
    [Theory]
    [InlineData("wavelet-ga", "--folds 3", 9 * 5 - 3)]
    [InlineData("single-channel-svm", "--split first:8 --set choice.population=4 --set choice.generations=2", 4 * 141)]
    [InlineData("ar-wavelet-aga", "--split first:100 --set chosen.generations=10", 40)]
    [InlineData("cca-ensemble", "--split first:200", 40)]
    public void A_paper_graph_decodes_simulated_files_of_its_layout(string name, string options, int decisions)
    {
        using var folder = new TempFolder();
        Child
            .Run(Needs.Python("scipy"), [Repo.File("tests/SignalFlow.Tests/Papers/simulate.py"), name, folder.Root])
            .Succeeded();
        var result = Evaluate($"papers/{name}", options, Directory.GetFiles(folder.Root));
        Assert.Equal(decisions, (int)result.Json()["total"]!);
        Assert.InRange(result.Accuracy(), 0.8, 1);
    }

    // The floors lie well above chance and below the figures in docs/papers.md.
    [Theory]
    [InlineData("graz-ar-wavelet-aga", "graz2003", "*.mat", "--split first:140", 0.82)]
    [InlineData("exoskeleton-wavelet-ga", "exoskeleton/subject05", "*_raw.fif", "--folds 3", 0.4)]
    [InlineData("nakanishi-cca-ensemble", "nakanishi12", "S05*", "--folds 5", 0.9)]
    [InlineData("avi-single-channel-svm", "avi", "*.mat", "--folds 3 --set windows.step=0.5", 0.45)]
    public void A_dataset_graph_decodes_its_recordings(
        string name,
        string data,
        string files,
        string options,
        double floor
    ) =>
        Assert.InRange(
            Evaluate($"datasets/{name}", options, Directory.GetFiles(Needs.Shared($"data/{data}"), files)).Accuracy(),
            floor,
            1
        );

    private static Outcome Evaluate(string graph, string options, string[] files) =>
        Tool.Run([
            "evaluate",
            Repo.File($"graphs/{graph}.json"),
            "--json",
            .. options.Split(' '),
            "--input",
            .. files.Order(StringComparer.Ordinal),
        ]);
}
