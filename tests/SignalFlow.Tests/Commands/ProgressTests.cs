using SignalFlow.Cli;

namespace SignalFlow.Tests;

public sealed class ProgressTests
{
    [Fact]
    public void A_log_of_progress_ends_with_the_final_count()
    {
        using var log = new StringWriter();
        var terminal = new Terminal(Stream.Null, () => log) { LogInterval = 0 };
        var status = "1276 samples";
        using (terminal.Watch(() => status, logsLast: true))
        {
            terminal.Report(status);
            status = "3000 samples";
        }
        Assert.StartsWith("1276 samples", $"{log}");
        Assert.EndsWith("3000 samples", $"{log}".TrimEnd());
    }

    [Fact]
    public void Work_that_ends_before_its_first_line_logs_no_progress()
    {
        using var log = new StringWriter();
        var terminal = new Terminal(Stream.Null, () => log) { LogInterval = double.PositiveInfinity };
        terminal.Watch(() => "3000 samples", logsLast: true).Dispose();
        Assert.Equal("", $"{log}");
    }
}
