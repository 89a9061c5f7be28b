namespace SignalFlow.Lsl.Benchmarks;

internal interface IPeerOutlet : IDisposable
{
    bool WaitForConsumers(TimeSpan timeout);

    void Push(ReadOnlySpan<float> values, double timestamp);
}

internal interface IPeerInlet : IDisposable
{
    /// <summary>The number of samples; 0 if none came for a long time.</summary>
    int Pull(Span<float> values, Span<double> timestamps);

    LslTimeCorrection Correction();
}

/// <summary>The two libraries behind one face, each with room for 360 s of the test stream.</summary>
internal static class Peers
{
    public const string Ours = "signalflow";
    public const string Native = "liblsl";
    public const int Channels = 64;
    public const int Rate = 1000;

    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private const long BufferBytes = 128 << 20;

    public static IPeerOutlet Outlet(string library, string name, LslConfig config)
    {
        var info = new LslStreamInfo(name, "EEG", Channels, Rate, LslFormat.Float32, name);
        return library == Native
            ? new NativeOutlet(info)
            : new ManagedOutlet(
                new LslOutlet(info, new LslOutletOptions { Config = config, MaxBufferBytes = BufferBytes })
            );
    }

    public static IPeerInlet Inlet(string library, string name, LslConfig config, TimeSpan search)
    {
        var query = LslQuery.Property("name", name);
        if (library == Native)
            return new NativeInlet(query.ToString(), search.TotalSeconds);
        return new LslResolver(config).Resolve(query, search, minimum: 1) is [var found, ..]
            ? new ManagedInlet(
                LslInlet.Open(found, new LslInletOptions { Config = config, MaxBufferBytes = BufferBytes })
            )
            : throw new TimeoutException($"No stream matches {query}.");
    }

    private sealed class ManagedOutlet(LslOutlet outlet) : IPeerOutlet
    {
        public bool WaitForConsumers(TimeSpan timeout) => outlet.WaitForConsumers(timeout);

        public void Push(ReadOnlySpan<float> values, double timestamp) => outlet.Push(values, timestamp);

        public void Dispose() => outlet.Dispose();
    }

    private sealed class ManagedInlet(LslInlet inlet) : IPeerInlet
    {
        public int Pull(Span<float> values, Span<double> timestamps) => inlet.Pull(values, timestamps, Patience).Count;

        public LslTimeCorrection Correction() =>
            inlet.WaitForTimeCorrection(Patience) ?? throw new TimeoutException("No clock probe was answered.");

        public void Dispose() => inlet.Dispose();
    }
}
