using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Xml.Linq;
using CsCheck;

namespace SignalFlow.Lsl.Tests;

public sealed class DiscoveryTests : IDisposable
{
    private static readonly LslStreamInfo Described = new(
        "BioSemi",
        "EEG",
        32,
        500,
        LslFormat.Float32,
        "bio-1",
        Enumerable.Range(1, 32).Select(i => new LslChannel($"E{i}")),
        new XElement("desc", new XElement("manufacturer", "Acme"))
    );

    private static readonly string[] Awkward = ["'", "\"", " or ", "a", "1=1", ")", "<", "&", "]]>", "µ"];

    private readonly Lab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Every_local_outlet_of_the_session_is_found_and_no_other()
    {
        // Each has a discovery port of its own, as if the shared one had gone to another process.
        var outlets = "cab"
            .Select(name =>
                lab.Own(
                    new LslOutlet(
                        Lab.Eeg(name: $"{name}"),
                        new() { Config = lab.Config with { MulticastPort = Lab.NextPorts() } }
                    )
                )
            )
            .ToList();
        lab.Own(new LslOutlet(Lab.Eeg(), new() { Config = lab.Config with { SessionId = "other" } }));
        using var watcher = new LslResolver(lab.Config).Watch(
            LslQuery.Predicate("type='x' or type='EEG'"),
            TimeSpan.FromSeconds(1)
        );
        Lab.Until(() => string.Concat(watcher.Streams.Select(stream => stream.Name)) == "abc");
        outlets[1].Dispose();
        Lab.Until(() => string.Concat(watcher.Streams.Select(stream => stream.Name)) == "bc");
        Assert.Empty(new LslResolver(lab.Config).Resolve(LslQuery.Property("name", "eeg"), TimeSpan.FromSeconds(0.3)));
    }

    [Fact]
    public void One_unicast_to_the_discovery_port_finds_all_outlets_of_a_process()
    {
        string[] uids = [lab.Outlet(Lab.Eeg()).Info.Uid, lab.Outlet(Lab.Eeg()).Info.Uid];
        using var socket = Raw.Open(SocketType.Dgram);
        var query = new DiscoveryQuery(LslQuery.All.InSession(lab.Config.SessionId), socket.Port(), "7");
        socket.SendTo(Datagrams.Query(query), new IPEndPoint(IPAddress.Loopback, lab.Config.MulticastPort));
        Assert.Equal(
            uids.Order(),
            uids.Select(_ => LslStreamInfo.Parse(Datagrams.ReadReply(socket.ReadDatagram(), "7")!).Uid).Order()
        );
    }

    [Fact]
    public void Machine_scope_listens_on_loopback_only()
    {
        lab.Pair(Lab.Eeg());
        using var watcher = new LslResolver(lab.Config).Watch(LslQuery.All);
        var system = IPGlobalProperties.GetIPGlobalProperties();
        var ours = system
            .GetActiveTcpListeners()
            .Concat(system.GetActiveUdpListeners())
            .Where(local => local.Port == lab.Config.MulticastPort || lab.Config.Ports.Contains(local.Port))
            .ToList();
        Assert.InRange(ours.Count, 4, 30);
        Assert.All(ours, local => Assert.Equal(IPAddress.Loopback, local.Address));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("starts-with(name,\"Bio\") and channel_count>8", true)]
    [InlineData("nominal_srate=500 and not(contains(type,'ECG'))", true)]
    [InlineData("count(desc/channels/channel)=32 and desc/manufacturer='Acme'", true)]
    [InlineData("//channel[label='E32']/preceding-sibling::channel[1]/label='E31'", true)]
    [InlineData("desc/cap", false)]
    [InlineData("0 div 0", false)]
    [InlineData("name='BioSemi", false)]
    [InlineData("document('x')", false)]
    [InlineData("count(1)", false)]
    [InlineData("//*[count(//*[count(//*[count(//*[count(//*[count(//*[count(//*)>0])>0])>0])>0])>0])>0]", false)]
    public void Queries_are_XPath_on_the_full_description_at_a_bounded_cost(string expression, bool matches) =>
        Assert.Equal(matches, new QueryMatcher(Described).Matches(expression));

    [Theory]
    [InlineData("(", ")")]
    [InlineData("-", "")]
    [InlineData("1+", "")]
    [InlineData("not(", ")")]
    [InlineData("*[", "]")]
    [InlineData("a/", "")]
    [InlineData("a|", "")]
    public void Deep_nesting_cannot_overflow_the_stack(string open, string close)
    {
        var (matcher, depth) = (new QueryMatcher(Described), 4000 / (open + close).Length);
        Assert.False(
            matcher.Matches(
                $"{string.Concat(Enumerable.Repeat(open, depth))}a{string.Concat(Enumerable.Repeat(close, depth))} "
                    + "and false()"
            )
        );
        Assert.True(matcher.Matches("true()"));
    }

    [Fact]
    public void A_value_stays_text_whatever_it_holds() =>
        Gen.Int[0, Awkward.Length - 1]
            .Select(i => Awkward[i])
            .Array[1, 8]
            .Check(300, pieces =>
            {
                var name = $"x{string.Concat(pieces)}";
                var query = LslQuery.Property("name", name).ToString();
                Assert.True(new QueryMatcher(Lab.Eeg(name: name)).Matches(query));
                Assert.False(new QueryMatcher(Lab.Eeg(name: "x")).Matches(query));
            });

    [Fact]
    public void A_rate_is_compared_as_a_number() =>
        Assert.True(new QueryMatcher(Described).Matches(LslQuery.Property("nominal_srate", "500").ToString()));

    [Fact]
    public void A_bad_query_is_an_error_rather_than_an_empty_result()
    {
        Assert.Contains(
            "not valid XPath",
            Assert.Throws<LslException>(() => LslQuery.Predicate("true()) or (true()")).Message
        );
        Assert.Contains(
            "not valid XPath",
            Assert.Throws<LslException>(() => LslQuery.Predicate("ends-with(name,'x')")).Message
        );
        Assert.Contains(
            "not a stream property",
            Assert.Throws<LslException>(() => LslQuery.Property("1=1 or name", "x")).Message
        );
        Assert.Contains("line break", Assert.Throws<LslException>(() => LslQuery.Property("name", "a\r\n1 2")).Message);
        Assert.Contains(
            "longer than",
            Assert.Throws<LslException>(() => LslQuery.Predicate(new string('a', 5000))).Message
        );
    }

    [Fact]
    public void A_full_port_range_is_an_error_unless_any_port_is_allowed()
    {
        lab.Config = lab.Config with { PortRange = 1 };
        lab.Outlet(Lab.Eeg());
        Assert.NotEqual(lab.Config.BasePort, lab.Find(lab.Outlet(Lab.Eeg())).EndPoint!.Port);
        lab.Config = lab.Config with { AllowRandomPorts = false };
        Assert.Contains("PortRange", Assert.Throws<LslException>(() => lab.Outlet(Lab.Eeg())).Message);
    }

    [Fact]
    public void A_query_over_TCP_gets_the_description_only_if_it_matches()
    {
        var outlet = lab.Outlet(Lab.Eeg());
        Assert.Equal(outlet.Info.Xml, Raw.Exchange(outlet, "LSL:shortinfo\r\ntype='EEG'\r\n".Bytes()).Text());
        Assert.Empty(Raw.Exchange(outlet, "LSL:shortinfo\r\ntype='ECG'\r\n".Bytes()));
    }
}
