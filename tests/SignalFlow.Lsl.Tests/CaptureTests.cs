using System.Net.Sockets;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace SignalFlow.Lsl.Tests;

public sealed partial class CaptureTests : IDisposable
{
    private static readonly string[] Formats = ["float32", "double64", "int8", "int16", "int32", "int64", "string"];

    private static readonly string[] FeedNames =
    [
        .. Formats.SelectMany(f => new[] { $"feed-{f}-regular", $"feed-{f}-irregular", $"feed100-{f}-regular" }),
        "feed-int8-130-channels",
    ];

    private static readonly string[] DiscoveryNames =
    [
        "discovery-all",
        "discovery-by-property",
        "discovery-by-predicate",
        "discovery-recovery",
    ];

    private readonly Lab lab = new();

    public static TheoryData<string> Feeds => [.. FeedNames];

    public static TheoryData<string> Discoveries => [.. DiscoveryNames];

    public void Dispose() => lab.Dispose();

    [Fact]
    public void No_capture_is_left_out() =>
        Assert.Equal(
            Directory.GetDirectories(Needs.Shared("lsl/captures")).Select(Path.GetFileName).Order(),
            FeedNames
                .Concat(DiscoveryNames)
                .Concat(["fullinfo", "feed-error-404", "time-sync", "postprocessing"])
                .Order()
        );

    [Theory, MemberData(nameof(Feeds))]
    public void An_inlet_asks_as_liblsl_does_and_reads_its_feed(string name)
    {
        var capture = new Capture(name);
        var fake = lab.Own(new FakeOutlet(capture.Stream, capture.Read("response.bin")));
        var inlet = lab.Inlet(fake.Info);

        Assert.Equal(Comparable(capture.Read("request.bin").Text(), fake.Info), Comparable(fake.Request, fake.Info));
        if (inlet.Info.Format == LslFormat.String)
            Expect<string>();
        else if (inlet.Info.Format.IsFloat())
            Expect<double>();
        else
            Expect<long>();

        void Expect<T>()
        {
            var (values, times) = Lab.Take<T>(inlet, 6);
            // As text, the two zeros differ and every NaN is alike.
            Assert.Equal(capture.Values<T>().Select(value => $"{value}"), values.Select(value => $"{value}"));
            Assert.Equal(capture.Times, times);
        }
    }

    [Theory, MemberData(nameof(Feeds))]
    public void An_outlet_sends_the_bytes_that_liblsl_sent(string name)
    {
        var capture = new Capture(name);
        var stream = capture.Stream;
        var outlet = lab.Outlet(stream);
        using var client = Raw.Ask(
            outlet,
            capture.Read("request.bin").Text().Replace(stream.Uid, outlet.Info.Uid).Bytes()
        );
        Assert.True(outlet.WaitForConsumers(Lab.Patience));
        if (stream.Format == LslFormat.String)
            Push<string>();
        else if (stream.Format.IsFloat())
            Push<double>();
        else
            Push<long>();
        outlet.Dispose();

        // The start names this outlet, so it is compared as the recorded one would have sent it.
        var (sent, recorded) = (client.ReadToEnd(), capture.Read("response.bin"));
        if (stream.Origin.Version == 100)
            sent = [.. Preamble(stream), .. sent[Preamble(outlet.Info).Length..]];
        else
            stream.Uid.Bytes().CopyTo(sent, sent.AsSpan().IndexOf(outlet.Info.Uid.Bytes()));
        Assert.Equal(recorded, sent);

        void Push<T>()
        {
            ReadOnlySpan<T> values = capture.Values<T>();
            foreach (var push in capture["pushes"].EnumerateArray())
            {
                var count = push.GetProperty("sample_count").GetInt32() * stream.ChannelCount;
                outlet.Push(values[..count], push.GetProperty("timestamp").GetDouble());
                values = values[count..];
            }
        }
    }

