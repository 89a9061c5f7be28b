using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace SignalFlow.Studio.Tests;

/// <summary>A studio on a free port, in the folder "work" of a temporary one, so that there is an outside.</summary>
internal sealed class Desk : IDisposable
{
    private readonly TempFolder temp = new();

    static Desk() => AspNetRuntime.Require();

    public Desk(params string[] examples)
        : this(BuiltInNodes.Catalog, examples) { }

    public Desk(NodeCatalog catalog, params string[] examples)
    {
        Server = new StudioServer(
            new StudioOptions(Directory.CreateDirectory(temp["work"]).FullName, catalog)
            {
                Port = 0,
                Examples = examples,
            }
        );
        Client = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = Server.Address };
    }

    public StudioServer Server { get; }

    public HttpClient Client { get; }

    public string this[string name] => Path.GetFullPath(temp[$"work/{name}"]);

    public static string Graph(string source = "", string more = "") =>
        $$"""{ "nodes": { "eeg": { "type": "source", {{source}} }, {{more}} } }""";

    public string Write(string name, string text) => temp.Write($"work/{name}", text);

    public async Task<JsonNode> Ask(string route, object? request = null, HttpStatusCode expected = HttpStatusCode.OK)
    {
        using var response = await Client.PostAsJsonAsync($"api/{route}", request ?? new { });
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == expected, $"{route}: {response.StatusCode} {text}");
        return JsonNode.Parse(text) ?? new JsonObject();
    }

    public async Task<string> Refusal(
        string route,
        object request,
        HttpStatusCode expected = HttpStatusCode.BadRequest
    ) => (string)(await Ask(route, request, expected))["error"]!;

    public async Task<JsonNode> Until(string route, object request, Func<JsonNode, bool> condition)
    {
        for (var watch = Stopwatch.StartNew(); ; await Task.Delay(20))
        {
            var answer = await Ask(route, request);
            if (condition(answer))
                return answer;
            Assert.True(watch.Elapsed < TimeSpan.FromSeconds(60), answer.ToJsonString());
        }
    }

    public Task<JsonNode> Check(object draft) => Until("check", draft, report => !(bool)report["isPending"]!);

    /// <summary>Runs a draft at full speed, and gives the last view of a node.</summary>
    public async Task<JsonNode> RunToEnd(object draft, string? node = null)
    {
        await Ask("run", new { draft, speed = 0 });
        return await Until("view", new { node }, view => (string?)view["state"] is "ended" or "failed");
    }

    public void Dispose()
    {
        Client.Dispose();
        Server.Dispose();
        temp.Dispose();
    }
}
