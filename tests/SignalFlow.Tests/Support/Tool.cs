using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using SignalFlow.Cli;

namespace SignalFlow.Tests;

/// <summary>The signalflow command.</summary>
internal static class Tool
{
    /// <summary>The most bytes that <see cref="StartLimited"/> lets a file have.</summary>
    public const int FileLimit = 16 * 512;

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

    /// <summary>As a process for which every file, its start cache too, is soon full.</summary>
    /// <param name="redirection">Of the shell, such as <c>2> log</c>.</param>
    public static Process StartLimited(
        string[] arguments,
        Dictionary<string, string>? environment = null,
        string redirection = ""
    )
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs a limit on the size of files.");
        var script = $"trap '' XFSZ; ulimit -f {FileLimit / 512}; exec dotnet \"$@\" {redirection}";
        return Child.Start(
            "/bin/sh",
            ["-c", script, "sh", typeof(App).Assembly.Location, .. arguments],
            environment: new(environment ?? []) { ["DOTNET_EnableWriteXorExecute"] = "0" }
        );
    }

    public static JsonNode Json(this Outcome outcome) => JsonNode.Parse(outcome.Succeeded().Output)!;

    public static JsonNode[] JsonLines(this Outcome outcome) =>
        [.. outcome.Succeeded().Lines.Select(line => JsonNode.Parse(line)!)];

    public static double Accuracy(this Outcome outcome) => (double)outcome.Json()["accuracy"]!;

    /// <summary>Exit code 1, and a message with all of these in it.</summary>
    public static Outcome Failed(this Outcome outcome, params string[] mentions) => outcome.EndedWith(1, mentions);

    /// <summary>Exit code 2, no result, and a message with all of these in it.</summary>
    public static Outcome Refused(this Outcome outcome, params string[] mentions)
    {
        Assert.Equal("", outcome.EndedWith(2, mentions).Output);
        return outcome;
    }

    private static Outcome EndedWith(this Outcome outcome, int exitCode, string[] mentions)
    {
        Assert.True(outcome.ExitCode == exitCode, $"Exit code {outcome.ExitCode}\n{outcome.Error}");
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
