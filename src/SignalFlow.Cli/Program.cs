using System.Runtime.InteropServices;
using SignalFlow.Cli;

var profile = StartProfile.Begin(args);
var exitCode = Run(args);
profile?.End(succeeded: exitCode == 0);
return exitCode;

static int Run(string[] arguments)
{
    // Never disposed, because a signal's handler may still be running when this returns.
    var stop = new CancellationTokenSource();
    var ended = new TaskCompletionSource();
    var terminal = Terminal.ForConsole();
    using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
    using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
    using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);
    var code = App.Run(arguments, terminal, stop.Token);
    ended.SetResult();
    return code;

    // The first signal ends the work cleanly; a second one kills it. But a closing terminal may well hang up twice.
    void Stop(PosixSignalContext signal)
    {
        signal.Cancel = !stop.IsCancellationRequested || signal.Signal == PosixSignal.SIGHUP;
        if (!stop.IsCancellationRequested)
            terminal.IsTerminated = signal.Signal != PosixSignal.SIGINT;
        stop.Cancel();
        // When its window is closed, Windows ends a process as soon as this returns, or else after five seconds.
        if (OperatingSystem.IsWindows() && signal.Signal != PosixSignal.SIGINT)
            ended.Task.Wait();
    }
}
