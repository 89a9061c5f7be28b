using System.Diagnostics;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace SignalFlow.Cli;

/// <summary>Results go to standard output; warnings, notes and one line of progress to standard error.</summary>
internal sealed class Terminal : IProgress<string>
{
    private const int HungUp = 5;
    private const int BrokenPipe = 32;
    private const int WindowsBrokenPipe = unchecked((int)0x8007006D);
    private const int WindowsPipeClosing = unchecked((int)0x800700E8);
    private const int WindowsPipeNotConnected = unchecked((int)0x800700E9);
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly Lock gate = new();
    private readonly Lazy<TextWriter> error;
    private readonly bool redraws;
    private readonly HashSet<string> saidLive = [];
    private long lastStatus = Stopwatch.GetTimestamp();
    private int statusLength;
    private string? logged;

    /// <param name="redraws">True where standard error is a screen, on which a line can be overwritten.</param>
    public Terminal(Stream output, Func<TextWriter> error, bool redraws = false, bool sharesScreen = false)
    {
        (this.error, this.redraws) = (new(error), redraws);
        Out = new StreamWriter(new Results(this, output, sharesScreen), Utf8, bufferSize: 1 << 14) { NewLine = "\n" };
    }

    public TextWriter Out { get; }

    /// <summary>The seconds between lines of progress where standard error is no screen.</summary>
    public double LogInterval { get; init; } = 5;

    /// <summary>True once the work was ended because the reader of standard output has gone.</summary>
    public bool IsClosed { get; private set; }

    /// <summary>False for long work that only prints, which ends when nobody reads standard output any more.</summary>
    public bool OutlastsReader { get; set; } = true;

    /// <summary>True where the work was stopped by SIGTERM or a hang-up, and not by someone's Ctrl+C.</summary>
    public bool IsTerminated { get; set; }

    public static Terminal ForConsole() =>
        new(
            OpenOutput(),
            () => new StreamWriter(OpenError(), Utf8) { AutoFlush = true },
            !Console.IsErrorRedirected,
            !Console.IsOutputRedirected
        );

    /// <summary>Text from a file or stream, without characters that could steer the terminal or hide in it.</summary>
    public static string Plain(string text) => ControlCharacters.Strip(text);

    public void Say(string text)
    {
        lock (gate)
        {
            ClearStatus();
            foreach (var line in text.Split([Environment.NewLine, "\n"], StringSplitOptions.None))
                WriteError(Plain(line) + Environment.NewLine);
        }
    }

    public void Warn(string text)
    {
        lock (gate)
        {
            var once = text.LastIndexOf(" (1 ", StringComparison.Ordinal);
            if (!saidLive.Contains(text) && !(once > 0 && saidLive.Contains($"{text[..once]}.")))
                Say($"warning: {text}");
        }
    }

    /// <summary>
    /// Shows a warning as it happens. The summary at the end repeats it only to add a count above one.
    /// </summary>
    public void WarnNow(string text)
    {
        lock (gate)
        {
            Warn(text);
            saidLive.Add(text);
        }
    }

    /// <summary>
    /// Lets a live input speak here. Someone at a screen can read why it waits and press Ctrl+C, so for them it never
    /// gives up.
    /// </summary>
    public InputOptions InputOptions(double? duration, CancellationToken stop)
    {
        var options = new InputOptions
        {
            Duration = duration,
            Cancellation = stop,
            Note = Say,
            Warn = WarnNow,
        };
        return redraws && duration is null ? options with { Patience = double.PositiveInfinity } : options;
    }

    public void Warn(IEnumerable<string> warnings)
    {
        Out.Flush();
        foreach (var warning in warnings)
            Warn(warning);
    }

    /// <summary>Shows progress: on a screen by redrawing one line, and in a log as a line every five seconds.</summary>
    public void Report(string value)
    {
        lock (gate)
        {
            if (Stopwatch.GetElapsedTime(lastStatus).TotalSeconds < (redraws ? 0.2 : LogInterval))
                return;
            lastStatus = Stopwatch.GetTimestamp();
            var line = Plain(value);
            if (!redraws)
            {
                logged = line;
                WriteError(line + Environment.NewLine);
                return;
            }
            line = line[..Math.Min(line.Length, Math.Max(40, ScreenWidth() - 1))];
            WriteError($"\r{line.PadRight(statusLength)}");
            statusLength = line.Length;
        }
    }

