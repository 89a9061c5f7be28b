using SignalFlow.Lsl.Benchmarks;

namespace SignalFlow.Lsl.Tests;

/// <summary>Two machines, played by two network namespaces that are joined to each other and to nothing else.</summary>
public sealed class NetworkTests : IDisposable
{
    private const string OneGroup = "[ports]\nIPv6 = disable\n[multicast]\nAddressesOverride = {239.255.172.215}\n";
    private const string IPv6Only = "[ports]\nIPv6 = force\n";

    private readonly string[] machines = [$"lsl-{Guid.NewGuid():N}", $"lsl-{Guid.NewGuid():N}"];
    private readonly TempFolder folder = new();
    private string? ip;

    public void Dispose()
    {
        foreach (var machine in ip is null ? [] : machines)
            Child.Run(ip!, ["netns", "delete", machine]);
        folder.Dispose();
    }

    [Theory]
    [InlineData(Peers.Ours, Peers.Ours, "")]
    [InlineData(Peers.Ours, Peers.Ours, OneGroup)]
    [InlineData(Peers.Ours, Peers.Ours, IPv6Only)]
    [InlineData(Peers.Ours, Peers.Native, "")]
    [InlineData(Peers.Native, Peers.Ours, "")]
    [InlineData(Peers.Ours, Peers.Native, OneGroup)]
    [InlineData(Peers.Native, Peers.Ours, OneGroup)]
    [InlineData(Peers.Ours, Peers.Native, IPv6Only)]
    [InlineData(Peers.Native, Peers.Ours, IPv6Only)]
    public void A_stream_on_another_machine_is_found_by_multicast_and_its_clock_is_measured(
        string sender,
        string reader,
        string settings
    )
    {
        if (sender != reader)
            PeerProcess.NeedsLibLsl();
        Connect();
        var config = folder.Write("lsl_api.cfg", settings);
        // A time namespace gives the sender a clock of its own, where the kernel has them.
        string[] ahead = ["unshare", "--time", "--monotonic", "5000", "--fork"];
        var hasOwnClock = Child.Run(ip!, [.. On(0)[1..], .. ahead, "true"]).ExitCode == 0;
        using var outlet = PeerProcess.Serve([.. On(0), .. hasOwnClock ? ahead : []], sender, "far", config);
        PeerProcess.AssertRead(PeerProcess.Read(On(1), reader, "far", config), hasOwnClock ? -5000 : 0);
    }

    [Fact]
    public void Without_multicast_a_stream_is_found_only_through_known_peers()
    {
        Connect();
        const string NoMulticast = "[multicast]\nAddressesOverride = {127.0.0.1}\n";
        using var outlet = PeerProcess.Serve(On(0), Peers.Ours, "far", folder.Write("a.cfg", NoMulticast));
        Assert.Contains("No stream", PeerProcess.Read(On(1), Peers.Ours, "far", folder["a.cfg"], wait: 1).Error);
        PeerProcess.AssertRead(
            PeerProcess.Read(
                On(1),
                Peers.Ours,
                "far",
                folder.Write("b.cfg", NoMulticast + "[lab]\nKnownPeers = {10.77.0.1}")
            ),
            0
        );
    }

    [Fact]
    public void An_outlet_at_machine_scope_is_hidden_from_other_machines()
    {
        Connect();
        using var outlet = PeerProcess.Serve(
            On(0),
            Peers.Ours,
            "far",
            folder.Write("a.cfg", "[multicast]\nResolveScope = machine")
        );
        var seeking = folder.Write("b.cfg", "[lab]\nKnownPeers = {10.77.0.1}");
        Assert.Contains("No stream", PeerProcess.Read(On(1), Peers.Ours, "far", seeking, wait: 1).Error);
        PeerProcess.AssertRead(PeerProcess.Read(On(0), Peers.Ours, "far", seeking), 0);
    }

    private string[] On(int machine) => [ip!, "netns", "exec", machines[machine]];

    // Each machine's first adapter leads nowhere and there is no default route, so only sending and joining on every
    // adapter works.
    private void Connect()
    {
        ip = Needs.Program("ip");
        Needs.That(
            machines.All(machine => Child.Run(ip, ["netns", "add", machine]).ExitCode == 0),
            "the right to make network namespaces (root)"
        );
        void Configure(int i, string commands) =>
            Child.Run(ip, ["-n", machines[i], "-batch", folder.Write("commands", commands)]).Succeeded();
        foreach (var i in new[] { 0, 1 })
            Configure(
                i,
                "link set lo up\nlink add idle type veth peer name end\naddr "
                    + $"add 10.78.{i}.1/24 dev idle\nlink set idle up\nlink set end up\n"
            );
        Configure(0, $"link add cable type veth peer name cable netns {machines[1]}\n");
        foreach (var i in new[] { 0, 1 })
            Configure(
                i,
                $"addr add 10.77.0.{i + 1}/24 dev cable\naddr add fd77::{i + 1}/64 dev cable nodad\nlink set cable up\n"
            );
    }
}
