using System.Text.Json;
using System.Text.Json.Nodes;

namespace SignalFlow.Tests;

/// <summary>Graphs, models and a compiled plugin give what they gave with the version that made them.</summary>
public sealed class ReleasedCommandTests
{
    public static TheoryData<string, string> Commands => [.. In(""), .. In("0.2.0/")];

    [Theory]
    [MemberData(nameof(Commands))]
    public void A_command_prints_what_it_did(string folder, string name)
    {
        var words = CommandsIn(folder)[name].Split(' ').Select(word => Placed(word, folder));
        var printed = Tool.Run([.. words, "--json"]).Succeeded();
        string[] lines = [.. printed.Lines.Select(line => AsIfRunIn(folder, line))];
        ReleasedFiles.AssertStillSays($"{folder}printed/{name}.jsonl", lines);
    }

    private static IEnumerable<TheoryDataRow<string, string>> In(string folder) =>
        CommandsIn(folder).Keys.Select(name => new TheoryDataRow<string, string>(folder, name));

    private static Dictionary<string, string> CommandsIn(string folder) =>
        JsonSerializer.Deserialize<Dictionary<string, string>>(
            File.ReadAllText(ReleasedFiles.PathOf($"{folder}commands.json"))
        )!;

    private static string AsIfRunIn(string folder, string line)
    {
        var json = JsonNode.Parse(line)!;
        if (json["recording"]?.GetValue<string>() is { } recording)
            json["recording"] = recording.Replace(ReleasedFiles.PathOf(folder), "");
        return json.ToJsonString();
    }

    // A file may follow the id of its source, as in eeg=rest.edf.
    private static string Placed(string word, string folder)
    {
        if (Path.GetExtension(word) is not (".json" or ".dll" or ".edf"))
            return word;
        var start = word.IndexOf('=') + 1;
        return word[..start] + ReleasedFiles.PathOf(folder + word[start..]);
    }
}
