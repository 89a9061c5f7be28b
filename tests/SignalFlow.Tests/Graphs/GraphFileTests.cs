using System.Text;
using System.Text.Json;
using CsCheck;
using Json.Schema;

namespace SignalFlow.Tests;

public sealed class GraphFileTests : IDisposable
{
    private const string Plain = """
        {
          "version": 1,
          "description": "Müller's µ rhythm",
          "nodes": {
            "eeg":  { "type": "source", "input": "data/a.edf" }, // a comment
            "band": { "type": "butterworth", "in": "eeg", "low": 5, "high": 45, },
          },
        }
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [
        Theory,
        InlineData("utf-8", "\n"),
        InlineData("utf-8", "\r"),
        InlineData("utf-16", "\r\n"),
        InlineData("utf-16BE", "\n"),
        InlineData("latin1", "\r\n")
    ]
    public void A_file_reads_the_same_however_it_was_saved(string encodingName, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        var saved = folder.Write(
            "saved.json",
            [.. encoding.Preamble, .. encoding.GetBytes(Plain.ReplaceLineEndings(lineEnd))]
        );
        Assert.Equal(Load(folder.Write("plain.json", Plain)).ToJson(), Load(saved).ToJson());
        Assert.Equal("Müller's µ rhythm", Load(saved).Description);
    }

    [Fact]
    public void Letter_case_does_not_matter() =>
        Assert.Equal(
            Rig.Parse("""  "f": { "type": "laplacian", "in": "eeg", "size": "large" }""").ToJson(),
            Rig.Parse("""  "f": { "Type": "Laplacian", "IN": "EEG", "Size": "LARGE" }""").ToJson()
        );

    [Fact]
    public void A_graph_overrides_the_one_it_extends_and_paths_follow_their_file()
    {
        folder.Write("base/plain.json", Plain);
        var graph = Load(
            folder.Write(
                "mine/child.json",
                """
                { "extends": "../base/plain.json", "nodes": {
                  "band": { "low": null, "order": 2 },
                  "out": { "type": "output", "in": "band", "to": "out.csv" } } }
                """
            )
        );
        Assert.Equal(new Butterworth { High = 45, Order = 2 }, graph["band"]);
        Assert.Equal(folder["base/data/a.edf"], Path.GetFullPath(((Source)graph["eeg"]).Input!));
        Assert.Equal(folder["mine/out.csv"], ((Output)graph["out"]).To);
    }

    [Fact]
    public void Another_type_drops_the_old_settings_and_null_removes_a_node()
    {
        folder.Write("plain.json", Plain);
        Assert.Equal(
            new Car(),
            Load(folder.Write("a.json", """{ "extends": "plain.json", "nodes": { "band": { "type": "car" } } }"""))[
                "band"
            ]
        );
        Assert.Equal(
            ["eeg"],
            Load(folder.Write("b.json", """{ "extends": "plain.json", "nodes": { "band": null } }""")).Ids
        );
    }

    [Theory, InlineData("[8,10.5]"), InlineData("8,10.5"), InlineData("[8, 10.5,]")]
    public void An_override_takes_a_list_with_or_without_brackets(string value) =>
        Assert.Equal(
            [8, 10.5],
            ((Cca)Load(Repo.File("graphs/ssvep-cca.json"), $"scores.frequencies={value}")["scores"]).Frequencies
        );

    [Fact]
    public void An_overriding_path_is_relative_to_the_working_folder() =>
        Assert.Equal("x=1.edf", ((Source)Load(folder.Write("plain.json", Plain), "eeg.input=x=1.edf")["eeg"]).Input);

    [Fact]
    public void Every_error_comes_at_once_with_its_file_line_and_node()
    {
        var path = folder.Write(
            "bad.json",
            """
            { "version": 1, "nodes": {
              "eeg":    { "type": "source" },
              "typo":   { "type": "buterworth", "in": "eeg" },
              "band":   { "type": "butterworth", "in": "typo", "ordr": 2,
                          "high": 200 },
              "pick":   { "type": "select", "in": "band", "channels": ["Oz", "Xx9"] },
              "trials": { "type": "epoch", "in": "pick", "lenght": 1 },
              "scores": { "type": "cca", "in": "trials", "frequencies": [50] },
              "early":  { "type": "argmax", "in": "band" },
              "a":      { "type": "car", "in": "b" },
              "b":      { "type": "car", "in": "a" },
              "lost":   { "type": "car", "in": "bnad" }
            } }
            """
        );
        var lines = Tool.Run("run", path, "--input", "sim:ssvep")
            .Refused()
            .Error.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        (int Line, string Node, string Says)[] expected =
        [
            (3, "typo", "Did you mean \"butterworth\"?"),
            (4, "band", "Did you mean \"order\"?"),
            (5, "band", "Nyquist"),
            (6, "pick", "no channel \"Xx9\""),
            (7, "trials", "Did you mean \"length\"?"),
            (8, "scores", "Set \"harmonics\" to 2"),
            (9, "early", "needs features, but \"band\" gives a signal"),
            (11, "b", "cycle: a -> b -> a"),
            (12, "lost", "Did you mean \"band\"?"),
        ];
        Assert.Equal(expected.Length, lines.Length);
        Assert.All(expected.Zip(lines), pair =>
        {
            Assert.StartsWith($"error: {path}:{pair.First.Line}: node \"{pair.First.Node}\"", pair.Second);
            Assert.Contains(pair.First.Says, pair.Second);
        });
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("[1]", "JSON object")]
    [InlineData("{ \"version\": 2, \"nodes\": {} }", "Update SignalFlow")]
    [InlineData("{ \"nodes\": {} }", "no source")]
    [InlineData(
        "{ \"nodes\": {\n \"a\": { \"type\": \"source\" }\n \"b\": 1 } }",
        "bad.json:3: This is not valid JSON"
    )]
    [InlineData("{ “nodes”: {} }", "curly quotes")]
    [InlineData("{ \"nodes\": { \"a\": { \"type\": \"source\", \"input\": \"C:\\data\" } } }", "backslash")]
    [InlineData("{ \"nodes\": { \"a\": { \"type\": \"source\" }, \"a\": { \"type\": \"source\" } } }", "given twice")]
    [InlineData("{ \"nodes\": { \"a\": { \"type\": \"source\", \"rate\": \"2,5\" } } }", "must be a number")]
    [InlineData("{ \"nodes\": { \"a\": { \"type\": \"source\", \"rate\": 1e999 } } }", "must be a number")]
    [InlineData("{ \"nodes\": { \"a\": { \"type\": \"source\", \"rate\": -1 } } }", "out of range")]
    [InlineData("{ \"nodes\": { \"a\": { \"type\": \"source\", \"keep\": [] } } }", "empty")]
    [InlineData("{ \"extends\": \"bad.json\" }", "cycle")]
    [InlineData("{ \"extends\": \"gone.json\" }", "gone.json does not exist")]
    [InlineData("{ \"format\": \"signalflow-model\" }", "--model")]
    public void A_broken_file_gets_a_cause_and_a_cure(string text, string says) =>
        Tool.Run("check", folder.Write("bad.json", text)).Refused(says);

    [
        Theory,
        InlineData("band", "ID.SETTING=VALUE"),
        InlineData("bend.low=3", "Did you mean \"band\""),
        InlineData("band.low=abc", "must be a number")
    ]
    public void A_bad_override_is_named(string setting, string says) =>
        Tool.Run("check", "ssvep-cca", "--set", setting).Refused($"--set {setting}", says);

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        Tool.Run("check", folder.Write("deep.json", new string('[', 100_000))).Refused("32 levels");
        Tool.Run("check", folder.Write("big.json", new string(' ', 2 << 20))).Refused("1 MB");
        Tool.Run(
                "check",
                folder.Write(
                    "many.json",
                    $"{{\"nodes\":{{{string.Concat(Enumerable.Range(0, 501).Select(n => $"\"{n}\":{{}},"))}}}}}"
                )
            )
            .Refused("limit is 500");
        Tool.Run("check", "ssvep-cca", "--set", "trials.length=80000").Refused("Times are in seconds");
    }

    [Fact]
    public void A_mangled_file_binds_or_is_refused_but_never_crashes()
    {
        var text = File.ReadAllText(Repo.File("graphs/ssvep-cca.json"));
        string[] pieces = ["", "null", "[]", "{}", "\"\"", "0", "-1", "1e9", "\"eeg\"", ",", "\\ud800", "true"];
        Gen.Select(Gen.Int[0, text.Length - 9], Gen.Int[0, 8], Gen.Int[0, pieces.Length - 1])
            .Check(400, (at, length, piece) =>
            {
                var outcome = Tool.Run(
                    "check",
                    folder.Write("mangled.json", text[..at] + pieces[piece] + text[(at + length)..])
                );
                Assert.True(outcome.ExitCode is 0 or 2 && !outcome.Error.Contains("Exception"), outcome.Error);
            });
    }

    [Fact]
    public void The_schema_accepts_every_example_and_rejects_mistakes()
    {
        var schema = JsonSchema.FromText(Tool.Run("schema").Succeeded().Output);
        var examples = Directory
            .GetFiles(Repo.File("graphs"), "*.json", SearchOption.AllDirectories)
            .Where(path => !path.Contains("studies"));
        Assert.All(examples, path => Assert.True(IsValid(File.ReadAllText(path)), path));
        Assert.All(examples, path => Load(path));
        Assert.All(
            [
                "\"type\": \"nope\"",
                "\"type\": \"car\"",
                "\"type\": \"car\", \"in\": \"a\", \"low\": 1",
                "\"type\": \"notch\", \"in\": \"a\", \"frequency\": 0",
            ],
            node => Assert.False(IsValid($$"""{ "nodes": { "n": { {{node}} } } }"""), node)
        );

        bool IsValid(string json) =>
            schema
                .Evaluate(
                    JsonDocument
                        .Parse(
                            json,
                            new JsonDocumentOptions
                            {
                                AllowTrailingCommas = true,
                                CommentHandling = JsonCommentHandling.Skip,
                            }
                        )
                        .RootElement
                )
                .IsValid;
    }

    private static Graph Load(string path, params string[] settings) =>
        Graph.Load(path, BuiltInNodes.Catalog, settings);
}
