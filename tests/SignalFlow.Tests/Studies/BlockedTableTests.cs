namespace SignalFlow.Tests;

public sealed class BlockedTableTests
{
    [Fact]
    public void A_table_that_cannot_be_replaced_leaves_no_other_old()
    {
        using var bench = new StudyBench();
        bench.Record("a.edf", 1);
        bench.Write(""" "subjects": "{subject}.edf", "graphs": "lda.json", "folds": 2 """).Run().Succeeded();
        string[] blocked = ["results.csv", "comparisons.csv"];
        var others = StudyBench.Outputs.Except(blocked).ToDictionary(name => name, bench.Read);
        foreach (var name in others.Keys)
            File.WriteAllText(Path.Combine(bench.Results, name), "old");
        foreach (var path in blocked.Select(name => Path.Combine(bench.Results, name)))
        {
            File.Delete(path);
            Directory.CreateDirectory(path);
        }

        var outcome = bench.Run("--report");

        Assert.Equal(1, outcome.ExitCode);
        Assert.All(blocked, name => Assert.Contains(name, outcome.Error));
        Assert.All(others, file => Assert.Equal(file.Value, bench.Read(file.Key)));
    }
}
