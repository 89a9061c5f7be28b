namespace SignalFlow.Live;

/// <summary>A source that reads another, and owns it.</summary>
internal abstract class WrappedSource(SignalSource inner) : SignalSource(inner.Warnings)
{
    public SignalSource Inner => inner;

    public override string Name => inner.Name;

    public override SignalInfo Info => inner.Info;

    public override long? SampleCount => inner.SampleCount;

    public override bool IsLive => inner.IsLive;

    /// <summary>The source that is read in the end.</summary>
    public static SignalSource Innermost(SignalSource source) =>
        source is WrappedSource wrapped ? Innermost(wrapped.Inner) : source;

    /// <summary>Keeps sources that depend on each other close in time, however large a block is asked for.</summary>
    protected int AtMostASecond(int samples) => (int)Math.Min(samples, Math.Ceiling(Info.Rate));

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
