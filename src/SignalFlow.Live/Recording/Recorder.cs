using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Live;

internal sealed record RecordOptions
{
    /// <summary>
    /// Addresses that must each match before the recording starts. With none here or in <see cref="Markers"/>, all
    /// streams are taken.
    /// </summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>Addresses of streams that may appear later.</summary>
    public IReadOnlyList<string> Markers { get; init; } = [];

    public bool Overwrite { get; init; }

    /// <summary>Null for what <c>lsl_api.cfg</c> says.</summary>
    public LslConfig? Lsl { get; init; }
}

/// <summary>
/// Records LSL streams to XDF, with those that appear on the way. All that has arrived is in the file five times a
/// second.
/// </summary>
internal sealed class Recorder : IDisposable
{
    private const double BoundarySeconds = 10;
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.2);

    /// <summary>How often streams are read while one is tied to our clock by when its samples arrive.</summary>
    private static readonly TimeSpan QuickTick = TimeSpan.FromSeconds(0.003);

    private readonly InputOptions options;
    private readonly LslNetwork network;
    private readonly XdfWriter file;
    private readonly List<LslStreamWatcher> watchers = [];
    private readonly Lock gate = new();
    private volatile (RecordedStream Stream, Action Copy)[] tracks = [];
    private bool isClosed;

    /// <summary>Waits for the streams, and only then makes the file.</summary>
    public Recorder(string path, RecordOptions record, InputOptions options)
    {
        if (!Path.GetExtension(path).Equals(".xdf", StringComparison.OrdinalIgnoreCase))
            throw new SignalFlowException(
                $"{path} does not end in .xdf. Record to XDF; `signalflow convert` then gives other formats."
            );
        if (File.Exists(path) && !record.Overwrite)
            throw new SignalFlowException($"{path} already exists. Choose another name, or add --overwrite.");
        new AtomicFile(path).Dispose();
        (this.options, network) = (options, new LslNetwork(record.Lsl));
        if (options.Warn is { } warn)
            Warnings.Added += warn;

        List<LslAddress> inputs = [.. record.Inputs.Select(LslAddress.Parse)],
            markers = [.. record.Markers.Select(LslAddress.Parse)];
        if (inputs.Count == 0)
            (inputs, markers) = (markers.Count > 0 ? markers : [LslAddress.All], []);
        var found = inputs.SelectMany(address => network.Await(address, options)).ToList();
        foreach (var address in markers)
        {
            var matches = network.Look(address.Query, LslNetwork.Settle, options.Cancellation);
            if (matches.Count == 0)
                Warnings.Add(
                    "The markers will be recorded once their stream appears. "
                        + network.NoMatch(address, options.Cancellation)
                );
            found.AddRange(matches);
        }

        file = XdfWriter.Create(path, record.Overwrite);
        try
        {
            // Markers first, because a replay starts once its signal has a consumer.
            foreach (var stream in found.DistinctBy(stream => stream.Uid).OrderBy(stream => stream.NominalRate > 0))
                Add(stream, options.Cancellation);
            watchers.AddRange(
                inputs
                    .Concat(markers)
                    .Select(address => new LslResolver(network.Config).Watch(address.Query, TimeSpan.FromSeconds(2)))
            );
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public WarningLog Warnings { get; } = new();

    public IEnumerable<RecordedStream> Streams => tracks.Select(track => track.Stream);

    public double Seconds { get; private set; }

    /// <summary>
    /// Records until it is cancelled, the duration is over, or every stream is a replay that has finished.
    /// </summary>
    public void Run()
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        var stop = ending.Token;
        // Connecting can take seconds, in which nothing would be written.
        Background.Run("LSL recorder search", () => AddNewStreams(stop));
        var (started, duration, boundary) = (
            LslClock.Now,
            options.Duration ?? double.PositiveInfinity,
            BoundarySeconds
        );
        try
        {
            for (var isLast = false; !isLast; )
            {
                var tick = Streams.Any(stream => stream.IsTimed) ? QuickTick : Tick;
                isLast = stop.WaitHandle.WaitOne(
                    TimeSpan.FromSeconds(Math.Clamp(duration - Seconds, 0, tick.TotalSeconds))
                );
                Seconds = LslClock.Now - started;
                isLast |=
                    Seconds >= duration
                    || (Streams.Any(stream => stream.HasEnded) && Streams.All(stream => stream.IsFinished));
                foreach (var (_, copy) in tracks)
                    copy();
                if (Seconds >= boundary)
                {
                    file.WriteBoundary();
                    boundary += BoundarySeconds;
                }
                file.Flush();
            }
        }
        finally
        {
            lock (gate)
                isClosed = true;
            ending.Cancel();
        }
        file.Finish();
        foreach (var stream in Streams.Where(stream => stream is { Samples: 0, Info.NominalRate: > 0 }))
            Warnings.Add($"\"{stream.Info.Name}\" sent no samples. Check that its device is started.");
    }

    public void Dispose()
    {
        watchers.ForEach(watcher => watcher.Dispose());
        foreach (var stream in Streams)
            stream.Dispose();
        file.Dispose();
    }

    private void AddNewStreams(CancellationToken stop)
    {
        while (true)
        {
            Background.Sleep(Tick / 4, stop);
            // A stream that restarts is taken up by the inlet that had it.
            foreach (
                var found in watchers.SelectMany(watcher => watcher.Streams).OrderBy(stream => stream.NominalRate > 0)
            )
            {
                if (!Streams.Any(stream => Subscription.IsSameSource(stream.Info, found)))
                    Add(found, stop);
            }
        }
    }

    private void Add(LslStreamInfo found, CancellationToken cancellation)
    {
        if (found.ChannelCount == 0)
            return;
        RecordedStream? stream = null;
        try
        {
            stream = new RecordedStream(found, network, Warnings, cancellation);
            lock (gate)
            {
                if (isClosed)
                    return;
                tracks = [.. tracks, (stream, stream.Attach(file))];
                stream = null;
            }
            options.Note?.Invoke($"Recording {found}.");
        }
        catch (SignalFlowException e)
        {
            Warnings.Add($"\"{found.Name}\" is not being recorded. {e.Message}");
        }
        finally
        {
            stream?.Dispose();
        }
    }
}
