using System.Text.Json.Nodes;

namespace SignalFlow.Tests;

/// <summary>A folder with two graphs, cca.json and lda.json, in which a test writes recordings and a study.</summary>
internal sealed class StudyBench : IDisposable
{
    public static readonly string[] Outputs = ["results.csv", "summary.csv", "comparisons.csv", "report.html"];

    /// <param name="results">The name of the results folder.</param>
    public StudyBench(string results = "out")
    {
        Results = Folder[results];
        Folder.Write("cca.json", File.ReadAllText(Repo.File("graphs/ssvep-cca.json")));
        Folder.Write(
            "lda.json",
            """{ "extends": "cca.json", "nodes": { "choice": { "type": "lda", "in": "scores" } } }"""
        );
    }

    public TempFolder Folder { get; } = new();

    public string Results { get; }

    public string[] Plugins { get; init; } = [];

    public string[] Command => CommandFor(Results);

    public string[] UnitFiles =>
        Directory.Exists(Path.Combine(Results, "units"))
            ? Directory.GetFiles(Path.Combine(Results, "units"), "*.json")
            : [];

    public static string Simulated(int seed, string more = "") =>
        $"sim:ssvep,seed={seed},trials=20,rate=128,channels=3{more}";

    /// <summary>Every table, the report and every unit, by name.</summary>
    public static SortedDictionary<string, string> Contents(string results) =>
        new(
            Outputs
                .Select(name => Path.Combine(results, name))
                .Concat(Directory.GetFiles(Path.Combine(results, "units"), "*.json"))
                .ToDictionary(path => Path.GetFileName(path), File.ReadAllText),
            StringComparer.Ordinal
        );

    /// <summary>Saves a simulated recording.</summary>
    public string Record(string name, int seed, string more = "")
    {
        File.Delete(Folder.Write(name, ""));
        Tool.Run("convert", Simulated(seed, more), Folder[name]).Succeeded();
        return Folder[name];
    }

    /// <param name="keys">What stands between the study's braces.</param>
    public StudyBench Write(string keys)
    {
        Folder.Write("study.json", $"{{ {keys} }}");
        return this;
    }

    public Outcome Run(params string[] more) => Tool.Run([.. Command, .. more]);

    public JsonNode[] Rows(params string[] more) =>
        [.. Run(["--json", .. more]).Json()["results"]!.AsArray().OfType<JsonNode>()];

    public string Read(string name) => File.ReadAllText(Path.Combine(Results, name));

    /// <summary>What a run that nothing disturbs leaves in a new folder.</summary>
    public SortedDictionary<string, string> Undisturbed()
    {
        Tool.Run([.. CommandFor(Folder["undisturbed"]), "--threads", "1"]).Succeeded();
        return Contents(Folder["undisturbed"]);
    }

    public StudyPlan Plan()
    {
        var catalog = Plugins.Aggregate(BuiltInNodes.Catalog, (known, plugin) =>
            known.With(System.Reflection.Assembly.LoadFrom(plugin))
        );
        return new(
            StudyReader.Read(Folder["study.json"], catalog, null, _ => false),
            new WorkOptions(),
            CancellationToken.None
        );
    }

    /// <summary>Claims a unit as another run would, so that whoever comes to it has to wait.</summary>
    public IDisposable Hold(StudyUnit unit)
    {
        Directory.CreateDirectory(Path.Combine(Results, "work"));
        return new StudyFolder(Results).TryLock(unit)!;
    }

    public void Dispose() => Folder.Dispose();

    private string[] CommandFor(string results) =>
        ["study", Folder["study.json"], "--output", results, .. Plugins.Select(plugin => $"--plugin={plugin}")];
}
