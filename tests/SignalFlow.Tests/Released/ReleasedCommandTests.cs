using System.Text.Json;

namespace SignalFlow.Tests;

/// <summary>Graphs, a compiled plugin and its model give what they gave with version 0.1.0.</summary>
public sealed class ReleasedCommandTests
{
    private static readonly Dictionary<string, string> Commands = JsonSerializer.Deserialize<
        Dictionary<string, string>
    >(File.ReadAllText(ReleasedFiles.PathOf("commands.json")))!;

    public static TheoryData<string> Names => [.. Commands.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_command_prints_what_it_did(string name)
    {
        var arguments = Commands[name].Split(' ').Select(word => IsFile(word) ? ReleasedFiles.PathOf(word) : word);
        var printed = Tool.Run([.. arguments, "--json"]).Succeeded();
        ReleasedFiles.AssertStillSays($"printed/{name}.jsonl", printed.Lines);
    }

    private static bool IsFile(string word) => Path.GetExtension(word) is ".json" or ".dll";
}
