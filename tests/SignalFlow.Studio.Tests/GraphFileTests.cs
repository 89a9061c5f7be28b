using System.Net;
using System.Text;

namespace SignalFlow.Studio.Tests;

public sealed class GraphFileTests : IDisposable
{
    private readonly Desk desk = new(Repo.File("graphs/ssvep-lda.json"));

    public void Dispose() => desk.Dispose();

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("latin1", false)]
    public async Task Saving_keeps_the_encoding_and_each_line_end(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] Bytes(string text) => [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];
        File.WriteAllBytes(desk["a.json"], Bytes("{\r\n// 5 µV\n\"version\": 1\r\n}"));

        var opened = await desk.Ask("open", new { path = "a.json" });
        Assert.Equal("{\n// 5 µV\n\"version\": 1\n}", (string?)opened["text"]);
        await desk.Ask(
            "save",
            new
            {
                path = "a.json",
                text = "{\n// é\n// 5 µV\n\"version\": 1\n}",
                version = (string?)opened["version"],
            }
        );
        Assert.Equal(Bytes("{\r\n// é\r\n// 5 µV\n\"version\": 1\r\n}"), File.ReadAllBytes(desk["a.json"]));
    }

    [Fact]
    public async Task A_character_that_the_old_code_page_lacks_is_not_lost()
    {
        File.WriteAllBytes(desk["a.json"], Encoding.Latin1.GetBytes("// µ"));
        await desk.Ask(
            "save",
            new
            {
                path = "a.json",
                text = "// µ α",
                overwrite = true,
            }
        );
        Assert.Equal("// µ α", File.ReadAllText(desk["a.json"]));
    }

    [Fact]
    public async Task A_file_that_changed_or_exists_is_replaced_only_on_request()
    {
        var version = (string?)(await desk.Ask("save", new { path = "a.json", text = "mine" }))["version"];
        desk.Write("a.json", "them");
        Assert.Contains(
            "changed on disk",
            await desk.Refusal(
                "save",
                new
                {
                    path = "a.json",
                    text = "again",
                    version,
                },
                HttpStatusCode.Conflict
            )
        );
        Assert.Contains(
            "already exists",
            await desk.Refusal("save", new { path = "a.json", text = "again" }, HttpStatusCode.Conflict)
        );
        Assert.Equal("them", File.ReadAllText(desk["a.json"]));
        await desk.Ask(
            "save",
            new
            {
                path = "a.json",
                text = "again",
                version,
                overwrite = true,
            }
        );
        Assert.Equal("again", File.ReadAllText(desk["a.json"]));
    }

    [Fact]
    public async Task Saving_swaps_in_a_whole_file_with_the_same_permissions()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Windows has no such permissions, and does not replace an open file.");
            return;
        }
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.SetUnixFileMode(desk.Write("a.json", "old"), Private);
        using var reader = new StreamReader(desk["a.json"]);
        await desk.Ask(
            "save",
            new
            {
                path = "a.json",
                text = "new",
                overwrite = true,
            }
        );

        Assert.Equal("old", await reader.ReadToEndAsync());
        Assert.Equal(Private, File.GetUnixFileMode(desk["a.json"]));
        Assert.Equal([desk["a.json"]], Directory.GetFiles(desk[""]));
    }

    [Fact]
    public async Task An_example_that_extends_another_stands_alone_and_means_the_same()
    {
        var text = (string)(await desk.Ask("start"))["examples"]![0]!["document"]!["text"]!;
        Assert.Equal(
            Graph.Load(Repo.File("graphs/ssvep-lda.json"), BuiltInNodes.Catalog).ToJson(),
            Graph.Parse(text, BuiltInNodes.Catalog).ToJson()
        );
    }

    [Fact]
    public async Task Every_graph_that_ships_can_be_drawn()
    {
        var paths = Directory
            .GetFiles(Repo.File("graphs"), "*.json", SearchOption.AllDirectories)
            .Where(file => Path.GetFileName(Path.GetDirectoryName(file)) != "studies")
            .Select(file => desk.Write(Path.GetRelativePath(Repo.Root, file), File.ReadAllText(file)))
            .ToList();
        foreach (var path in paths)
        {
            var report = await desk.Ask("check", new { path, text = File.ReadAllText(path) });
            Assert.Equal(
                Graph.Load(path, BuiltInNodes.Catalog).Ids,
                report["nodes"]!.AsArray().Select(node => (string?)node!["id"])
            );
        }
    }

    [Fact]
    public async Task Errors_come_with_their_node_setting_and_line_or_file()
    {
        desk.Write(
            "sub/base.json",
            Desk.Graph("\"input\": \"sim:ssvep\"", """ "notch": { "type": "notch", "in": "eeg", "frequency": 200 }""")
        );
        var report = await desk.Check(
            new
            {
                path = "sub/a.json",
                text = "{ \"extends\": \"base.json\", \"nodes\": {\n\"car\": { \"type\": \"car\", \"in\": "
                    + "\"egg\" } } }",
            }
        );
        Assert.Equal(
            ["car in 2 ", "notch frequency  sub/base.json:1"],
            report["problems"]!.AsArray().Select(p => $"{p!["node"]} {p["setting"]} {p["line"]} {p["file"]}")
        );
        Assert.Equal("""["eeg","notch"]""", report["inheritedIds"]!.ToJsonString());
    }
}
