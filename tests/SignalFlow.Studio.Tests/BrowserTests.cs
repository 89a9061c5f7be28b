namespace SignalFlow.Studio.Tests;

/// <summary>Runs the Playwright tests of src/SignalFlow.Studio/web/tests against this build of the tool.</summary>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(BrowserTests))]
public sealed class BrowserTests
{
    private static readonly string Web = Repo.File("src/SignalFlow.Studio/web");

    [Fact]
    public void The_page_works_in_Chromium()
    {
        var runner = Path.Combine(Web, "node_modules/@playwright/test/cli.js");
        Needs.That(Page.IsBuilt && File.Exists(runner), "the studio's page, from dotnet build -p:BuildPage=true");
        var environment = new Dictionary<string, string>
        {
            ["SIGNALFLOW_DLL"] = typeof(Cli.App).Assembly.Location,
            ["SIGNALFLOW_CHROMIUM"] = Environment.GetEnvironmentVariable("SIGNALFLOW_CHROMIUM")
                ?? Needs.Program("chromium"),
            ["FORCE_COLOR"] = "0",
        };
        using var node = Child.Start(Needs.Program("node"), [runner, "test", "--project", "tests"], Web, environment);
        // They take three minutes alone, and twice that beside all other tests.
        var outcome = Child.Finish(node, minutes: 12).Succeeded();
        TestContext.Current.TestOutputHelper?.WriteLine(outcome.Output);
    }
}
