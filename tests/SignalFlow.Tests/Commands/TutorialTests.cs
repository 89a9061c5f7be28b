namespace SignalFlow.Tests;

public sealed class TutorialTests
{
    [Fact]
    public void The_tutorial_shows_what_its_commands_give()
    {
        using var folder = new TempFolder();
        var recordings = Directory.GetFiles(Needs.Shared("data/muse-ssvep"), "*.csv").Order().ToList();
        var inspected = Tool.Run("inspect", recordings[0], "--draft", folder["graph.json"]).Succeeded();
        var scored = Tool.Run("evaluate", folder["graph.json"], "--input", recordings[1]).Succeeded();

        var nodes = File.ReadLines(folder["graph.json"]).Where(line => line.Contains("\"type\""));
        var found = inspected.Lines.Where(line => line.Contains(" after 1:") || line.Contains("Honest score")).ToList();
        var tutorial = File.ReadAllText(Repo.File("docs/tutorial.md"));
        Assert.Equal(2, found.Count);
        Assert.All([.. found, .. nodes, .. scored.Lines.Take(3)], line => Assert.Contains(line.Trim(), tutorial));
    }
}
