using System.Diagnostics;
using SignalFlow;
using SignalFlow.Evaluation;
using SignalFlow.Lsl;
using SignalFlow.Nodes;
using SignalFlow.Soak;

// Decodes 256 channels at 2 kHz from another process, and fails if a sample or a decision is lost or memory grows.
if (args is ["send", var count])
{
    Amplifier.Send(long.Parse(count, provider: null));
    return 0;
}
var minutes = 10;
if (args.Length > 1 || (args is [var given] && (!int.TryParse(given, out minutes) || minutes < 2)))
{
    Console.Error.WriteLine("Give the minutes to run, 2 or more. The default is 10.");
    return 2;
}

const int Minute = 60 * Amplifier.Rate;
const double AllowedGrowth = 1.1;
var total = (long)minutes * Minute;
var config = Path.GetTempFileName();
var port = 18000 + 16 * (Environment.ProcessId % 60);
File.WriteAllLines(
    config,
    [
        "[multicast]",
        "ResolveScope = machine",
        "[ports]",
        $"MulticastPort = {port}",
        $"BasePort = {port + 1}",
        "PortRange = 15",
        "[lab]",
        $"SessionID = {Guid.NewGuid()}",
    ]
);
Environment.SetEnvironmentVariable("LSLAPICFG", config);
using var sender = Process.Start(Environment.ProcessPath!, ["send", $"{total}"]);
try
{
    return Decode() ? 0 : 1;
}
finally
{
    sender.Kill();
    File.Delete(config);
}

bool Decode()
{
    double[] targets = [8.57, 10, 12, 15];
    var graph = new Graph()
        .Add("eeg", new Source { Markers = "lsl:type=Markers" })
        .Add(
            "band",
            new Butterworth
            {
                Low = 5,
                High = 45,
                Order = 4,
            },
            "eeg"
        )
        .Add("windows", new Window { Length = 1, Step = 0.5 }, "band")
        .Add("scores", new Cca { Frequencies = targets, Harmonics = 3 }, "windows")
        .Add("choice", new Argmax(), "scores");
    using var source = graph.OpenInput("lsl:type=EEG,timeout=120");
    var bound = graph.Bind(source.Info);
    // As the command "run" does.
    using var rehearsal = new Rehearsal(bound);
    using var run = bound.Start(new RunOptions { UsesSecondCore = true });
    var (decisions, misplaced, segments, markers, lags) = (0, 0L, 0, 0, new double[120 * minutes]);
    var inGraph = new double[lags.Length];
    var pushedAt = 0.0;
    run.Borrow<Decision>("choice")
        .Subscribe(decision =>
        {
            inGraph[decisions] = LslClock.Now - pushedAt;
            lags[decisions++] = LslClock.Now - decision.Stamp.Time;
        });

    using var giveUp = new CancellationTokenSource(TimeSpan.FromMinutes(minutes + 1));
    var (memory, allocated) = (new List<double>(minutes), GC.GetAllocatedBytesForCurrentThread());
    Console.WriteLine("minute  working set MB  heap MB  bytes allocated by the graph's thread");
    while (run.SampleCount < total && !giveUp.IsCancellationRequested && Next(source, giveUp.Token) is { } block)
    {
        for (var t = 0; t < block.SampleCount; t++)
            misplaced +=
                block.Samples.Span[(t + 1) * (Amplifier.Channels + 1) - 1]
                == (block.FirstSample + t) % Amplifier.CounterLimit
                    ? 0
                    : 1;
        (segments, markers) = (segments + (block.StartsSegment ? 1 : 0), markers + block.Markers.Length);
        pushedAt = LslClock.Now;
        run.Push(block);
        if (run.SampleCount / Minute == memory.Count)
            continue;
        var bytes = GC.GetAllocatedBytesForCurrentThread() - allocated;
        memory.Add(Environment.WorkingSet / 1e6);
        Console.WriteLine(
            $"{memory.Count, 6}  {memory[^1], 14:0.0}  {GC.GetTotalMemory(false) / 1e6, 7:0.0}  {bytes, 10}"
        );
        allocated = GC.GetAllocatedBytesForCurrentThread();
    }
    run.Complete();

    Console.WriteLine(
        $"{run.SampleCount} of {total} samples, {misplaced} out of place, in {segments} segment(s); {markers} markers."
    );
    Console.WriteLine($"{decisions} of {lags.Length - 1} decisions.");
    Console.WriteLine($"From last sample to decision: {Summary(lags.Take(decisions))}.");
    Console.WriteLine($"Of that, in the graph: {Summary(inGraph.Take(decisions))}.");
    foreach (var warning in source.Warnings.Concat(run.Warnings))
        Console.WriteLine($"warning: {warning}");
    var passed =
        run.SampleCount == total
        && misplaced == 0
        && segments == 1
        && decisions == lags.Length - 1
        && memory.Max() <= AllowedGrowth * memory[0];
    Console.WriteLine(passed ? "Nothing was lost, and memory stayed within 10 % of the first minute's." : "FAILED");
    return passed;
}

static string Summary(IEnumerable<double> seconds)
{
    var sorted = seconds.Select(each => 1000 * each).Order().DefaultIfEmpty(double.NaN).ToList();
    return $"least {sorted[0]:0.0} ms, median {sorted[sorted.Count / 2]:0.0} ms, "
        + $"99th percentile {sorted[sorted.Count * 99 / 100]:0.0} ms, longest {sorted[^1]:0.0} ms";
}

static SignalBlock? Next(SignalSource source, CancellationToken giveUp)
{
    try
    {
        return source.TryRead(64, out var block, giveUp) ? block : null;
    }
    catch (OperationCanceledException)
    {
        return null;
    }
}
