namespace SignalFlow.Tests;

public sealed class OlderDraftTests
{
    [Fact]
    public void An_edited_draft_outlasts_the_command_that_made_it()
    {
        using var folder = new TempFolder();
        var path = folder.Write("graph.json", "// edited");
        string[] command = ["inspect", "sim:ssvep,trials=12,channels=2", "--draft", path];

        Assert.Contains("graph.json.bak", Tool.Run(command).Succeeded().Error);
        Assert.DoesNotContain("graph.json.bak", Tool.Run(command).Succeeded().Error);
        Assert.Equal("// edited", File.ReadAllText(path + ".bak"));
        Assert.Contains("\"nodes\"", File.ReadAllText(path));
    }
}