    [Theory, MemberData(nameof(Feeds))]
    public void A_sample_cut_at_any_byte_waits_for_the_rest(string name)
    {
        var capture = new Capture(name);
        var (stream, response) = (capture.Stream, capture.Read("response.bin"));
        var decoder = new SampleDecoder(stream, new FeedEncoding(stream.Origin.Version));
        var start =
            stream.Origin.Version == 100
                ? Archive.PreambleLength(response, stream.Uid)
                : capture["header_length"].GetInt32();
        var stamped = new List<bool>();
        for (var end = start; end <= response.Length; end++)
        {
            if (!decoder.TryRead(response.AsSpan(start..end), out var sample))
                continue;
            Assert.Equal(end - start, sample.WireLength);
            stamped.Add(sample.Time is not null);
            start = end;
        }
        Assert.Equal(
            [
                true,
                true,
                .. capture["samples"].EnumerateArray().Select(sample => !sample.GetProperty("deduced").GetBoolean()),
            ],
            stamped
        );
    }

    [Theory, MemberData(nameof(Discoveries))]
    public void Queries_and_replies_are_read_and_written_as_recorded(string name)
    {
        var capture = new Capture(name);
        var expression = name switch
        {
            "discovery-all" => LslQuery.All.InSession("default"),
            "discovery-by-property" => LslQuery.Property("type", "EEG").InSession("default"),
            "discovery-by-predicate" => LslQuery
                .Predicate("starts-with(name,'Demo') and count(desc/channels/channel)=4")
                .InSession("default"),
            _ => LslQuery.Recovery(capture.Stream),
        };
        var query = new DiscoveryQuery(expression, capture["return_port"].GetInt32(), capture["query_id"].GetString()!);
        Assert.Equal(capture.Read("query.bin"), Datagrams.Query(query));
        Assert.Equal(query, Datagrams.ReadQuery(capture.Read("query.bin")));

        var described =
            name == "discovery-recovery"
                ? capture.Stream
                : LslStreamInfo.Parse(new Capture("fullinfo").Read("response.bin").Text());
        using var responder = new Responder(described, lab.Config);
        Assert.True(responder.Matches(expression));
        Assert.Equal(capture.Read("reply.bin"), Datagrams.Reply(query.Id, responder.ShortInfo));
        var read = LslStreamInfo.Parse(Datagrams.ReadReply(capture.Read("reply.bin"), query.Id)!);
        Assert.Equal(capture.Stream.Xml, read.With(read.Origin, null).Xml);
        Assert.Null(Datagrams.ReadReply(capture.Read("reply.bin"), "1"));
    }

    [Fact]
    public void Full_info_is_read_and_written_as_recorded()
    {
        var capture = new Capture("fullinfo");
        var (stream, manufacturer) = (capture.Stream, capture["manufacturer"].GetString());
        var channels = capture["channels"]
            .EnumerateArray()
            .Select(c => new LslChannel(
                $"{c.GetProperty("label")}",
                $"{c.GetProperty("unit")}",
                $"{c.GetProperty("type")}"
            ))
            .ToList();
        var read = LslStreamInfo.Parse(capture.Read("response.bin").Text());
        Assert.Equal(channels, read.Channels);
        Assert.Equal(manufacturer, read.Description.Element("acquisition")!.Element("manufacturer")!.Value);

        var description = new XElement("desc", new XElement("acquisition", new XElement("manufacturer", manufacturer)));
        var made = new LslStreamInfo(
            stream.Name,
            stream.Type,
            4,
            stream.NominalRate,
            stream.Format,
            stream.SourceId,
            channels,
            description
        );
        Assert.Equal(capture.Read("response.bin"), made.With(stream.Origin, null).Xml.Bytes());
        Assert.Equal(capture.Read("request.bin"), FullInfo.Request.ToArray());
        var outlet = lab.Outlet(made);
        Assert.Equal(outlet.Info.Xml.Bytes(), Raw.Exchange(outlet, capture.Read("request.bin")));
    }

