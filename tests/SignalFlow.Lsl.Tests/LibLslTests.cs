using System.Runtime.InteropServices;
using System.Xml.Linq;
using SignalFlow.Lsl.Benchmarks;

namespace SignalFlow.Lsl.Tests;

/// <summary>
/// Real liblsl at the other end, on loopback. It reads its config once for the process, so these tests share one.
/// </summary>
public sealed class LibLslTests : IDisposable
{
    private const int Channels = 130;
    private const int Samples = 20;

    private static readonly string Settings = LibLsl.LoopbackConfig(Guid.NewGuid().ToString(), Lab.NextPorts());

    private static readonly Lazy<LslConfig> Loaded = new(() =>
    {
        using var folder = new TempFolder();
        LibLsl.Load(folder.Write("lsl_api.cfg", Settings));
        return LslConfig.Parse(Settings);
    });

    private readonly string name = Guid.NewGuid().ToString();
    private readonly TempFolder folder;
    private readonly Lab lab;

    public LibLslTests()
    {
        PeerProcess.NeedsLibLsl();
        (lab, folder) = (new Lab(Loaded.Value), new TempFolder());
    }

    public static MatrixTheoryData<LslFormat, int> FormatsAndVersions => new(Enum.GetValues<LslFormat>(), [100, 110]);

    private LslQuery ByName => LslQuery.Property("name", name);

    private LslStreamInfo Described =>
        new(
            name,
            "EEG",
            2,
            256.5,
            LslFormat.Float32,
            "amp",
            [new("C3", "µV", "EEG", new(-65.4, -11.6, 64.4)), new("A & <B>")],
            new XElement("desc", new XElement("maker", "Müller's \"Söhne\""))
        );

    public void Dispose()
    {
        lab.Dispose();
        folder.Dispose();
    }

    [Theory, MemberData(nameof(FormatsAndVersions))]
    public void Liblsl_reads_every_format_from_our_outlet(LslFormat format, int version)
    {
        lab.Config = lab.Config with { Tuning = new() { ProtocolVersion = version } };
        var outlet = lab.Outlet(Lab.Eeg(Channels, 4, format, name));
        var inlet = lab.Own(new NativeInlet(ByName.ToString()));
        for (var i = 0; i < Samples; i++)
        {
            var stamp = i % 3 == 0 ? 100 + i / 4.0 : LslOutlet.DeducedTimestamp;
            if (format == LslFormat.String)
            {
                var texts = new string[Channels];
                outlet.Push(Texts(i), stamp);
                Assert.Equal(100 + i / 4.0, inlet.PullStrings(texts));
                Assert.Equal(Texts(i), texts);
                continue;
            }
            var bytes = new byte[Channels * format.Size()];
            if (format.IsFloat())
                outlet.Push(Reals(i), stamp);
            else
                outlet.Push(Integers(i, format), stamp);
            Assert.Equal(100 + i / 4.0, inlet.PullRaw(bytes));
            Assert.Equal(Native(i, format), bytes);
        }
    }

    [Theory, MemberData(nameof(FormatsAndVersions))]
    public void Our_inlet_reads_every_format_from_liblsl(LslFormat format, int version)
    {
        lab.Config = lab.Config with { Tuning = new() { ProtocolVersion = version } };
        var outlet = lab.Own(new NativeOutlet(Lab.Eeg(Channels, 4, format, name)));
        var inlet = lab.Inlet(lab.Find(ByName));
        Assert.True(outlet.WaitForConsumers(Lab.Patience));
        for (var i = 0; i < Samples; i++)
        {
            var stamp = i % 3 == 0 ? 100 + i / 4.0 : -1;
            if (format == LslFormat.String)
                outlet.PushStrings(Texts(i), stamp);
            else
                outlet.PushRaw(Native(i, format), stamp);
        }
        if (format == LslFormat.String)
            Expect(Texts);
        else if (format.IsFloat())
            Expect(Reals);
        else
            Expect(i => Integers(i, format));

        void Expect<T>(Func<int, T[]> sample)
        {
            var (values, times) = Lab.Take<T>(inlet, Samples);
            Assert.Equal(Enumerable.Range(0, Samples).SelectMany(sample), values);
            Assert.Equal(Enumerable.Range(0, Samples).Select(i => 100 + i / 4.0), times);
        }
    }

    [Fact]
    public void Liblsl_finds_our_outlet_by_its_metadata_and_measures_its_clock()
    {
        lab.Outlet(Described);
        var inlet = lab.Own(new NativeInlet($"{ByName} and count(desc/channels/channel)=2 and nominal_srate=256.5"));
        AssertDescribed(LslStreamInfo.Parse(inlet.FullInfo()), inlet.Correction());
    }

