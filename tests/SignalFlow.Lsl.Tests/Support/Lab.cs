using System.Diagnostics;

namespace SignalFlow.Lsl.Tests;

/// <summary>
/// A loopback-only corner with a session and ports of its own, which closes whatever was opened in it.
/// </summary>
internal sealed class Lab(LslConfig? config = null) : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private static int labs = Environment.ProcessId * 211;
    private readonly Stack<IDisposable> opened = new();

    public LslConfig Config { get; set; } = config ?? NewConfig(NextPorts());

    /// <summary>The first of sixteen ports, below those that systems hand out at random.</summary>
    public static int NextPorts() => 20000 + 16 * (int)((uint)Interlocked.Increment(ref labs) % 750);

    public static LslStreamInfo Eeg(
        int channels = 1,
        double rate = 100,
        LslFormat format = LslFormat.Double64,
        string name = "eeg",
        string sourceId = "amp"
    ) => new(name, "EEG", channels, rate, format, sourceId);

    public static void Until(Func<bool> condition)
    {
        for (var watch = Stopwatch.StartNew(); !condition(); Thread.Sleep(5))
            Assert.True(watch.Elapsed < Patience, "The condition never came true.");
    }

    /// <summary>Pulls exactly this many samples, with no break among them.</summary>
    public static (T[] Values, double[] Times) Take<T>(LslInlet inlet, int samples)
    {
        var channels = inlet.Info.ChannelCount;
        var (values, times) = (new T[samples * channels], new double[samples]);
        for (var got = 0; got < samples; )
        {
            var chunk = inlet.Pull(values.AsSpan(got * channels), times.AsSpan(got), Patience);
            Assert.True(
                chunk is { Count: > 0, Dropped: 0, Reconnected: false },
                $"{chunk} after {got} samples. {inlet.LastError}"
            );
            got += chunk.Count;
        }
        return (values, times);
    }

    public T Own<T>(T disposable)
        where T : IDisposable
    {
        opened.Push(disposable);
        return disposable;
    }

    public LslOutlet Outlet(LslStreamInfo info, LslOutletOptions? options = null) =>
        Own(new LslOutlet(info, (options ?? new()) with { Config = Config }));

    public LslStreamInfo Find(LslQuery query) =>
        Assert.Single(new LslResolver(Config).Resolve(query, Patience, minimum: 1));

    public LslStreamInfo Find(LslOutlet outlet) => Find(LslQuery.Property("uid", outlet.Info.Uid));

    public LslInlet Inlet(LslStreamInfo found, LslInletOptions? options = null) =>
        Own(LslInlet.Open(found, (options ?? new()) with { Config = Config }));

    public (LslOutlet Outlet, LslInlet Inlet) Pair(
        LslStreamInfo info,
        LslInletOptions? options = null,
        LslOutletOptions? outletOptions = null
    )
    {
        var outlet = Outlet(info, outletOptions);
        return (outlet, Inlet(Find(outlet), options));
    }

    public void Dispose()
    {
        while (opened.TryPop(out var disposable))
            disposable.Dispose();
    }

    private static LslConfig NewConfig(int port) =>
        new()
        {
            Scope = LslScope.Machine,
            SessionId = Guid.NewGuid().ToString(),
            MulticastPort = port,
            BasePort = port + 1,
            PortRange = 15,
        };
}
