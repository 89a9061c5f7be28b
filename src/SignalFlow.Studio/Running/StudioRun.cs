using SignalFlow.Formats;
using SignalFlow.Live;
using SignalFlow.Lsl;

namespace SignalFlow.Studio;

internal enum RunState
{
    Opening,
    Running,

    /// <summary>A live input has gone quiet. The run goes on if it comes back.</summary>
    Lost,
    Ended,
    Failed,
}

/// <summary>
/// A graph running on a thread of its own. It never waits for a page: pages come and look at its probes.
/// </summary>
internal sealed class StudioRun : IDisposable
{
    private const double LostAfterSeconds = 3;
    private const double PaceSeconds = 0.02;

    private readonly RunPlan plan;
    private readonly CancellationTokenSource stop = new();
    private readonly WarningLog warnings = new();
    private readonly Thread thread;
    private volatile Opened? opened;
    private volatile RunState state;
    private string? error;
    private string? recording;

    public StudioRun(int number, RunPlan plan)
    {
        (Number, this.plan) = (number, plan);
        thread = new Thread(Work) { IsBackground = true, Name = "Studio run" };
        thread.Start();
    }

    public int Number { get; }

    public static SignalFlowException NotListening() =>
        new("No calibration or use is running, so the cue was not marked. Start it again.");

    public void Add(Cue cue)
    {
        if (opened is not { Cues: { } cues } now || state != RunState.Running)
            throw NotListening();
        if (Math.Abs(cue.Time - LslClock.Now) > Marker.MaxLateSeconds || cue.Marker?.Length > 1000)
            throw new SignalFlowException(
                "The cue is too far from the present, or too long, to be marked. Start again."
            );
        if (cue.Gaze is { } gaze && now.Sources.First is WatchingSubject subject)
            subject.LookAt(gaze, cue.Time);
        cues.Add(cue.Time, cue.Marker ?? RunPlan.SelectMarker);
    }

    public RunView View(ViewRequest request)
    {
        var (current, now) = (state, opened);
        var isLost =
            current == RunState.Running
            && now!.Sources.IsLive
            && LslClock.Now - now.Meter.LastArrival > LostAfterSeconds;
        IEnumerable<string> notes =
        [
            .. plan.Notes,
            .. warnings,
            .. now?.Sources.Warnings ?? [],
            .. now?.Run.Warnings ?? [],
        ];
        var cursor = request.Run == Number ? request.Cursor : 0;
        return new RunView(
            Number,
            isLost ? RunState.Lost : current,
            plan.Request.Purpose,
            error,
            [.. notes.Select(plan.Workspace.Shorten)]
        )
        {
            Input = now is null ? null : plan.Workspace.Shorten(now.Sources.Name),
            Length = now?.Sources.First.SampleCount / now?.Sources.First.Info.Rate,
            Progress = now?.Meter.Latest,
            Recording = recording,
            Decider = plan.Decider,
            Output = request.Node is null
                ? null
                : now?.Probes.GetValueOrDefault(request.Node)?.Look(cursor, request.Spectrum),
            Quality = request.Quality ? (now?.Probes.Values.First() as SignalProbe)?.Quality() : null,
        };
    }

    /// <summary>Ends the input, and waits until the run's files are written.</summary>
    public void Dispose()
    {
        stop.Cancel();
        thread.Join();
    }

    private void Work()
    {
        try
        {
            using var sources = plan.Open(stop.Token);
            var bound = plan.Graph.BindSources(sources.Infos, plan.Model);
            using var run = bound.Start(new RunOptions { Recording = sources.Name, MeasureTime = true });
            foreach (var stream in LslSource.In(sources))
                stream.Subscribe(stop.Token);
            var cues = plan.Request.Purpose == Purpose.Watch ? null : new CueQueue(sources.First.Info.Rate, warnings);
            var now = new Opened(
                sources,
                run,
                Probe.AttachAll(bound, run),
                new RunMeter(bound, run, sources.First),
                cues
            );
            if (plan.Request.Purpose == Purpose.Calibrate)
                Record(now);
            else
                Feed(now, null);
            now.Meter.Finish();
            error = LslSource
                .In(sources)
                .Select(stream => stream.Failure)
                .FirstOrDefault(failure => failure is not null);
            state = error is null ? RunState.Ended : RunState.Failed;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            state = RunState.Ended;
        }
        catch (Exception e)
        {
            error = plan.Workspace.Explain(e);
            state = RunState.Failed;
        }
    }

    private void Record(Opened now)
    {
        var path = plan.Workspace.NewFile(
            "recordings",
            now.Sources.First is WatchingSubject ? "simulated" : "calibration",
            ".xdf"
        );
        using var writer = Recordings.Create(path, now.Sources.First.Info, warnings);
        try
        {
            Feed(now, writer);
        }
        finally
        {
            // A subject has sat through these trials, so they are kept even if the graph or the stream failed.
            if (now.Cues!.HasMarked)
            {
                writer.Commit();
                recording = plan.Workspace.Relative(path);
            }
        }
    }

    private void Feed(Opened now, Sink? writer)
    {
        (opened, state) = (now, RunState.Running);
        var started = LslClock.Now;
        var first = now.Sources.First.Info;
        var perSecond = now.Sources.IsLive ? 0 : first.Rate * plan.Request.Speed;
        var reading = new Reading
        {
            BlockSize =
                perSecond > 0 ? (int)Math.Clamp(perSecond * PaceSeconds, 1, Math.Max(32, 16384 / first.Size)) : null,
            Before = Prepare,
            After = (_, block) => now.Meter.Count(block),
        };
        now.Run.Read(now.Sources, reading, stop.Token);

        SignalBlock Prepare(string source, SignalBlock block)
        {
            var early = perSecond > 0 ? started + now.Run.SampleCount / perSecond - LslClock.Now : 0;
            if (early > 0)
                stop.Token.WaitHandle.WaitOne(TimeSpan.FromSeconds(Math.Min(early, 3600)));
            if (now.Cues is { } cues)
                block = cues.Mark(block);
            writer?.Write(block);
            return block;
        }
    }

    private sealed record Opened(
        SourceSet Sources,
        GraphRun Run,
        OrderedDictionary<string, Probe> Probes,
        RunMeter Meter,
        CueQueue? Cues
    );
}
