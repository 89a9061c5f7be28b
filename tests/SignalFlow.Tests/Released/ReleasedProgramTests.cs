using System.Reflection;

namespace SignalFlow.Tests;

public sealed class ReleasedProgramTests
{
    [Fact]
    public void A_program_compiled_against_the_release_sees_the_same_with_these_assemblies()
    {
        using var folder = new TempFolder();
        var program = Assembly.LoadFrom(ReleasedFiles.PathOf("program/ReleasedProgram.dll"));
        string[] arguments = [ReleasedFiles.PathOf("graphs"), folder.Root];

        program.EntryPoint!.Invoke(null, [arguments]);

        ReleasedFiles.AssertStillSays("program/seen.jsonl", File.ReadAllLines(folder["seen.jsonl"]));
        Assert.True(File.Exists(folder["report.html"]));
    }
}
