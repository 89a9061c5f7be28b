using System.Text.Json.Nodes;

namespace SignalFlow.Tests;

/// <summary>Works on a copy of a study and of the results folder that version 0.1.0 left for it.</summary>
public sealed class ReleasedStudyTests : IDisposable
{
    private const string Release = "0.1.0+1a3f605934a19146dd90c0dc0e16f5863124c71b";
    private const int Units = 18;

    private readonly TempFolder folder = new();
    private string plugin = ReleasedFiles.Plugin;

    public ReleasedStudyTests()
    {
        var study = ReleasedFiles.PathOf("study");
        foreach (var file in Directory.GetFiles(study, "*", SearchOption.AllDirectories))
            folder.Write(Path.GetRelativePath(study, file), File.ReadAllBytes(file));
        File.Delete(folder["results/results.csv"]);
    }

    private string[] UnitFiles => [.. Directory.GetFiles(folder["results/units"]).Order(StringComparer.Ordinal)];

    private string[] Command => ["study", folder["study.json"], "--output", folder["results"], "--plugin", plugin];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_report_is_whole_and_says_where_its_units_came_from()
    {
        var before = UnitFiles.Select(File.ReadAllText).ToList();
        var report = Run("--report").Succeeded();

        AssertReleasedResults();
        Assert.Contains($"18 units from {Release}", report.Error);
        Assert.Contains("--recompute", report.Error);
        Assert.Contains($"18 units from {Release}", File.ReadAllText(folder["results/report.html"]));
        Assert.Equal(before, UnitFiles.Select(File.ReadAllText));
    }

    [Fact]
    public void The_status_is_done_and_a_run_computes_nothing()
    {
        var status = Run("--status").Succeeded();
        Assert.Equal(["18 of 18 units done."], status.Lines);
        Assert.Contains($"18 units from {Release}", status.Error);

        Assert.Contains("Ran 0 of 18 units", Run().Succeeded().Error);
        Assert.Equal(Units, UnitFiles.Length);
        AssertReleasedResults();
    }

    [Fact]
    public void A_run_computes_only_what_is_lost_or_damaged()
    {
        File.WriteAllText(UnitFiles[0], File.ReadAllText(UnitFiles[0])[..^20]);
        File.WriteAllText(UnitFiles[1], "[");
        File.WriteAllText(UnitFiles[2], """{ "software": "0.1.0", "graph": { "nodes": { "a": 1, "a": 2 } } }""");
        File.Delete(UnitFiles[3]);

        Assert.Contains("Ran 4 of 18 units", Run().Succeeded().Error);
        Assert.Equal(Units - 4, (int)Status()["otherVersions"]![Release]!);
    }

    [Fact]
    public void Recomputed_units_win_and_the_old_files_stay()
    {
        var before = UnitFiles.ToDictionary(file => file, File.ReadAllText);
        Assert.Equal(Units, (int)Status("--recompute")["missing"]!);

        Assert.Contains("Ran 18 of 18 units", Run("--recompute").Succeeded().Error);
        Assert.Contains("Ran 0 of 18 units", Run("--recompute").Succeeded().Error);

        Assert.Empty(Status()["otherVersions"]!.AsObject());
        Assert.DoesNotContain(Release, Run("--report").Succeeded().Error);
        Assert.All(before, file => Assert.Equal(file.Value, File.ReadAllText(file.Key)));
    }

    [Fact]
    public void Slurm_is_given_the_units_of_the_release_only_to_recompute_them()
    {
        using var cluster = new SlurmCluster();
        string[] submit = [.. Command, "--slurm", "--partition", "lab", "--tasks", "1", "--wait"];

        Assert.Contains("Nothing was submitted", cluster.SignalFlow(submit).Succeeded().Error);
        AssertReleasedResults();

        Assert.Contains("Submitted 18 units", cluster.SignalFlow([.. submit, "--recompute"]).Succeeded().Error);
        Assert.Equal(2 * Units, UnitFiles.Length);
    }

    [Theory]
    [InlineData("cca.json", "\"high\": 45", "\"high\": 40", 6)]
    [InlineData("cca.json", "\"high\": 45", "\"high\": 45, \"order\": 4", 0)]
    [InlineData("cca.json", "\"type\": \"source\"", "\"type\": \"source\", \"unit\": \"uV\"", 6)]
    [InlineData("tuned.json", "\"linear\"", "\"rbf\"", 6)]
    [InlineData("study.json", "\"continuous\": 0.5", "\"continuous\": 1", 2)]
    [InlineData("study.json", "\"seeds\": 3", "\"seeds\": 4", 12)]
    [InlineData("study.json", "\"folds\": 2", "\"folds\": 3", 12)]
    [InlineData("study.json", "seed=2", "seed=5", 11)]
    public void Units_of_another_graph_fold_or_input_are_not_taken(string file, string from, string to, int missing)
    {
        folder.Write(file, File.ReadAllText(folder[file]).Replace(from, to, StringComparison.Ordinal));
        Assert.Equal(missing, (int)Status()["missing"]!);
    }

