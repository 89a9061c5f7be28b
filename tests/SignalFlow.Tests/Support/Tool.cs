using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json.Nodes;
using SignalFlow.Cli;

namespace SignalFlow.Tests;

/// <summary>The signalflow command.</summary>
internal static class Tool
{
    /// <summary>Plugins that the user has installed would add to the nodes that the tests expect.</summary>
    [ModuleInitializer]
    public static void HideInstalledPlugins() =>
        Environment.SetEnvironmentVariable(
            "SIGNALFLOW_PLUGIN_FOLDER",
            Path.Combine(AppContext.BaseDirectory, "no-plugins")
        );

    /// <summary>In this process, which is quick.</summary>
    public static Outcome Run(params string[] arguments) => Run(arguments, CancellationToken.None);

    public static Outcome Run(string[] arguments, CancellationToken stop)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        var code = App.Run(arguments, new Terminal(output, () => error), stop);
        return new Outcome(code, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    /// <summary>As a process of its own, for signals and environment variables.</summary>
    public static Process Start(string[] arguments, Dictionary<string, string>? environment = null) =>
        Child.Start("dotnet", [typeof(App).Assembly.Location, .. arguments], environment: environment);

    public static JsonNode Json(this Outcome outcome) => JsonNode.Parse(outcome.Succeeded().Output)!;

    public static JsonNode[] JsonLines(this Outcome outcome) =>
        [.. outcome.Succeeded().Lines.Select(line => JsonNode.Parse(line)!)];

    public static double Accuracy(this Outcome outcome) => (double)outcome.Json()["accuracy"]!;

    /// <summary>Exit code 2, no result, and a message with all of these in it.</summary>
    public static Outcome Refused(this Outcome outcome, params string[] mentions)
    {
        Assert.True(outcome.ExitCode == 2, $"Exit code {outcome.ExitCode}\n{outcome.Error}");
        Assert.Equal("", outcome.Output);
        Assert.DoesNotContain("   at ", outcome.Error);
        Assert.All(mentions, mention =>
            Assert.True(
                outcome.Error.Contains(mention, StringComparison.Ordinal),
                $"No \"{mention}\" in:\n{outcome.Error}"
            )
        );
        return outcome;
    }
}
