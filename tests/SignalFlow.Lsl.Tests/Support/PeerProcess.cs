using System.Diagnostics;
using System.Globalization;
using SignalFlow.Lsl.Benchmarks;

namespace SignalFlow.Lsl.Tests;

/// <summary>The benchmark program as a peer in another process. Disposing it kills it, as a crash would.</summary>
internal sealed class PeerProcess : IDisposable
{
    private readonly Process process;

    private PeerProcess(Process process) => this.process = process;

    public static void NeedsLibLsl() =>
        Assert.SkipWhen(LibLsl.Path is null, $"Needs the path of liblsl in {LibLsl.PathVariable}.");

    /// <param name="wrapper">A command that runs the rest of its arguments.</param>
    public static PeerProcess Serve(string[] wrapper, string library, string name, string config)
    {
        var process = Start(wrapper, "serve", library, name, config, "50");
        if (process.StandardOutput.ReadLine() != "ready")
            Assert.Fail(Child.Finish(process).Error);
        return new PeerProcess(process);
    }

    public static Outcome Read(string[] wrapper, string library, string name, string config, int wait = 30)
    {
        using var process = Start(wrapper, "read", library, name, config, "50", $"{wait}");
        return Child.Finish(process);
    }

    /// <summary>
    /// Checks that a reader got every sample and measured the sender's clock within its own uncertainty.
    /// </summary>
    public static void AssertRead(Outcome reader, double offset)
    {
        var numbers = Array.ConvertAll(reader.Succeeded().Output.Split(' '), text =>
            double.Parse(text, CultureInfo.InvariantCulture)
        );
        Assert.Equal(offset, numbers[0], numbers[1] / 2 + 1e-6);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }

    private static Process Start(string[] wrapper, params string[] arguments)
    {
        string[] command = [.. wrapper, "dotnet", typeof(Peers).Assembly.Location, .. arguments];
        return Child.Start(command[0], command[1..]);
    }
}
