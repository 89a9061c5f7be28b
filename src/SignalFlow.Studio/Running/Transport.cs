using SignalFlow.Lsl;

namespace SignalFlow.Studio;

/// <summary>
/// Pauses or resumes a recording, moves it to a time in seconds, or both. Null leaves either as it is.
/// </summary>
internal sealed record PlayRequest(bool? IsPaused = null, double? Position = null);

/// <param name="Position">The seconds that have been played.</param>
/// <param name="Speed">As a multiple of real time; 0 for no limit.</param>
internal sealed record Playback(double Position, double Speed, bool IsPaused, bool IsSeeking);

/// <summary>
/// Sets the pace of a recording. It seeks by running at full speed, so that every filter is in the state that an
/// unbroken run would have left it in.
/// </summary>
internal sealed class Transport(double speed, PlayRequest start)
{
    private const double LongestWait = 0.02;

    private volatile PlayRequest wanted = start;
    private PlayRequest? followed;
    private double origin;

    public bool IsPaused => wanted.IsPaused == true;

    public bool IsSeekingAt(double position) => position < wanted.Position;

    /// <param name="isOver">True once the run has ended, which it may have done short of the time sought.</param>
    public Playback At(double position, bool isOver) =>
        new(position, speed, IsPaused, !isOver && IsSeekingAt(position));

    /// <summary>May be called from any thread. A seek that is under way goes on unless another is asked for.</summary>
    public void Ask(PlayRequest request) =>
        wanted = new(request.IsPaused ?? wanted.IsPaused, request.Position ?? wanted.Position);

    /// <summary>Holds the run's thread until the block at this position is due.</summary>
    /// <returns>True where the pace starts afresh here: at the start, and after a pause or a seek.</returns>
    public bool Wait(double position, CancellationToken stop)
    {
        var isFresh = false;
        while (!stop.IsCancellationRequested)
        {
            // Read once, or a seek that came between two readings would be paced from where it began.
            var request = wanted;
            if (position < request.Position)
                break;
            if (!ReferenceEquals(request, followed))
            {
                followed = request;
                origin = LslClock.Now - ClockSeconds(position);
                isFresh = true;
            }
            var early = request.IsPaused == true ? LongestWait : origin + ClockSeconds(position) - LslClock.Now;
            if (early <= 0)
                break;
            stop.WaitHandle.WaitOne(TimeSpan.FromMilliseconds(Math.Ceiling(1000 * Math.Min(early, LongestWait))));
        }
        return isFresh;
    }

    private double ClockSeconds(double position) => speed > 0 ? position / speed : 0;
}