    /// <summary>
    /// Reports what <paramref name="status"/> says a few times a second, until the result is disposed.
    /// </summary>
    /// <param name="logsLast">
    /// True to end a log that has had a line of it with the final one, so that no earlier count passes for the total.
    /// </param>
    public IDisposable Watch(Func<string> status, bool logsLast = false) => new Watcher(this, status, logsLast);

    public void Finish()
    {
        lock (gate)
            ClearStatus();
        Out.Flush();
    }

    // The console's own stream hides a closed pipe, which would keep `signalflow run ... | head` going for ever.
    private static Stream OpenOutput()
    {
        if (OperatingSystem.IsWindows())
            return WindowsOutput.OpenOutput();
        if (
            Console.IsOutputRedirected
            && new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, 0) is { CanSeek: false } pipe
        )
            return pipe;
        return Console.OpenStandardOutput();
    }

    private static Stream OpenError() =>
        OperatingSystem.IsWindows() ? WindowsOutput.OpenError() : Console.OpenStandardError();

    private static bool IsClosedPipe(IOException e) =>
        e.HResult is BrokenPipe or WindowsBrokenPipe or WindowsPipeClosing or WindowsPipeNotConnected;

    // Windows has several codes for a console that has gone, and no other reason to refuse text.
    private static bool IsClosedScreen(IOException e) => e.HResult == HungUp || OperatingSystem.IsWindows();

    private static int ScreenWidth()
    {
        try
        {
            return Console.WindowWidth;
        }
        catch (IOException)
        {
            return 0;
        }
    }

    private void WriteError(string text)
    {
        try
        {
            error.Value.Write(text);
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            // The terminal has hung up, or the log's disk is full. The work must still end in order.
        }
    }

    private void ClearStatus()
    {
        if (statusLength > 0)
            WriteError($"\r{new string(' ', statusLength)}\r");
        statusLength = 0;
    }

    private sealed class Watcher : IDisposable
    {
        private readonly Terminal terminal;
        private readonly Func<string> status;
        private readonly bool logsLast;
        private readonly Timer timer;
        private bool isOver;

        public Watcher(Terminal terminal, Func<string> status, bool logsLast)
        {
            this.terminal = terminal;
            this.status = status;
            this.logsLast = logsLast;
            timer = new Timer(_ => Tick(), null, 500, 250);
        }

        public void Dispose()
        {
            timer.Dispose();
            string? logged;
            lock (terminal.gate)
            {
                isOver = true;
                logged = terminal.logged;
                terminal.logged = null;
            }
            if (!logsLast || logged is null)
                return;
            var last = Plain(status());
            if (last != logged)
                terminal.Say(last);
        }

        // A tick may still be under way when the timer is disposed.
        private void Tick()
        {
            var now = status();
            lock (terminal.gate)
            {
                if (!isOver)
                    terminal.Report(now);
            }
        }
    }

    /// <summary>Takes the line of progress off the screen before results are printed over it.</summary>
    private sealed class Results(Terminal terminal, Stream output, bool sharesScreen) : MemoryStream
    {
        private bool hasNoReader;

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            if (hasNoReader)
                return;
            if (sharesScreen)
            {
                lock (terminal.gate)
                    terminal.ClearStatus();
            }
            try
            {
                output.Write(ControlCharacters.Escape(buffer));
            }
            catch (IOException e) when (IsClosedPipe(e) || (sharesScreen && IsClosedScreen(e)))
            {
                hasNoReader = terminal.OutlastsReader;
                terminal.IsClosed = !hasNoReader;
                if (terminal.IsClosed)
                    throw;
            }
            catch (Exception e) when (FileErrors.Is(e) && e is not UnauthorizedAccessException)
            {
                throw FileErrors.Writing("Standard output", e);
            }
        }
    }
}
