using System.Collections.Concurrent;
using SignalFlow.Live;
using SignalFlow.Lsl;

namespace SignalFlow.Studio;

/// <summary>
/// The simulated subject in front of the page: it gives samples in real time, and responds to the target that it is
/// told to look at.
/// </summary>
internal sealed class WatchingSubject(string name, SimulatorSettings settings) : SignalSource
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(20);

    private readonly SimulatedSubject subject = new(settings);
    private readonly ConcurrentQueue<(double Time, Gaze Gaze)> looks = [];
    private readonly ItemStorage storage = new();
    private readonly double start = LslClock.Now;
    private long next;

    public override string Name => name;

    public override SignalInfo Info => subject.Info;

    public override bool IsLive => true;

    /// <summary>From any thread.</summary>
    public void LookAt(Gaze gaze, double time) => looks.Enqueue((time, gaze));

    public override bool TryRead(int maxSamples, out SignalBlock block, CancellationToken cancellation = default)
    {
        if (Due() < maxSamples)
            cancellation.WaitHandle.WaitOne(Period);
        var (first, count) = (next, (int)Math.Min(maxSamples, Due()));
        Memory<double> samples = storage.Numbers.Take(count * Info.Size),
            times = storage.Times.Take(count);
        for (var t = 0; t < count; t++, next++)
        {
            var time = times.Span[t] = start + next / Info.Rate;
            while (looks.TryPeek(out var look) && look.Time <= time && looks.TryDequeue(out _))
                subject.LookAt(look.Gaze.Frequency, look.Gaze.Seconds, look.Gaze.Phase, ago: time - look.Time);
            subject.Next(samples.Span.Slice(t * Info.Size, Info.Size));
        }
        block = new SignalBlock
        {
            Samples = samples,
            Times = times,
            FirstSample = first,
            StartsSegment = first == 0 && count > 0,
        };
        return true;
    }

    private long Due() => (long)((LslClock.Now - start) * Info.Rate) - next;
}
