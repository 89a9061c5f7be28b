namespace SignalFlow.Studio.Tests;

public sealed class FolderGuardTests : IDisposable
{
    private const string Outside = "leads outside";
    private const string Simulated = "\"input\": \"sim:ssvep,trials=1\"";
    private const string Table = "time,Secret\n0,1\n0.004,2\n0.008,3\n";

    private readonly Desk desk = new();

    public FolderGuardTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Symbolic links need special rights on Windows.");
        desk.Write("../workshop/secret.json", Desk.Graph());
        desk.Write("../workshop/secret.csv", Table);
        desk.Write("../workshop/deep/empty.txt", "");
        Directory.CreateSymbolicLink(desk["door"], "../workshop");
        Directory.CreateSymbolicLink(desk["deep"], "../workshop/deep");
        File.CreateSymbolicLink(desk["link.json"], "../workshop/secret.json");
        File.CreateSymbolicLink(desk["link.csv"], desk["../workshop/secret.csv"]);
        File.CreateSymbolicLink(desk["dangling.json"], "../workshop/new.json");
        // As text this stays inside, but the system follows "deep" before it goes up.
        File.CreateSymbolicLink(desk["folded.json"], "deep/../secret.json");
    }

    public static TheoryData<string> WaysOut =>
        [
            "../workshop/secret.json",
            "ABSOLUTE",
            "door/secret.json",
            "door/new.json",
            "link.json",
            "dangling.json",
            "folded.json",
        ];

    public void Dispose() => desk.Dispose();

    [Theory]
    [MemberData(nameof(WaysOut))]
    public async Task No_graph_or_model_outside_is_opened_extended_or_saved(string path)
    {
        path = path == "ABSOLUTE" ? desk["../workshop/secret.json"] : path;
        Assert.Contains(Outside, await desk.Refusal("open", new { path }));
        Assert.Contains(
            Outside,
            await desk.Refusal(
                "save",
                new
                {
                    path,
                    text = "{}",
                    overwrite = true,
                }
            )
        );
        Assert.Contains(Outside, await desk.Refusal("check", new { path, text = "{}" }));

        desk.Write("middle.json", $$"""{ "extends": "{{path}}" }""");
        var report = await desk.Check(new { text = """{ "extends": "middle.json" }""" });
        Assert.Null(report["nodes"]);
        Assert.Contains(Outside, (string?)report["problems"]![0]!["message"]);

        var learner = Desk.Graph(
            Simulated,
            """
            "e": { "type": "epoch", "in": "eeg", "length": 1 },
            "p": { "type": "cca", "in": "e", "frequencies": 9 },
            "c": { "type": "lda", "in": "p" }
            """
        );
        Assert.Contains(Outside, await desk.Refusal("run", new { draft = new { text = learner, model = path } }));
        Assert.Equal(Desk.Graph(), File.ReadAllText(desk["../workshop/secret.json"]));
        Assert.False(File.Exists(desk["../workshop/new.json"]));
    }

    [Theory]
    [InlineData("\"input\": \"../workshop/secret.csv\"", "")]
    [InlineData("\"input\": \"..\\\\workshop\\\\secret.csv\"", "")]
    [InlineData("\"input\": \"door\"", "")]
    [InlineData("\"input\": \"../*/*.csv\"", "")]
    [InlineData("\"input\": \"*.csv\"", "")]
    [InlineData(Simulated + ", \"positions\": \"link.csv\"", "")]
    [InlineData(Simulated, """ "out": { "type": "output", "in": "eeg", "to": "door/new.csv" }""")]
    [InlineData(Simulated, """ "out": { "type": "output", "in": "eeg", "to": "link.csv" }""")]
    [InlineData(
        Simulated,
        """
            "w": { "type": "window", "in": "eeg", "length": 1 },
            "p": { "type": "spectrum", "in": "w" },
            "c": { "type": "libsvm", "in": "p", "file": "link.csv" }
            """
    )]
    public async Task No_setting_reaches_outside(string source, string more)
    {
        var draft = new { text = Desk.Graph(source, more) };
        var report = (await desk.Check(draft)).ToJsonString();
        Assert.Contains(Outside, report);
        Assert.DoesNotContain("Secret", report);
        Assert.Contains(Outside, await desk.Refusal("run", new { draft }));
        Assert.Contains(Outside, await desk.Refusal("evaluate", new { draft }));
        Assert.Contains(Outside, await desk.Refusal("train", draft));
        Assert.Equal(Table, File.ReadAllText(desk["../workshop/secret.csv"]));
    }

    [Fact]
    public async Task A_picked_input_and_a_side_file_stay_inside()
    {
        Assert.Contains(
            Outside,
            await desk.Refusal("run", new { draft = new { text = Desk.Graph(), input = "link.csv" } })
        );

        desk.Write(
            "lab/run.vhdr",
            "Brain Vision Data Exchange Header File Version 1.0\n[Common "
                + "Infos]\nDataFile=run.eeg\nNumberOfChannels=1\nSamplingInterval=4000\n"
        );
        File.CreateSymbolicLink(desk["lab/run.eeg"], desk["../workshop/secret.csv"]);
        Assert.Contains(
            Outside,
            (string?)(await desk.RunToEnd(new { text = Desk.Graph(), input = "lab/run.vhdr" }))["error"]
        );
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_link_beside_a_recording_matters_only_if_it_is_read(bool isRead)
    {
        desk.Write(
            "run.vhdr",
            "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=run.eeg\n"
                + (isRead ? "MarkerFile=link.csv\n" : "")
                + "NumberOfChannels=1\nSamplingInterval=4000\n"
        );
        desk.Write("run.eeg", string.Concat(Enumerable.Range(0, 1000).Select(n => (char)(40 + n * n % 83))));
        var view = await desk.RunToEnd(new { text = Desk.Graph(), input = "run.vhdr" });
        Assert.Equal(isRead ? "failed" : "ended", (string?)view["state"]);
        Assert.Equal(isRead, view.ToJsonString().Contains("link.csv leads outside", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_calibration_is_not_saved_through_a_link()
    {
        Directory.CreateSymbolicLink(desk["recordings"], "../workshop");
        await desk.Ask("run", new { draft = new { text = Desk.Graph(Simulated) }, purpose = "calibrate" });
        Assert.Contains(
            Outside,
            (string?)(await desk.Until("view", new { }, view => (string?)view["state"] == "failed"))["error"]
        );
    }

    [Fact]
    public async Task Only_what_is_inside_is_listed_and_links_that_stay_inside_work()
    {
        desk.Write("sub/mine.json", Desk.Graph());
        desk.Write("sub/mine.csv", Table);
        desk.Write("package.json", "{}");
        File.CreateSymbolicLink(desk["alias.json"], "sub/mine.json");
        File.CreateSymbolicLink(desk["circle.json"], "circle.json");

        var listing = await desk.Ask("files");
        Assert.Equal("""["alias.json","sub/mine.json"]""", listing["graphs"]!.ToJsonString());
        Assert.Equal("""["sub/mine.csv"]""", listing["recordings"]!.ToJsonString());
        Assert.Equal(Desk.Graph(), (string?)(await desk.Ask("open", new { path = "alias.json" }))["text"]);
        Assert.Contains("circle", await desk.Refusal("open", new { path = "circle.json" }));
        Assert.Contains(
            ".json",
            await desk.Refusal(
                "save",
                new
                {
                    path = "sub/mine.csv",
                    text = "",
                    overwrite = true,
                }
            )
        );
    }
}
