using SignalFlow.Cli;

namespace SignalFlow.Tests;

public sealed class StartTests : IDisposable
{
    private readonly TempFolder cache = new();

    public void Dispose() => cache.Dispose();

    [Fact]
    public void Each_command_is_listed_under_its_name() =>
        Assert.All(App.Verbs, verb => Assert.Equal(verb.Key, verb.Value().Name));

    [Fact]
    public void A_profile_is_kept_and_renewed_and_changes_no_result()
    {
        string[] arguments = ["run", "ssvep-cca", "--duration", "12", "--json"];
        var expected = Tool.Run(arguments).Succeeded();
        var profile = cache.Write("signalflow/start/run.profile", "not a profile");
        Assert.Equal(expected.Output, Run(arguments).Succeeded().Output);
        Assert.True(new FileInfo(profile).Length > 1000);
        Assert.Equal(expected.Output, Run(arguments).Succeeded().Output);
        Assert.Equal([Path.GetFullPath(profile)], Files());
    }

    [Fact]
    public void A_command_that_fails_leaves_the_profile_as_it_was()
    {
        Run("run", "ssvep-cca", "--duration", "12").Succeeded();
        var profile = Assert.Single(Files());
        var before = File.ReadAllBytes(profile);
        Run("run", "no-such-graph").Refused("no-such-graph");
        Assert.Equal([profile], Directory.GetFileSystemEntries(Path.GetDirectoryName(profile)!));
        Assert.Equal(before, File.ReadAllBytes(profile));
    }

    [Fact]
    public void A_mistyped_command_leaves_no_file()
    {
        Run("rum").Refused("no command");
        Assert.Empty(Files());
    }

    [Fact]
    public void A_cache_that_cannot_be_written_goes_unnoticed()
    {
        cache.Write("signalflow", "a file where the folder should be");
        Assert.Equal("", Run("examples").Succeeded().Error);
    }

    [Theory, InlineData("ssvep-cca", 0), InlineData("no-such-graph", 2)]
    public void A_profile_that_no_longer_fits_on_the_disk_changes_no_exit_code(string graph, int exitCode)
    {
        Run("run", "ssvep-cca").Succeeded();
        var profile = Assert.Single(Files());
        Assert.True(new FileInfo(profile).Length > Tool.FileLimit);

        using var process = Tool.StartLimited(["run", graph], WithCache());
        Assert.Equal(exitCode, Child.Finish(process).ExitCode);
        Assert.Empty(Files().Except([profile]));
        Run("run", "ssvep-cca").Succeeded();
    }

    private Dictionary<string, string> WithCache() =>
        new() { ["XDG_CACHE_HOME"] = cache.Root, ["DOTNET_PROCESSOR_COUNT"] = "2" };

    private string[] Files() => [.. Directory.GetFiles(cache.Root, "*", SearchOption.AllDirectories)];

    private Outcome Run(params string[] arguments)
    {
        using var process = Tool.Start(arguments, WithCache());
        return Child.Finish(process);
    }
}
