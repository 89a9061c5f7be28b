using System.Globalization;

namespace SignalFlow.Formats.Tests;

public sealed class AgreementWithLibXdfTests(AgreementWithLibXdfTests.LibXdf libXdf)
    : IClassFixture<AgreementWithLibXdfTests.LibXdf>,
        IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // libxdf neither straightens stamps nor handles clock resets, so its markers are only as good as the jitter, and
    // only up to a reset.
    [Theory]
    [InlineData("xdf-ssvep/all_targets_trial1.xdf", 0)]
    [InlineData("xdf-ssvep/all_targets_trial2.xdf", 0)]
    [InlineData("xdf-ssvep/all_targets_trial3.xdf", 0)]
    [InlineData("formats/xdf/minimal.xdf", 0)]
    [InlineData("formats/xdf/empty_streams.xdf", 0)]
    [InlineData("formats/xdf/clock_resets.xdf", 100)]
    public void Every_shared_file_has_the_samples_and_markers_that_libxdf_finds(string name, int jitter)
    {
        var path = Needs.Shared($"data/{name}");
        var (ours, peer) = (
            Loaded.From(path),
            libXdf.Read(WithoutEmptyStreams(path), folder).MaxBy(stream => stream.Samples.Length)!
        );
        Assert.Equal(peer.Info.Rate, ours.Info.Rate);
        Assert.Equal(peer.Names, ours.Names);
        Loaded.AssertClose(peer.Samples, ours.Samples, 0);
        Assert.Equal(peer.Markers.Select(m => m.Text), ours.Markers.Select(m => m.Text));
        var reset = ours.Starts.Skip(1).FirstOrDefault(long.MaxValue);
        foreach (var (expected, actual) in peer.Markers.Zip(ours.Markers).Where(pair => pair.Second.Sample < reset))
            Assert.InRange(actual.Sample - expected.Sample, -jitter, jitter);
    }

    [Fact]
    public void A_written_signal_reads_back_the_same()
    {
        var signal = Loaded.Simulated(3, 9000, markers: [new(0, "first"), new(7000, "8.57")], gaps: (6000, 2.5));
        var peer = Assert.Single(libXdf.Read(signal.Save(folder["out.xdf"]), folder));
        Assert.Equal(signal.Info.ToString(), peer.Info.ToString());
        Loaded.AssertClose(signal.Samples, peer.Samples, 1e-5);
        Loaded.AssertClose(signal.Times, peer.Times, 1e-12);
        Assert.Equal([new(0, "first"), new(6000, "EDGE boundary after 2.5 s"), new Marker(7000, "8.57")], peer.Markers);
    }

    [Fact]
    public void Every_channel_format_of_the_recorder_is_opened()
    {
        var streams = libXdf.Read(XdfTests.AllFormats(folder["all.xdf"]), folder);
        Assert.Equal(6, streams.Count);
        Assert.All(streams, stream => Assert.Equal([1, -2, 3, 4], stream.Samples));
        Assert.Equal([new Marker(1, "größe")], streams[0].Markers);
    }

    // libxdf crashes on a numeric stream without samples.
    private string WithoutEmptyStreams(string path)
    {
        var (bytes, chunks) = (File.ReadAllBytes(path), new List<(int Tag, int Stream, byte[] Bytes)>());
        for (var at = 4; at < bytes.Length; at += chunks[^1].Bytes.Length)
        {
            var tag = at + 1 + bytes[at];
            var end = tag + (bytes[at] == 1 ? bytes[at + 1] : BitConverter.ToInt32(bytes, at + 1));
            chunks.Add((bytes[tag], bytes[tag] is 1 or 5 ? -1 : BitConverter.ToInt32(bytes, tag + 2), bytes[at..end]));
        }
        HashSet<int> kept =
        [
            -1,
            .. chunks.Where(chunk => chunk.Tag == 3 && chunk.Bytes.Length > 16).Select(chunk => chunk.Stream),
        ];
        return folder.Write(
            "filled.xdf",
            [.. bytes[..4], .. chunks.Where(chunk => kept.Contains(chunk.Stream)).SelectMany(chunk => chunk.Bytes)]
        );
    }

    /// <summary>Peers/libxdf.cpp, built once.</summary>
    public sealed class LibXdf : IDisposable
    {
        private readonly TempFolder build = new();

        public void Dispose() => build.Dispose();

        /// <summary>Each numeric stream that has samples, with the markers at their nearest stamps.</summary>
        internal List<Loaded> Read(string path, TempFolder folder)
        {
            Needs.That(File.Exists("/usr/include/xdf.h"), "libxdf-dev");
            if (!File.Exists(build["peer"]))
            {
                Child
                    .Run(
                        Needs.Program("g++"),
                        [Repo.File("tests/SignalFlow.Formats.Tests/Peers/libxdf.cpp"), "-o", build["peer"], "-lxdf"]
                    )
                    .Succeeded();
            }
            var lines = Child
                .Run(build["peer"], [path, folder.Root])
                .Succeeded()
                .Output.Split('\n')
                .Select(line => line.Split('\t'))
                .ToList();
            static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
            return
            [
                .. lines
                    .Where(line => line[0] == "stream" && new FileInfo(folder[$"{line[1]}.values"]).Length > 0)
                    .Select(line =>
                    {
                        var (values, stamps, rate) = (
                            Loaded.Doubles(folder[$"{line[1]}.values"]),
                            Loaded.Doubles(folder[$"{line[1]}.stamps"]),
                            Number(line[4])
                        );
                        var names =
                            line.Length > 5
                                ? line[5..]
                                : Enumerable.Range(1, values.Length / stamps.Length).Select(c => $"Ch{c}");
                        var markers = lines
                            .Where(marker => marker[0] == "marker")
                            .Select(marker =>
                                (
                                    Text: marker[2],
                                    Nearest: stamps
                                        .Select((stamp, t) => (Distance: Math.Abs(stamp - Number(marker[1])), t))
                                        .Min()
                                )
                            )
                            .Where(marker =>
                                marker.Nearest.Distance < 0.75 / rate
                                || (marker.Nearest.t > 0 && marker.Nearest.t < stamps.Length - 1)
                            );
                        return new Loaded(
                            new SignalInfo(rate, names),
                            values,
                            stamps,
                            [.. markers.Select(marker => new Marker(marker.Nearest.t, marker.Text))],
                            []
                        );
                    }),
            ];
        }
    }
}
