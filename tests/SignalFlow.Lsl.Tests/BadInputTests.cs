using System.Net;
using System.Net.Sockets;

namespace SignalFlow.Lsl.Tests;

public sealed class BadInputTests : IDisposable
{
    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("GET / HTTP/1.1\r\n\r\n", "", 0)]
    [InlineData("LSL:streamfeed/\r\n\r\n", "", 0)]
    [InlineData("LSL:streamfeed/99999999999\r\n\r\n", "", 0)]
    [InlineData("LSL:streamfeed\r\nmany\r\n", "", 0)]
    [InlineData("", "x", 100_000)]
    [InlineData("LSL:streamfeed/110\r\n", "A: b\r\n", 100)]
    public void A_bad_request_ends_that_connection_only(string start, string repeated, int times)
    {
        var (outlet, inlet) = lab.Pair(Lab.Eeg());
        Assert.Empty(Raw.Exchange(outlet, (start + string.Concat(Enumerable.Repeat(repeated, times))).Bytes()));
        outlet.Push([1]);
        Assert.Equal([1], Lab.Take<int>(inlet, 1).Values);
    }

    [Theory]
    [InlineData("200", "", "LSL/110 505 Version not supported")]
    [InlineData("110", "", "Data-Protocol-Version: 110")]
    [InlineData("110", "ENDIAN-PERFORMANCE:5.2e+06 ; fast\r\nNative-Byte-Order: 4321\r\nodd\r\n", "Byte-Order: 1234")]
    [InlineData("110", "Value-Size: 2\r\n", "Data-Protocol-Version: 100")]
    [InlineData("110", "Has-IEEE754-Floats: 0\r\n", "Data-Protocol-Version: 100")]
    [InlineData("110", "Supports-Subnormals: 0\r\n", "Suppress-Subnormals: 1")]
    public void Unusual_requests_are_answered_and_closed_when_they_ask_for_no_buffer(
        string version,
        string headers,
        string expected
    ) =>
        Assert.Contains(
            expected,
            Raw.Exchange(lab.Outlet(Lab.Eeg()), $"LSL:streamfeed/{version}\r\n{headers}\r\n".Bytes()).Text()
        );

    [Fact]
    public void Connections_past_the_limit_are_closed_at_once()
    {
        var (outlet, inlet) = lab.Pair(Lab.Eeg());
        var idle = Enumerable.Range(0, Limits.Connections).Select(_ => Raw.Ask(outlet, [])).ToList();
        Assert.Empty(Raw.Exchange(outlet, FullInfo.Request.ToArray()));
        idle.ForEach(socket => socket.Dispose());
        Lab.Until(() => Raw.Exchange(outlet, FullInfo.Request.ToArray()).Length > 0);
        Assert.Equal(LslInletState.Connected, inlet.State);
    }

    [Fact]
    public void Damaged_datagrams_leave_the_outlet_answering()
    {
        var (outlet, random) = (lab.Outlet(Lab.Eeg()), new Random(3));
        using var socket = Raw.Open(SocketType.Dgram);
        // The damage spares the return port, so that every reply comes here.
        var (head, tail) = (
            "LSL:shortinfo\r\ntype='EEG' and count(desc/*)=0".Bytes(),
            $"\r\n{socket.Port()} 1\r\n".Bytes()
        );
        for (var i = 0; i < 400; i++)
        {
            byte[] datagram = i % 2 == 0 ? [.. head] : Datagrams.TimeRequest(1, 2.5);
            datagram[random.Next(datagram.Length)] = (byte)random.Next(11, 256);
            socket.SendTo(
                i % 2 == 0 ? [.. datagram, .. tail] : datagram[..random.Next(datagram.Length)],
                outlet.Service()
            );
        }
        socket.SendTo(new byte[60_000], outlet.Service());
        using var probe = new ClockProbe(outlet.Info.Origin.V4 with { Address = IPAddress.Loopback }, new Tuning());
        Lab.Until(() => probe.MeasureQuickly(default) is not null);
    }

    [Fact]
    public void Bad_replies_are_skipped_and_a_stated_address_cannot_lead_off_loopback()
    {
        var good = lab.Own(new FakeOutlet(Lab.Eeg())).Info.Xml.Replace("<v4address>", "<v4address>192.0.2.1");
        var socket = lab.Own(Network.BindInRange(IPAddress.Loopback, SocketType.Dgram, lab.Config));
        Network.Serve(socket, "fake discovery", (datagram, sender) =>
        {
            var query = Datagrams.ReadQuery(datagram)!.Value;
            foreach (
                var xml in new[]
                {
                    "",
                    "<info>",
                    good.Replace("fake", ""),
                    good.Replace("fake", "x").Replace("double64", "bit"),
                    good,
                }
            )
                socket.TrySendTo(
                    Datagrams.Reply(query.Id, xml.Bytes()),
                    new IPEndPoint(IPAddress.Loopback, query.ReturnPort)
                );
        });
        Assert.Equal(IPAddress.Loopback, lab.Find(LslQuery.All).EndPoint!.Address);
    }

    [Theory]
    [InlineData("HTTP/1.1 200 OK\r\n\r\n", "not an LSL outlet")]
    [InlineData("LSL/110 301 Moved", "status 301")]
    [InlineData("LSL/110 200 OK\r\nUID: other\r\n\r\n", "Another outlet")]
    [InlineData("LSL/110 200 OK\r\nByte-Order: 2134\r\n\r\n", "byte order")]
    [InlineData("LSL/110 200 OK\r\nData-Protocol-Version: 110\r\n\r\n\u00021234567812345678", "test patterns")]
    [InlineData("LSL/110 200 OK\r\n\r\n\u007f\u0001\t\u0004zzzz", "larger than 8 MB")]
    [InlineData("", "closed the connection")]
    public void A_bad_response_fails_the_open_and_names_the_stream_and_the_cause(string response, string cause)
    {
        var fake = lab.Own(new FakeOutlet(Lab.Eeg(), response.Bytes()) { ClosesFeed = true });
        var message = Assert.Throws<LslException>(() => lab.Inlet(fake.Info)).Message;
        Assert.Contains("\"eeg\"", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void An_outlet_that_is_silent_endless_or_gone_fails_the_open()
    {
        var fake = lab.Own(new FakeOutlet(Lab.Eeg()));
        Assert.Contains(
            "in time",
            Assert
                .Throws<LslException>(() => lab.Inlet(fake.Info, new() { ConnectTimeout = TimeSpan.FromSeconds(0.3) }))
                .Message
        );
        using var cancellation = new CancellationTokenSource(200);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            LslInlet.Open(fake.Info, new() { Config = lab.Config }, cancellation.Token)
        );
        fake.FullInfo = new byte[Limits.XmlBytes + 1];
        Assert.Contains("larger than 8 MB", Assert.Throws<LslException>(() => lab.Inlet(fake.Info)).Message);
        fake.Dispose();
        Assert.Contains("still running", Assert.Throws<LslException>(() => lab.Inlet(fake.Info)).Message);
    }

    [Theory]
    [InlineData(new byte[] { 9 }, "malformed sample")]
    [InlineData(new byte[] { 1, 3, 0, 0, 0 }, "malformed string")]
    [InlineData(new byte[] { 1, 4, 0, 0, 0, 0x40 }, "larger than 16 MB")]
    [InlineData(new byte[] { 1, 8, 255, 255, 255, 255, 255, 255, 255, 255 }, "larger than 16 MB")]
    public void A_bad_sample_ends_the_connection_and_keeps_those_before_it(byte[] bad, string cause)
    {
        var fake = lab.Own(
            FakeOutlet.Sending(Lab.Eeg(format: LslFormat.String, sourceId: ""), [1, 2, 2, 0, .. "ok"u8, .. bad])
        );
        var inlet = lab.Inlet(fake.Info);
        Lab.Until(() => inlet.State == LslInletState.Lost);
        Assert.Contains(cause, inlet.LastError);
        Assert.Equal(["ok"], Lab.Take<string>(inlet, 1).Values);
    }

    [Fact]
    public void A_big_endian_outlet_is_read_and_is_asked_for_a_buffer_of_at_least_two()
    {
        var samples = Convert.FromHexString(
            "0240FE240C9FBE76C90105" + "0240FE240C9FBE76C90103" + "024024000000000000FFFE"
        );
        var fake = lab.Own(
            new FakeOutlet(
                Lab.Eeg(format: LslFormat.Int16),
                [
                    .. "LSL/110 200 OK\r\nUID: FAKE\r\nByte-Order: 4321\r\nData-Protocol-Version: 110\r\n\r\n"u8,
                    .. samples,
                ]
            )
        );
        var (values, times) = Lab.Take<int>(lab.Inlet(fake.Info, new() { MaxBuffer = TimeSpan.Zero }), 1);
        Assert.Equal((-2, 10.0), (values[0], times[0]));
        Assert.Contains("Max-Buffer-Length: 2\r\n", fake.Request);
    }

    [Theory]
    [InlineData("<info>", "<!DOCTYPE info [<!ENTITY a 'b'>]><info>", "DTD")]
    [InlineData(">1</channel_count>", ">2000000000</channel_count>", "channel_count")]
    [InlineData(">1</channel_count>", ">-1</channel_count>", "channel_count")]
    [InlineData("100.0000000000000", "NaN", "nominal_srate")]
    [InlineData(">eeg<", "><", "name")]
    [InlineData("</info>", "", "invalid")]
    [InlineData("<desc />", "deep", "nested")]
    public void A_bad_description_is_refused(string part, string replacement, string cause)
    {
        var xml = Lab.Eeg()
            .Xml.Replace(part, replacement == "deep" ? string.Concat(Enumerable.Repeat("<a>", 100_000)) : replacement);
        Assert.Contains(cause, Assert.Throws<LslException>(() => LslStreamInfo.Parse(xml)).Message);
    }

    [Fact]
    public void A_description_from_an_old_or_careless_sender_is_read()
    {
        var info = LslStreamInfo.Parse(
            StreamXml.Decode(
                System.Text.Encoding.Latin1.GetBytes(
                    """
                    <info><name>a&#01;</name><nominal_srate>256,5</nominal_srate>
                    <channel_count>3</channel_count><channel_format>int16</channel_format>
                    <desc><channels>
                    <channel><name> Cz </name><unit>µV</unit><location><X>1</X></location></channel>
                    </channels></desc></info>
                    """
                )
            )
        );
        Assert.Equal((256.5, new LslChannel("Cz", "µV")), (info.NominalRate, Assert.Single(info.Channels)));
    }
}