    [Fact]
    public void Units_of_a_recording_that_has_changed_are_not_taken()
    {
        var bytes = File.ReadAllBytes(folder["recording.edf"]);
        bytes[1000] ^= 1;
        folder.Write("recording.edf", bytes);
        Assert.Equal(11, (int)Status()["missing"]!);
    }

    [Fact]
    public void Units_of_another_build_of_the_plugin_are_not_taken()
    {
        var bytes = File.ReadAllBytes(plugin);
        bytes[bytes.AsSpan().IndexOf(PluginId().ToByteArray())] ^= 1;
        plugin = folder.Write("ReleasedPlugin.dll", bytes);

        // One process cannot load two builds of an assembly.
        using var process = Tool.Start([.. Command, "--status", "--json"]);
        Assert.Equal(6, (int)Child.Finish(process).Json()["missing"]!);
    }

    [Fact]
    public void Settings_that_a_version_lacked_were_at_their_defaults()
    {
        StoreAs("0.0.9", nodes =>
        {
            nodes["band"]?.AsObject().Remove("order");
            nodes["choice"]!["classifier"]?.AsObject().Remove("degree");
        });
        Assert.DoesNotContain(UnitFiles, file =>
            File.ReadAllText(file).Contains("\"degree\"", StringComparison.Ordinal)
        );

        Assert.Contains("18 units from 0.0.9", Run("--report").Succeeded().Error);
        AssertReleasedResults();
    }

    [Fact]
    public void A_setting_that_a_version_lacked_does_not_match_another_value_than_its_default()
    {
        StoreAs("0.0.9", nodes => nodes["choice"]!["classifier"]?.AsObject().Remove("kernel"));
        Assert.Equal(6, (int)Status()["missing"]!);
    }

    [Fact]
    public void Units_with_a_setting_that_only_a_later_version_knows_are_not_taken()
    {
        StoreAs("99.0.0", nodes => nodes["choice"]!["classifier"]?.AsObject().Add("unheardOf", true));
        Assert.Equal(6, (int)Status()["missing"]!);
    }

    [Fact]
    public void Of_two_other_versions_the_higher_wins_even_if_its_files_are_older()
    {
        StoreAs("0.10.0", _ => { });
        foreach (var file in UnitFiles)
            File.SetLastWriteTimeUtc(file, DateTime.UnixEpoch);
        foreach (var file in Directory.GetFiles(ReleasedFiles.PathOf("study/results/units")))
            folder.Write($"results/units/{Path.GetFileName(file)}", File.ReadAllBytes(file));

        Assert.Equal("""{"0.10.0":18}""", Status()["otherVersions"]!.ToJsonString());
    }

    private static Guid PluginId() =>
        System.Reflection.Assembly.LoadFrom(ReleasedFiles.Plugin).ManifestModule.ModuleVersionId;

    /// <summary>The recipe of version 0.1.0.</summary>
    private static string KeyOf(UnitResult unit)
    {
        string[] plugins = unit.Graph["nodes"]!["steady"] is null ? [] : [$"{PluginId()}"];
        var step = FormattableString.Invariant($"{unit.Activations?.Step}");
        var fold = unit.Fold;
        return ContentHashes.OfTexts(
            ContentHashes.OfTexts([unit.Software, .. plugins, unit.Graph.ToJsonString(), unit.Node, step]),
            ContentHashes.OfTexts(unit.Recordings.SelectMany(recording => new[] { recording.Name, recording.Hash })),
            $"{fold.Split} {fold.Folds} {fold.Seed} {fold.Index} {string.Join(',', fold.HeldOut)}"
        );
    }

    /// <summary>Replaces the units by those of a version whose nodes had other settings.</summary>
    private void StoreAs(string software, Action<JsonNode> changeNodes)
    {
        foreach (var file in UnitFiles)
        {
            var unit = UnitResult.Parse(File.ReadAllBytes(file))!;
            Assert.Equal(Path.GetFileNameWithoutExtension(file), KeyOf(unit));
            File.Delete(file);
            changeNodes(unit.Graph["nodes"]!);
            var changed = unit with { Software = software };
            folder.Write($"results/units/{KeyOf(changed)}.json", changed.ToJson());
        }
    }

    private Outcome Run(params string[] more) => Tool.Run([.. Command, .. more]);

    private JsonNode Status(params string[] more) => Run(["--status", "--json", .. more]).Json();

    /// <summary>Columns may have been added.</summary>
    private void AssertReleasedResults()
    {
        var then = File.ReadLines(ReleasedFiles.PathOf("study/results/results.csv")).Select(Cells).ToList();
        var now = File.ReadLines(folder["results/results.csv"]).Select(Cells).ToList();
        Assert.Equal(then.Count, now.Count);
        foreach (var (column, name) in then[0].Index())
        {
            var place = Array.IndexOf(now[0], name);
            Assert.True(place >= 0, $"The column {name} is missing.");
            foreach (var (expected, actual) in then.Zip(now))
            {
                if (LabelOrder.Number(expected[column]) is { } number)
                    Assert.Equal(number, LabelOrder.Number(actual[place]) ?? double.NaN, 1e-9);
                else
                    Assert.Equal(expected[column], actual[place]);
            }
        }

        static string[] Cells(string line) => line.Split(',');
    }
}
