using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>
/// Publishes a signal, features or decisions. It never waits: a consumer that falls far behind loses its oldest items.
/// </summary>
internal sealed class LslOutput : Sink
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly LslOutlet numbers;
    private readonly LslOutlet? texts;
    private readonly WarningLog warnings;
    private readonly string slowWarning;
    private (long Sample, double Time) newest;
    private (long Count, double At) reported;

    public LslOutput(StreamInfo stream, LslTarget target, WarningLog warnings)
    {
        var (network, described) = (new LslNetwork(), target.Describe(stream));
        (this.warnings, slowWarning) = (
            warnings,
            $"A consumer of \"{target.Name}\" fell behind, so its oldest samples were dropped."
        );
        numbers = network.Publish(described.Numbers);
        try
        {
            texts = described.Texts is { } info ? network.Publish(info) : null;
        }
        catch
        {
            numbers.Dispose();
            throw;
        }
    }

    public override void Write(SignalBlock block)
    {
        if (block.SampleCount > 0)
            newest = (block.FirstSample, block.Times.Span[0]);
        foreach (var marker in block.Markers.Span)
            texts!.Push([SpanText.Of(marker)], block.TimeOf(marker, newest, numbers.Info.NominalRate));
        if (block.SampleCount > 0)
            numbers.Push(block.Samples.Span, block.Times.Span);
        ReportDropsEachSecond();
    }

    public override void Write(FeatureVector features)
    {
        numbers.Push(features.Values.Span, features.Stamp.Time);
        ReportDropsEachSecond();
    }

    public override void Write(Decision decision)
    {
        numbers.Push(decision.Scores.Span, decision.Stamp.Time);
        texts!.Push([decision.Label ?? ""], decision.Stamp.Time);
        ReportDropsEachSecond();
    }

    public override void Commit()
    {
        texts?.Drain(Patience);
        numbers.Drain(Patience);
        ReportDrops();
        // Some programs discard what they have not yet pulled when a stream closes.
        if (numbers.ConsumerCount + (texts?.ConsumerCount ?? 0) > 0)
            Thread.Sleep(500);
    }

    protected override void Dispose(bool disposing)
    {
        texts?.Dispose();
        numbers.Dispose();
        base.Dispose(disposing);
    }

    private void ReportDropsEachSecond()
    {
        if (LslClock.Now - reported.At > 1)
            ReportDrops();
    }

    private void ReportDrops()
    {
        var dropped = numbers.SamplesDropped + (texts?.SamplesDropped ?? 0);
        if (dropped > reported.Count)
            warnings.Add(slowWarning, "sample", dropped - reported.Count);
        reported = (dropped, LslClock.Now);
    }
}
