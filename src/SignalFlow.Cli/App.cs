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

    /// <summary>Makes each command, in the order of the help.</summary>
    internal static IReadOnlyDictionary<string, Func<Verb>> Verbs { get; } =
        new Dictionary<string, Func<Verb>>
        {
            ["run"] = () => new RunCommand(),
            ["check"] = () => new CheckCommand(),
            ["evaluate"] = () => new EvaluateCommand(),
            ["train"] = () => new TrainCommand(),
            ["export"] = () => new ExportCommand(),
            ["study"] = () => new StudyCommand(),
            ["info"] = () => new InfoCommand(),
            ["inspect"] = () => new InspectCommand(),
            ["convert"] = () => new ConvertCommand(),
            ["streams"] = () => new StreamsCommand(),
            ["replay"] = () => new ReplayCommand(),
            ["record"] = () => new RecordCommand(),
            ["bench"] = () => new BenchCommand(),
            ["studio"] = () => new StudioCommand(),
            ["nodes"] = () => new NodesCommand(),
            ["schema"] = () => new SchemaCommand(),
            ["examples"] = () => new ExamplesCommand(),
        };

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
        );
        // Each command loads the libraries that its options name, so only the one that is called is made.
        if (arguments is [var first, ..] && Verbs.TryGetValue(first, out var called))
            root.Add(called());
        else
        {
            foreach (var verb in Verbs.Values)
                root.Add(verb());
        }
        root.Add(new HelpOption());
        root.Add(new VersionOption());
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
            terminal.Say($"error: {ExampleGraphs.WithNames(line)}");
        if (Environment.GetEnvironmentVariable("SIGNALFLOW_TRACE") == "1")
            terminal.Say(error.ToString());
        return code;
    }
}
