using SignalFlow.Live;
using SignalFlow.Lsl;

namespace SignalFlow.Cli;

/// <summary>How a run takes its sources: as fast as it can, as they arrive, or at a pace.</summary>
internal sealed class Playback : IDisposable
{
    private const int LargestBlock = 4096;

    /// <summary>The reader and the graph may each have a helper.</summary>
    private const int ThreadsWhenReadingAhead = 4;

    private readonly double? speed;
    private readonly SourceSet? restamped;
    private double? clockAtZero;

    /// <param name="askedSpeed">That of <c>--speed</c>.</param>
    /// <param name="published">The outputs that someone follows as they happen.</param>
    public Playback(SourceSet sources, double? askedSpeed, IReadOnlyList<OutputTarget> published, bool isPiped)
    {
        if (sources.IsLive && askedSpeed is not null)
            throw new SignalFlowException(
                $"--speed is for a recording or the simulator, and {sources.Name} is live. Leave it out."
            );
        // Nobody could follow a stream that a file fills in an instant. A pipe has the pace of whoever fills it.
        var needsPace = published.Count > 0 && !sources.IsLive && !isPiped;
        speed = askedSpeed ?? (needsPace ? 1 : null);
        if (!sources.IsLive && published.Any(target => target.NeedsLslClock))
        {
            var head = speed is null ? StandardInput.SecondsSinceFirstRow : 0;
            restamped = PacedSource.All(sources, speed ?? double.PositiveInfinity, head);
        }
        Sources = restamped ?? sources;
        var isFilling = isPiped && sources.First.SampleCount is null;
        IsFollowed = Sources.IsLive || speed is not null || published.Count > 0 || isFilling;
    }

    /// <summary>The ones to read.</summary>
    public SourceSet Sources { get; }

    /// <summary>True where results and warnings are wanted as they come.</summary>
    public bool IsFollowed { get; }

    /// <summary>Goes on from "Publishing ...".</summary>
    public string Description =>
        speed switch
        {
            null => "",
            1 => $", with {Sources.Name} played in real time",
            _ => $", with {Sources.Name} played at {Phrase.Number(speed.Value)} times real time",
        };

    public Reading Reading(int? blockSize, int? threads, double? duration, CancellationToken stop)
    {
        var reading = new Reading
        {
            BlockSize = blockSize,
            Duration = duration,
            ReadsAhead = !IsFollowed && (threads is null or >= ThreadsWhenReadingAhead),
        };
        if (speed is not { } factor || restamped is not null)
            return reading;
        // Only holding the blocks back leaves their times, and the order of several sources, as they are without a
        // pace.
        var rate = Sources.All.Min(source => source.Info.Rate);
        return reading with
        {
            BlockSize = Pace.BlockSize(rate, factor, blockSize ?? LargestBlock),
            Before = (_, block) => WhenDue(block, factor, stop),
        };
    }

    public void Dispose() => restamped?.Dispose();

    private SignalBlock WhenDue(SignalBlock block, double factor, CancellationToken stop)
    {
        if (block.SampleCount == 0)
            return block;
        var pace = Pace.System;
        clockAtZero ??= LslClock.Now - block.Times.Span[0] / factor;
        pace.WaitUntil(clockAtZero.Value + block.Times.Span[^1] / factor, stop);
        return block;
    }
}
