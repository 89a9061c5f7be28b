using System.Net;
using System.Text;

namespace SignalFlow.Lsl.Tests;

public sealed class ConfigTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("utf-8", false, "\n", 0)]
    [InlineData("utf-8", true, "\r\n", 1)]
    [InlineData("utf-16", true, "\r\n", 1)]
    [InlineData("utf-16", false, "\r\n", 1)]
    [InlineData("utf-16BE", true, "\r", 1)]
    [InlineData("iso-8859-1", false, "\r\n", 0)]
    public void A_file_reads_alike_however_it_was_saved(string encodingName, bool hasMark, string lineEnd, int warnings)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        var text =
            "[multicast]\n; ours\n  ResolveScope=link \n\n[lab]\nSessionID = Zürich\nKnownPeers = { lab-pc, "
            + "10.0.0.7 }\n[log]\nlevel = -2";
        var config = LslConfig.FromFile(
            folder.Write(
                "a.cfg",
                [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(text.Replace("\n", lineEnd))]
            )
        );
        Assert.Equal(
            (LslScope.Link, "Zürich", warnings, folder["a.cfg"]),
            (config.Scope, config.SessionId, config.Warnings.Count, config.FilePath)
        );
        Assert.Equal(["lab-pc", "10.0.0.7"], config.KnownPeers);
    }

    [Theory]
    [InlineData("[multicast]\nResolveScope = machine ; only here", "line of its own")]
    [InlineData("[multicast]\nResolveScope = 2", "machine, link, site")]
    [InlineData("[multicast]\nResolveScope machine", "Name = value")]
    [InlineData("[multicast]\nResolveScope =", "no value")]
    [InlineData("a = 1\na = 2", "twice")]
    [InlineData("[ports]\nBasePort = 70000", "65535")]
    [InlineData("[ports]\nIPv6 = no", "disable")]
    [InlineData("[lab]\nKnownPeers = lab-pc", "a list")]
    [InlineData("[multicast]\nInterfaces = {eth0}", "IP addresses")]
    [InlineData("[tuning]\nMulticastMinRTT = 0,5", "seconds")]
    public void A_file_that_cannot_be_parsed_is_an_error_with_its_line(string text, string cure)
    {
        var message = Assert.Throws<LslException>(() => LslConfig.FromFile(folder.Write("a.cfg", text))).Message;
        Assert.StartsWith($"{folder["a.cfg"]}, line 2: ", message);
        Assert.Contains(cure, message);
    }

    [Theory]
    [InlineData("[lab]\nResolveScope = machine", "not an LSL setting")]
    [InlineData("[lab]\nsessionid = a", "case-sensitive")]
    [InlineData("[lab]\nSessionID = a ; ours", "part of it")]
    [InlineData("# ours", "Use ;")]
    [InlineData("[ports]\nAllowRandomPorts = true", "only 1")]
    [InlineData("[multicast]\nResolveScope = machine\n[lab]\nKnownPeers = {lab-pc}", "cannot see")]
    public void A_likely_mistake_is_a_warning(string text, string hint) =>
        Assert.Contains(hint, Assert.Single(LslConfig.Parse(text).Warnings));

    [Fact]
    public void A_missing_huge_or_folder_config_is_an_error()
    {
        Assert.Contains(
            "cannot be read",
            Assert.Throws<LslException>(() => LslConfig.FromFile(folder["none"])).Message
        );
        Assert.Contains("folder", Assert.Throws<LslException>(() => LslConfig.FromFile(folder.Root)).Message);
        Assert.Contains(
            "larger",
            Assert.Throws<LslException>(() => LslConfig.FromFile(folder.Write("big", new byte[2 << 20]))).Message
        );
    }

    [Fact]
    public void The_variable_comes_before_the_working_folder_and_that_before_home()
    {
        var variables = new Dictionary<string, string> { ["USERPROFILE"] = folder["home"] };
        string? Find() => ConfigFile.Find(variables.GetValueOrDefault, folder["work"]);
        Assert.Equal(folder.Write(Path.Combine("home", "lsl_api", "lsl_api.cfg"), ""), Find());
        Assert.Equal(folder.Write(Path.Combine("work", "lsl_api.cfg"), ""), Find());
        variables["LSLAPICFG"] = folder["named.cfg"];
        Assert.Contains("LSLAPICFG", Assert.Throws<LslException>(Find).Message);
        Assert.Equal(folder.Write("named.cfg", ""), Find());
    }

    [Theory]
    [InlineData("ResolveScope = machine", 0, "127.0.0.1")]
    [InlineData(
        "ResolveScope = link\nLinkAddresses = {224.0.0.9}\nIPv6MulticastGroup = :9",
        1,
        "127.0.0.1 224.0.0.9 ff02::9"
    )]
    [InlineData("AddressesOverride = {239.1.1.1}\nTTLOverride = 3", 3, "239.1.1.1")]
    [InlineData(
        "",
        24,
        "127.0.0.1 255.255.255.255 224.0.0.1 224.0.0.183 ff02:113d:6fdd:2c17:a643:ffe2:1bd1:3cd2 "
            + "239.255.172.215 ff05:113d:6fdd:2c17:a643:ffe2:1bd1:3cd2"
    )]
    public void Each_scope_has_its_addresses_and_hops(string settings, int hops, string addresses)
    {
        var config = LslConfig.Parse("[multicast]\n" + settings);
        Assert.Equal(addresses.Split(' ').Select(IPAddress.Parse), config.Addresses.For(config.Scope));
        Assert.Equal(hops, config.Addresses.Ttl(config.Scope));
    }
}