    [Fact]
    public void We_find_a_liblsl_outlet_by_its_metadata_and_measure_its_clock()
    {
        lab.Own(new NativeOutlet(Described));
        var inlet = lab.Inlet(
            lab.Find(
                ByName
                    .And(LslQuery.Property("desc/maker", "Müller's \"Söhne\""))
                    .And(LslQuery.Predicate("channel_count>1"))
            )
        );
        AssertDescribed(inlet.Info, inlet.WaitForTimeCorrection(Lab.Patience)!.Value);
        Assert.InRange(actual: LslClock.Now - LibLsl.lsl_local_clock(), -5, 0);
    }

    [Fact]
    public void Liblsl_recovers_when_our_outlet_restarts()
    {
        var stream = Lab.Eeg(name: name);
        var first = lab.Outlet(stream);
        var inlet = lab.Own(new NativeInlet(ByName.ToString()));
        first.Push([1.0], 10);
        Assert.Equal(10, inlet.PullRaw(new byte[8]));
        first.Dispose();
        var second = lab.Outlet(stream);
        Assert.True(second.WaitForConsumers(Lab.Patience));
        second.Push([2.0], 20);
        Assert.Equal(20, inlet.PullRaw(new byte[8]));
    }

    [Fact]
    public void We_recover_when_a_liblsl_outlet_is_closed_and_made_again()
    {
        var stream = Lab.Eeg(format: LslFormat.Float32, name: name);
        LslInlet? inlet = null;
        for (var life = 0; life < 3; life++)
        {
            using var outlet = new NativeOutlet(stream);
            inlet ??= lab.Inlet(lab.Find(ByName));
            Assert.True(outlet.WaitForConsumers(Lab.Patience));
            outlet.Push([life], 10);
            var value = new int[1];
            var chunk = inlet.Pull<int>(value, [], Lab.Patience);
            Assert.Equal((1, life > 0, life), (chunk.Count, chunk.Reconnected, value[0]));
        }
    }

    [Fact]
    public void We_recover_when_a_liblsl_process_is_killed_and_started_again()
    {
        var config = folder.Write("lsl_api.cfg", Settings);
        LslInlet inlet;
        using (PeerProcess.Serve([], Peers.Native, name, config))
        {
            inlet = lab.Inlet(lab.Find(ByName));
            Lab.Take<float>(inlet, 50);
        }
        Lab.Until(() => inlet.State == LslInletState.Recovering);
        using var again = PeerProcess.Serve([], Peers.Native, name, config);
        Assert.True(
            inlet.Pull<float>(new float[Peers.Channels], [], Lab.Patience)
                is { Count: 1, Reconnected: true, Correction: not null }
        );
        Assert.Equal(49, Lab.Take<float>(inlet, 49).Values[^1]);
    }

    [Fact]
    public void Liblsl_held_to_the_old_protocol_reads_our_ordinary_outlet()
    {
        using var outlet = PeerProcess.Serve([], Peers.Ours, name, folder.Write("new.cfg", Settings));
        PeerProcess.AssertRead(
            PeerProcess.Read(
                [],
                Peers.Native,
                name,
                folder.Write("old.cfg", Settings + "[tuning]\nUseProtocolVersion = 100\n")
            ),
            0
        );
    }

    private static string[] Texts(int sample) =>
        [.. Enumerable.Range(0, Channels).Select(k => k == 0 ? "" : $"µ\0脳{new string('x', k * sample)}")];

    private static double[] Reals(int sample) =>
        [.. Enumerable.Range(0, Channels).Select(k => (k - 60) * Math.ScaleB(1.25, 4 * sample - 40))];

    private static long[] Integers(int sample, LslFormat format)
    {
        var (random, unused) = (new Random(sample), 64 - 8 * format.Size());
        return
        [
            .. Enumerable
                .Range(0, Channels)
                .Select(k => random.NextInt64(long.MinValue, long.MaxValue) >> Math.Min(63, unused + k % 16)),
        ];
    }

    private static byte[] Native(int sample, LslFormat format) =>
        format switch
        {
            LslFormat.Float32 => MemoryMarshal
                .AsBytes<float>(Array.ConvertAll(Reals(sample), value => (float)value))
                .ToArray(),
            LslFormat.Double64 => MemoryMarshal.AsBytes<double>(Reals(sample)).ToArray(),
            _ => [.. Integers(sample, format).SelectMany(value => BitConverter.GetBytes(value)[..format.Size()])],
        };

    private void AssertDescribed(LslStreamInfo info, LslTimeCorrection correction)
    {
        Assert.Equal(Described.ToString(), info.ToString());
        Assert.Equal(Described.Channels, info.Channels);
        Assert.Equal(Described.Description.ToString(), info.Description.ToString());
        Assert.Equal(0, correction.Offset, correction.Uncertainty / 2 + 1e-6);
        Assert.InRange(correction.RemoteTime, info.CreatedAt, LslClock.Now);
    }
}
