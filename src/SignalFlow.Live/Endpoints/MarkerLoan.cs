using System.Collections.Concurrent;
using SignalFlow.Formats;

namespace SignalFlow.Live;

/// <summary>
/// Gives one source the markers of another, by their times, as an EMG stream needs when the cues are on the EEG's
/// trigger line. The two may be read on different threads.
/// </summary>
internal sealed class MarkerLoan
{
    /// <summary>A borrower that has died takes none, and must not fill the memory.</summary>
    private const int MaxWaiting = 10_000;

    private readonly ConcurrentQueue<(double Time, string Text)> lent = [];

    public MarkerLoan(SignalSource lender, SignalSource borrower)
    {
        Lender = new Lending(lender, lent);
        Borrower = new Borrowing(borrower, lender.Name, lent);
    }

    public SignalSource Lender { get; }

    public SignalSource Borrower { get; }

    private sealed class Lending(SignalSource source, ConcurrentQueue<(double, string)> lent) : WrappedSource(source)
    {
        private (long Sample, double Time) newest;

        public override bool TryRead(int maxSamples, out SignalBlock block, CancellationToken cancellation = default)
        {
            if (!Inner.TryRead(AtMostASecond(maxSamples), out block, cancellation))
                return false;
            if (block.SampleCount > 0)
                newest = (block.FirstSample, block.Times.Span[0]);
            foreach (var marker in block.Markers.Span)
            {
                lent.Enqueue((block.TimeOf(marker, newest, Info.Rate), SpanText.Of(marker)));
                if (lent.Count > MaxWaiting)
                    lent.TryDequeue(out _);
            }
            return true;
        }
    }

    private sealed class Borrowing(SignalSource source, string lender, ConcurrentQueue<(double, string)> lent)
        : WrappedSource(source)
    {
        private readonly TimedMarkers markers = new(source.Info.Rate, source.Name, lender, lent, source.Warnings);

        public override bool TryRead(int maxSamples, out SignalBlock block, CancellationToken cancellation = default)
        {
            var hasMore = Inner.TryRead(AtMostASecond(maxSamples), out block, cancellation);
            block = markers.Mark(hasMore ? block : default);
            return hasMore || block.Markers.Length > 0;
        }
    }
}
