using System.CommandLine;
using System.CommandLine.Help;

namespace SignalFlow.Cli;

/// <summary>
/// One command of the tool. It declares its arguments in its constructor, and throws <see cref="SignalFlowException"/>
/// for what the user can put right.
/// </summary>
internal abstract class Verb(string name, string description) : Command(name, description)
{
    public abstract void Run(ParseResult given, Terminal terminal, CancellationToken stop);

    protected T With<T>(T option)
        where T : Option
    {
        Add(option);
        return option;
    }
}

/// <summary>
/// Parses the command line, runs the command, and turns what it throws into a message and an exit code.
/// </summary>
internal static class App
{
    private const int Done = 0;
    private const int Failed = 1;
    private const int BadInput = 2;

    public static int Run(string[] arguments, Terminal terminal, CancellationToken stop)
    {
        try
        {
            try
            {
                return Dispatch(arguments, terminal, stop);
            }
            finally
            {
                terminal.Finish();
            }
        }
        catch (Exception) when (terminal.IsClosed)
        {
            // Whoever read the output has had enough, as `head` does.
            return Done;
        }
        catch (Exception e)
        {
            return Report(e, terminal);
        }
    }

    private static int Dispatch(string[] arguments, Terminal terminal, CancellationToken stop)
    {
        var root = new Command(
            "signalflow",
            "Runs, trains and scores EEG and BCI graphs. Try: signalflow run ssvep-cca"
        )
        {
            new RunCommand(),
            new CheckCommand(),
            new EvaluateCommand(),
            new TrainCommand(),
            new ExportCommand(),
            new StudyCommand(),
            new InfoCommand(),
            new InspectCommand(),
            new ConvertCommand(),
            new StreamsCommand(),
            new ReplayCommand(),
            new RecordCommand(),
            new BenchCommand(),
            new StudioCommand(),
            new NodesCommand(),
            new SchemaCommand(),
            new ExamplesCommand(),
            new HelpOption(),
            new VersionOption(),
        };
        var given = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (given.Action is HelpAction || (given.Action is not null && given.Errors.Count == 0))
        {
            given.Invoke(new InvocationConfiguration { Output = terminal.Out });
            return arguments.Length == 0 ? BadInput : Done;
        }
        Usage.Check(given);
        ((Verb)given.CommandResult.Command).Run(given, terminal, stop);
        return Done;
    }

    private static int Report(Exception error, Terminal terminal)
    {
        var (code, message) = error switch
        {
            RunFailedException => (Failed, error.Message),
            SignalFlowException => (BadInput, error.Message),
            OperationCanceledException => (Failed, "Stopped before the work was done. Nothing was written."),
            OutOfMemoryException => (
                Failed,
                "There is not enough memory. Use fewer recordings or channels, or a longer step between windows."
            ),
            IOException or UnauthorizedAccessException => (Failed, error.Message),
            _ => (
                Failed,
                $"SignalFlow failed with {error.GetType().Name}: {error.Message} This is a bug; "
                    + "set SIGNALFLOW_TRACE=1 for the details to report."
            ),
        };
        foreach (var line in error is GraphException graph ? graph.Errors.Select(each => each.ToString()) : [message])
            terminal.Say($"error: {line}");
        if (Environment.GetEnvironmentVariable("SIGNALFLOW_TRACE") == "1")
            terminal.Say(error.ToString());
        return code;
    }
}
