using System.Text.RegularExpressions;

namespace SignalFlow.Tests;

public sealed partial class DocsTests
{
    [Fact]
    public void The_node_reference_is_current() =>
        Assert.True(
            Tool.Run("nodes", "--markdown").Succeeded().Output == File.ReadAllText(Repo.File("docs/nodes.md")),
            "Run: signalflow nodes --markdown > docs/nodes.md"
        );

    [Theory]
    [InlineData("Decode/Program.cs")]
    [InlineData("Plugin/LineLength.cs")]
    [InlineData("Plugin/Rumble.cs")]
    [InlineData("Plugin/AfterCue.cs")]
    [InlineData("Plugin/NearestMean.cs")]
    [InlineData("Plugin/Tones.cs")]
    [InlineData("Plugin/Tally.cs")]
    [InlineData("Plugin/graph.json")]
    public void The_docs_show_the_examples_as_they_are_compiled(string file) =>
        Assert.Contains(
            File.ReadAllText(Repo.File($"tests/Examples/{file}")),
            File.ReadAllText(Repo.File("docs/library.md"))
        );

    [Fact]
    public void The_ten_line_program_decides_as_the_tool_does() =>
        Assert.Equal(
            Tool.Run("run", "ssvep-cca", "--json").JsonLines().Select(line => (string?)line["label"]),
            Child
                .Run("dotnet", [Built("Decode"), Repo.File("graphs/ssvep-cca.json")])
                .Succeeded()
                .Lines.Select(line => line.Split(": ")[1])
        );

    [Fact]
    public void The_custom_node_runs_as_a_plugin()
    {
        using var folder = new TempFolder();
        var ramp = folder.Write(
            "ramp.csv",
            "time,Oz\n"
                + string.Concat(
                    Enumerable.Range(0, 20).Select(t => FormattableString.Invariant($"{t / 10.0},{3 * t}\n"))
                )
        );
        var graph = folder.Write(
            "g.json",
            """
            { "nodes": {
              "eeg": { "type": "source" },
              "w": { "type": "window", "in": "eeg", "length": 1 },
              "l": { "type": "linelength", "in": "w", "lag": 2 } } }
            """
        );
        using var process = Tool.Start(["run", graph, "--input", ramp, "--plugin", Built("Plugin"), "--json"]);
        Assert.Equal([6, 6], Child.Finish(process).JsonLines().Select(line => (double)line["values"]!["Oz"]!));
        Tool.Run("check", graph, "--input", ramp, "--plugin", Built("Plugin"), "--set", "l.lag=10")
            .Refused("node \"l\", setting \"lag\": The epochs have 10 samples");
        Tool.Run("check", graph).Refused("--plugin");
        Tool.Run("nodes", "--plugin", ramp).Refused("cannot be loaded as a plugin");
        Tool.Run("nodes", "--plugin", Built("Decode")).Refused("holds no node");
    }

    [Fact]
    public void A_setting_that_must_be_given_shows_no_default()
    {
        var settings = Tool.Run("nodes", "bandpower", "--json").Json()["settings"]!.AsArray();
        Assert.Null(settings.Single(each => (string?)each!["name"] == "low")!["default"]);
        Assert.Equal(0, (double)settings.Single(each => (string?)each!["name"] == "high")!["default"]!);
    }

    [Fact]
    public void Every_link_leads_to_a_file() =>
        Assert.All(Directory.GetFiles(Repo.File("docs"), "*.md").Append(Repo.File("README.md")), page =>
            Assert.All(Link().Matches(File.ReadAllText(page)), link =>
                Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)), link.Value)
            )
        );

    internal static string Built(string example) =>
        Repo.File($"artifacts/bin/{example}/{new DirectoryInfo(AppContext.BaseDirectory).Name}/{example}.dll");

    [GeneratedRegex(@"\]\((?!https?:)([^)#\s]+)[^)]*\)")]
    private static partial Regex Link();
}
