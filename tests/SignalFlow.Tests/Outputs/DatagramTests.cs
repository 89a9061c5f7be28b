using System.Net.Sockets;
using System.Text.Json.Nodes;
using static SignalFlow.Tests.Receivers;

namespace SignalFlow.Tests;

public sealed class DatagramTests : IDisposable
{
    private static readonly string[] Short = ["run", "ssvep-cca", "--input", "sim:ssvep,trials=3"];

    private readonly Receivers lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData("--tap choice")]
    [InlineData("--tap scores")]
    [InlineData("--tap band --duration 0.25")]
    [InlineData("--tap trials --set trials.length=1")]
    public void Each_datagram_is_the_line_that_json_prints(string options)
    {
        var receiver = lab.Udp();
        string[] command = [.. Short, .. options.Split(' ')];
        var expected = Tool.Run([.. command, "--json"]).Succeeded().Lines;
        var sent = Tool.Run([.. command, "--speed", "1000", "-o", $"udp://{receiver.Client.LocalEndPoint}"]);
        Assert.DoesNotContain("dropped", sent.Succeeded().Error);
        Assert.Equal(expected, Texts(receiver, expected.Length));
        Assert.Equal(0, receiver.Available);
    }

    [Fact]
    public void An_absent_receiver_is_counted_and_a_late_one_misses_nothing_more()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux reports each refused datagram at once.");
        var port = FreePort(SocketType.Dgram);
        var sink = lab.Open($"udp://localhost:{port}", new DecisionsInfo(["a", "b"]));
        for (var i = 0; i < 5; i++)
            sink.Write(Choice("a", 1, 0));
        var receiver = lab.Udp(port);
        sink.Write(Choice("b", 0, 1));
        Assert.Equal("b", (string?)JsonNode.Parse(Datagram(receiver))!["label"]);
        Assert.Equal(5, lab.Counted("Nothing was listening"));

        receiver.Dispose();
        var unheard = Tool.Run([.. Short, "--speed", "1000", "-o", $"osc://127.0.0.1:{port}/x"]).Succeeded();
        Assert.Contains("were dropped (3 items)", unheard.Error);
    }

    [Fact]
    public void An_item_that_cannot_fit_is_refused_by_check_or_else_counted()
    {
        var graph = lab.Folder.Write(
            "g.json",
            """
            { "nodes": {
              "eeg": { "type": "source", "input": "sim:ssvep" },
              "w": { "type": "window", "in": "eeg", "length": 8 },
              "out": { "type": "output", "in": "w", "to": "udp://127.0.0.1:9000" } } }
            """
        );
        Tool.Run("check", graph).Refused("node \"out\"", "16384 values", "65507", "ws://");
        Tool.Run("check", graph, "--set", "out.to=osc://127.0.0.1:9000/a").Refused("65507");
        Tool.Run("check", graph, "--set", "w.length=1").Succeeded();

        var sink = lab.Open($"udp://{lab.Udp().Client.LocalEndPoint}", new DecisionsInfo(["a"]));
        sink.Write(Choice(new string('x', 70_000), 1));
        Assert.Equal(1, lab.Counted("too large"));
    }

    [Theory]
    [InlineData("udp://127.0.0.1", "needs a port")]
    [InlineData("udp://127.0.0.1:70000", "needs a port")]
    [InlineData("udp:127.0.0.1:9000", "lacks the //")]
    [InlineData("udp://127.0.1:9000", "no valid host")]
    [InlineData("udp://127.0.0.1:9000/bci", "osc://")]
    [InlineData("udp://127.0.0.1:9000,ttl=1", "It takes none")]
    [InlineData("osc://127.0.0.1:9000/a b", "no OSC address")]
    [InlineData("ws://lab-pc:9000", "0.0.0.0")]
    [InlineData("ws://127.0.0.1:9000,orign=null", "\"origin\"")]
    [InlineData("ws://127.0.0.1:9000,origin=localhost:3000", "is no origin")]
    [InlineData("ws://127.0.0.1:9000,page=missing.html", "missing.html")]
    [InlineData("ws://127.0.0.1:9000,page=data.csv", ".html")]
    [InlineData("serial:baud=9600", "names no port")]
    [InlineData("serial:COM3,baud=fast", "baud=fast")]
    [InlineData("serial:COM3,format=xml", "text or json")]
    [InlineData("tcp://127.0.0.1:9000", "There is no output \"tcp:\"")]
    public void A_wrong_address_is_refused_with_its_cure(string address, string cure) =>
        Tool.Run([.. Short, "--output", address]).Refused(cure);

    [Fact]
    public void Liblo_reads_labels_of_every_length_scores_and_features()
    {
        var port = FreePort(SocketType.Dgram);
        var dump = lab.Keep(Child.Start(Needs.Program("oscdump"), ["-L", $"{port}"]));
        var ready = lab.Open($"osc://127.0.0.1:{port}/ready", new DecisionsInfo([]));
        var first = dump.StandardOutput.ReadLineAsync();
        LiveLab.Until(() =>
        {
            ready.Write(Choice(null));
            return HasCome(first, 50);
        });

        var decisions = lab.Open($"osc://127.0.0.1:{port}/bci/choice", new DecisionsInfo(["a", "b"]));
        foreach (var label in new[] { null, "a", "abc", "abcd", "левая", "a\0b" })
            decisions.Write(Choice(label, 0.25, -3));
        lab.Open($"osc://127.0.0.1:{port}", new FeaturesInfo([new("x"), new("y"), new("z")]))
            .Write(new FeatureVector(default, new[] { 1, 2.5, 1000 }));
        string[] expected =
        [
            .. new[] { "", "a", "abc", "abcd", "левая", "a b" }.Select(label =>
                $"/bci/choice sff \"{label}\" 0.250000 -3.000000"
            ),
            "/signalflow fff 1.000000 2.500000 1000.000000",
        ];
        var printed = Enumerable.Range(0, 10_000).Select(_ => Line(dump)!.Split(' ', 2)[1]);
        Assert.Equal(expected, printed.Where(line => !line.Contains("/ready")).Take(expected.Length).ToList());
    }

    [Fact]
    public async Task The_Python_example_prints_the_decisions()
    {
        var port = FreePort(SocketType.Dgram);
        var script = Assert.Single(Documented("python")).Replace("9000", $"{port}");
        var python = lab.Keep(Child.Start(Needs.Python(), ["-u", "-c", script]));
        var line = python.StandardOutput.ReadLineAsync();
        LiveLab.Until(() =>
        {
            Tool.Run([.. Short, "--duration", "6", "--speed", "100", "-o", $"udp://127.0.0.1:{port}"]).Succeeded();
            return HasCome(line, 200);
        });
        var expected = Tool.Run([.. Short, "--json"]).JsonLines()[0];
        Assert.Equal($"{expected["time"]} {expected["label"]}", await line);
    }

    [Theory]
    [InlineData("udp")]
    [InlineData("osc")]
    public void Sending_allocates_nothing_once_warm(string scheme)
    {
        var sink = lab.Open($"{scheme}://{lab.Udp().Client.LocalEndPoint}", new DecisionsInfo(["a", "b"]));
        var decision = Choice("a", 0.1, 0.2);
        Assert.Equal(0, Allocation.Least(Send, attempts: 5));

        void Send()
        {
            for (var i = 0; i < 20; i++)
                sink.Write(decision);
        }
    }

    private static bool HasCome(Task line, int milliseconds) => line.Wait(milliseconds);
}
