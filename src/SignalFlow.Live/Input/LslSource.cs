using System.Globalization;
using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>How a live input is doing.</summary>
/// <param name="Rate">The samples read per second of late.</param>
/// <param name="Lag">The seconds by which the graph is behind the signal.</param>
internal readonly record struct LiveStatus(string Name, bool IsConnected, double Rate, double Lag, long Dropped)
{
    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Name}: "
                + $"{(IsConnected ? $"rate {Rate:0.0} Hz, lag {1000 * Lag:0} ms" : "waiting for the stream")}, "
                + $"{Dropped} dropped"
        );
}

/// <summary>
/// An LSL stream, with the markers of another. It subscribes at the first read, so that checking a graph does not start
/// a waiting replay.
/// </summary>
internal sealed class LslSource : SignalSource
{
    /// <summary>Silence for this long is reported, and ends a run whose duration has passed.</summary>
    private const double SilentSeconds = 3;

    private readonly LslStreamInfo stream;
    private readonly double duration;
    private readonly Subscription inlet;
    private readonly SampleFeed feed;
    private readonly MarkerSearch? search;
    private readonly LiveMarkers markers;
    private readonly StreamWatch watch;
    private long next;
    private double startedAt,
        heardAt,
        age,
        rate;
    private (long Samples, double At) meter;
    private bool isSubscribed,
        isFinished,
        isReportedAway,
        isRateChecked;

    public LslSource(string input, InputOptions options, LslConfig? config = null)
    {
        var settings = options.Settings;
        var address = LslAddress.Parse(input);
        var network = new LslNetwork(config);
        if (settings.Markers is { } named && !MarkerSearch.IsNone(named))
            LslAddress.Parse(named);
        if (options.Warn is { } warn)
            Warnings.Added += warn;
        foreach (var warning in network.Config.Warnings)
            Warnings.Add(warning);
        stream = network.AwaitOne(address, options);
        (Name, Info, duration) = (
            $"lsl:name={stream.Name}",
            LslStreams.ToSignal(stream, settings, Warnings),
            options.Duration ?? double.PositiveInfinity
        );

        watch = new StreamWatch(Info, Warnings);
        var replay = ReplayTag.Of(stream);
        var line = TriggerLine.Choose(Info, settings, replay is not null, Warnings);
        if (line is not null && options.WantsCues)
            options.Note?.Invoke(
                $"Taking markers from the trigger channel \"{line.Name}\""
                    + (line.IsUnasked ? ", unless a marker stream sends cues." : ".")
            );
        search = MarkerSearch.Start(stream, line is not null, network, options, Warnings);
        inlet = new Subscription(network, ReplayTag.OverflowFor(replay));
        feed = new SampleFeed(inlet, stream, Info, replay is null ? settings.Delay ?? 0 : 0, Warnings);
        if (replay is not null && settings.Delay is not (null or 0))
            Warnings.Add("A replay has placed its markers already, so \"delay\" is not used. Give it to the replay.");
        markers = new LiveMarkers(search, feed, stream, Info, line, Warnings);
    }

    public override string Name { get; }

    public override SignalInfo Info { get; }

    public override bool IsLive => true;

    /// <summary>True for a fast replay, which waits for a slow graph as a file does.</summary>
    public bool Waits => feed.Replay is { Waits: true };

    /// <summary>
    /// Why the stream ended before its time. It is not thrown, so that the results up to there are kept.
    /// </summary>
    public string? Failure => feed.Failure;

    /// <summary>May be asked from any thread.</summary>
    public LiveStatus Status =>
        new(
            stream.Name,
            inlet.IsConnected || feed.Waiting > 0,
            LslClock.Now - heardAt < SilentSeconds ? rate : 0,
            Math.Max(age, feed.Waiting / Info.Rate),
            feed.Dropped
        );

    /// <summary>The LSL streams among a graph's inputs.</summary>
    public static IEnumerable<LslSource> In(SourceSet sources) =>
        sources.All.Select(WrappedSource.Innermost).OfType<LslSource>();

