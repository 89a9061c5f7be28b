using System.Diagnostics;
using System.Text;

namespace SignalFlow.Testing;

internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    public string[] Lines => Output.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}\n{Error}\n{Output}");
        return this;
    }
}

/// <summary>Runs another program.</summary>
internal static class Child
{
    public static Outcome Run(
        string program,
        IEnumerable<string> arguments,
        string? folder = null,
        Dictionary<string, string>? environment = null
    )
    {
        using var process = Start(program, arguments, folder, environment);
        return Finish(process);
    }

    public static Process Start(
        string program,
        IEnumerable<string> arguments,
        string? folder = null,
        Dictionary<string, string>? environment = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
            WorkingDirectory = folder,
        };
        start.Environment["PYTHONDONTWRITEBYTECODE"] = "1";
        foreach (var (name, value) in environment ?? [])
            start.Environment[name] = value;
        return Process.Start(start)!;
    }

    public static Outcome Finish(Process process, int minutes = 5)
    {
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(minutes)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{process.StartInfo.FileName} did not end.\n{error.Result}");
        }
        return new Outcome(process.ExitCode, output.Result, error.Result);
    }
}