    [Fact]
    public void An_outdated_uid_is_refused_as_recorded()
    {
        var capture = new Capture("feed-error-404");
        Assert.Equal(
            capture.Read("response.bin"),
            Raw.Exchange(lab.Outlet(capture.Stream), capture.Read("request.bin"))
        );

        var outdated = capture.Stream.With(
            capture.Stream.Origin with
            {
                Uid = capture["requested_uid"].GetString()!,
            },
            null
        );
        var fake = lab.Own(new FakeOutlet(outdated, capture.Read("response.bin")) { ClosesFeed = true });
        Assert.Contains("404", Assert.Throws<LslException>(() => lab.Inlet(fake.Info)).Message);
        Assert.Equal(Comparable(capture.Read("request.bin").Text(), outdated), Comparable(fake.Request, outdated));
    }

    [Fact]
    public void A_wave_of_clock_probes_is_written_read_and_judged_as_recorded()
    {
        var capture = new Capture("time-sync");
        var (wave, probes) = (capture["wave_id"].GetInt32(), new List<TimeProbe>());
        var outlet = lab.Outlet(Lab.Eeg());
        using var socket = Raw.Open(SocketType.Dgram);
        foreach (var (i, probe) in capture["probes"].EnumerateArray().Index())
        {
            var (t0, t1, t2) = (
                probe.GetProperty("t0").GetDouble(),
                probe.GetProperty("t1").GetDouble(),
                probe.GetProperty("t2").GetDouble()
            );
            var (request, reply) = (capture.Read($"request-{i}.bin"), capture.Read($"reply-{i}.bin"));
            Assert.Equal(request, Datagrams.TimeRequest(wave, t0));
            Assert.Equal((wave, t0), Datagrams.ReadTimeRequest(request));
            Assert.Equal(reply, Datagrams.TimeReply(wave, t0, t1, t2));
            Assert.Null(Datagrams.ReadTimeReply(reply, wave + 1, t2));
            // Only the chosen probe's return is known; the others came back later.
            var t3 = i == capture["chosen_probe"].GetInt32() ? capture["chosen_t3"].GetDouble() : t2 + 1e-4;
            probes.Add(Datagrams.ReadTimeReply(reply, wave, t3)!.Value);

            socket.SendTo(request, outlet.Service());
            Assert.Equal(reply.Text().Split(' ')[..3], socket.ReadDatagram().Text().Split(' ')[..3]);
        }
        var best = ClockProbe.Best(probes);
        Assert.Equal(capture["correction"].GetDouble(), best.Offset, 1e-9);
        Assert.Equal(capture["uncertainty"].GetDouble(), best.Uncertainty, 1e-9);
        Assert.Equal(capture["remote_time"].GetDouble(), best.RemoteTime, 1e-9);
    }

    [Theory]
    [InlineData("dejitter", LslProcessing.Dejitter)]
    [InlineData("monotonize", LslProcessing.Monotonize)]
    [InlineData("dejitter_and_monotonize", LslProcessing.Dejitter | LslProcessing.Monotonize)]
    public void Time_stamps_are_processed_as_liblsl_does(string result, LslProcessing steps)
    {
        var capture = new Capture("postprocessing");
        var input = capture.Numbers("input");
        var (outlet, inlet) = lab.Pair(
            Lab.Eeg(rate: capture["nominal_srate"].GetDouble()),
            new() { Processing = steps }
        );
        outlet.Push(input, input);
        Assert.Equal(capture.Numbers(result), Lab.Take<double>(inlet, input.Length).Times, (a, b) =>
            Math.Abs(a - b) < 1e-6
        );
    }

    private static byte[] Preamble(LslStreamInfo stream)
    {
        var preamble = new ByteBuffer();
        Archive.WritePreamble(preamble, stream.Xml.Bytes());
        return preamble.Bytes.ToArray();
    }

    // These two differ between runs of liblsl itself.
    private static string Comparable(string request, LslStreamInfo stream) =>
        Varying()
            .Replace(request, field =>
                field.Value[0] == 'E' || stream.Format == LslFormat.String ? field.Groups[1].Value : field.Value
            );

    [GeneratedRegex(@"(Endian-Performance|Value-Size): \S+")]
    private static partial Regex Varying();
}