    /// <summary>Every sample and marker that is sent from now on will be read.</summary>
    public void Subscribe(CancellationToken cancellation)
    {
        if (isSubscribed)
            return;
        // Markers first, because a replay starts once its signal has a consumer.
        search?.Connect(cancellation);
        inlet.Open(stream, cancellation);
        (isSubscribed, startedAt, heardAt) = (true, LslClock.Now, LslClock.Now);
        if (inlet.Correction is null && inlet.IsConnected)
            Warnings.Add(
                $"\"{stream.Name}\" does not answer clock probes, "
                    + "so markers from another machine may be misplaced. Let UDP through the firewall."
            );
    }

    public override bool TryRead(int maxSamples, out SignalBlock block, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxSamples);
        Subscribe(cancellation);
        while (!isFinished)
        {
            // A backlog comes a second at a time, so that its markers are placed while their samples are still
            // remembered.
            var first = next;
            var arrived = feed.Arrived;
            var samples = feed.Take((int)Math.Min(maxSamples, Info.Rate + 1), cancellation);
            markers.Add(samples, first, cancellation);
            next += samples.Times.Length;
            if (feed.Arrived > arrived)
                NoteArrival(arrived);
            if (next > first)
                NoteSamples(samples);
            else if (feed.Arrived == arrived)
                NoteSilence();
            if (isFinished || next >= Math.Round(duration * Info.Rate))
                markers.Finish();
            block = new SignalBlock
            {
                Samples = samples.Values,
                Times = samples.Times,
                Markers = markers.TakeBefore(next),
                FirstSample = first,
                StartsSegment = samples.StartsSegment,
            };
            if (next > first || block.Markers.Length > 0)
                return true;
        }
        block = default;
        return false;
    }

    protected override void Dispose(bool disposing)
    {
        inlet.Dispose();
        search?.Dispose();
        base.Dispose(disposing);
    }

    private void NoteArrival(long before)
    {
        var now = LslClock.Now;
        if (before == 0 || now - heardAt > SilentSeconds)
            meter = (feed.Arrived, now);
        if (before == 0)
            startedAt = now;
        var seconds = now - meter.At;
        if (seconds > 0.25 && (rate == 0 || seconds >= 2))
        {
            rate = (feed.Arrived - meter.Samples) / seconds;
            meter = (feed.Arrived, now);
        }
        heardAt = now;
        isReportedAway = false;
    }

    private void NoteSamples(in Samples samples)
    {
        watch.Add(samples.Values.Span);
        var behind = LslClock.Now - samples.Times.Span[^1];
        age = behind is > 0 and < 3600 ? behind : 0;
        isFinished = feed.Replay is not null && ReplayTag.Has(samples.Stamps.Span[^1], StampBits.Last);
        if (!isRateChecked && feed.RealRate is { } real)
        {
            isRateChecked = true;
            if (Math.Abs(real / Info.Rate - 1) > 0.01)
            {
                Warnings.Add(
                    $"\"{stream.Name}\" says that it has {Phrase.Number(Info.Rate)} Hz, but its time stamps show "
                        + $"{Phrase.Number(Math.Round(real, 1))} Hz. Frequencies will be off by as much. "
                        + "Check the sender's rate, and whether it loses samples."
                );
            }
        }
    }

    private void NoteSilence()
    {
        if (Failure is not null)
        {
            isFinished = true;
            Warnings.Add(Failure);
            return;
        }
        var (now, isConnected) = (LslClock.Now, inlet.IsConnected);
        var isSilent = now - heardAt > SilentSeconds;
        if (!isReportedAway && (isSilent || !isConnected))
        {
            isReportedAway = true;
            Warnings.Add(
                isConnected
                    ? $"\"{stream.Name}\" is connected but sends no samples. Waiting for them."
                    : $"Lost \"{stream.Name}\". {inlet.LastError} Waiting for it to come back."
            );
        }
        var isOver = now - startedAt >= duration && (isSilent || !isConnected);
        // Samples that wait for later stamps will get none.
        if ((isOver || (!isConnected && inlet.Waiting == 0)) && feed.Flush())
            return;
        if (isOver)
        {
            isFinished = true;
            var given = Math.Round(next / Info.Rate, 1);
            Warnings.Add(
                $"The {Phrase.Number(duration)} s are over, "
                    + $"and \"{stream.Name}\" gave only {Phrase.Number(given)} s of signal."
            );
        }
    }
}
