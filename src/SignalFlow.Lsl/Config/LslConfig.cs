using System.Net;

namespace SignalFlow.Lsl;

/// <summary>How far queries travel. Each scope includes those before it.</summary>
public enum LslScope
{
    /// <summary>
    /// This machine only. Unlike liblsl's, outlets then listen on loopback and cannot be reached from outside.
    /// </summary>
    Machine,

    /// <summary>The local subnet, by broadcast and link-local multicast.</summary>
    Link,

    /// <summary>Site-local multicast, which routers may pass on. The default.</summary>
    Site,

    /// <summary>Organisation-local multicast.</summary>
    Organization,

    /// <summary>Also the global multicast addresses that the config file lists.</summary>
    Global,
}

/// <summary>Which versions of IP are used.</summary>
public enum LslIPv6
{
    /// <summary>IPv4 only.</summary>
    Disable,

    /// <summary>Both IPv4 and IPv6.</summary>
    Allow,

    /// <summary>IPv6 only.</summary>
    Force,
}

/// <summary>
/// Network settings, as in <c>lsl_api.cfg</c>. <c>new LslConfig()</c> has liblsl's defaults and reads no file;
/// <c>LslConfig.Default with { … }</c> changes what the user's file says.
/// </summary>
public sealed record LslConfig
{
    private static LslConfig? found;

    /// <summary>What <see cref="Load"/> gave when first asked. It is used wherever no config is passed.</summary>
    /// <exception cref="LslException">The file cannot be read or parsed.</exception>
    public static LslConfig Default => found ??= Load();

    /// <summary>How far queries travel: <c>ResolveScope</c> in the file.</summary>
    public LslScope Scope { get; init; } = LslScope.Site;

    /// <summary>
    /// Resolvers see only outlets with the same session. It separates groups of users; it does not protect them.
    /// </summary>
    public string SessionId { get; init; } = "default";

    /// <summary>Host names or addresses that are also asked directly, for networks without multicast.</summary>
    public IReadOnlyList<string> KnownPeers { get; init; } = [];

    /// <summary>The local addresses whose adapters are used for multicast; empty for all.</summary>
    public IReadOnlyList<IPAddress> Interfaces { get; init; } = [];

    /// <summary>Whether IPv6 is used beside IPv4, instead of it, or not at all.</summary>
    public LslIPv6 IPv6 { get; init; } = LslIPv6.Allow;

    /// <summary>The UDP port on which all outlets listen for queries.</summary>
    public int MulticastPort { get; init; } = 16571;

    /// <summary>The first of the ports that outlets take for samples and clock probes.</summary>
    public int BasePort { get; init; } = 16572;

    /// <summary>How many ports, from <see cref="BasePort"/> on, may be taken.</summary>
    public int PortRange { get; init; } = 32;

    /// <summary>Whether any free port is taken once the range is full.</summary>
    public bool AllowRandomPorts { get; init; } = true;

    /// <summary>The file that these settings came from, if any.</summary>
    public string? FilePath { get; internal init; }

    /// <summary>
    /// What in the file is probably a mistake, or is read differently by liblsl. Show these to the user.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal Tuning Tuning { get; init; } = new();

    internal ScopeAddresses Addresses { get; init; } = new();

    internal IEnumerable<int> Ports =>
        Enumerable.Range(BasePort, Math.Clamp(PortRange, 1, IPEndPoint.MaxPort + 1 - BasePort));

    /// <summary>
    /// Reads the first that exists of: the file named by <c>LSLAPICFG</c>, <c>lsl_api.cfg</c> in the working directory,
    /// <c>~/lsl_api/lsl_api.cfg</c> and <c>/etc/lsl_api/lsl_api.cfg</c>. With none, gives the defaults.
    /// </summary>
    /// <exception cref="LslException">The file cannot be read or parsed, or <c>LSLAPICFG</c> names none.</exception>
    public static LslConfig Load() =>
        ConfigFile.Find(Environment.GetEnvironmentVariable, Environment.CurrentDirectory) is { } path
            ? FromFile(path)
            : new LslConfig();

    /// <exception cref="LslException">The file cannot be read or parsed.</exception>
    public static LslConfig FromFile(string path) => ConfigFile.Read(path);

    /// <summary>Reads the text of a config file.</summary>
    /// <exception cref="LslException">It cannot be parsed.</exception>
    public static LslConfig Parse(string text) => new ConfigParser(text, "lsl_api.cfg").Build();
}

/// <summary>The <c>[tuning]</c> section. Times are seconds.</summary>
internal sealed record Tuning
{
    public int ProtocolVersion { get; init; } = Handshake.Current;

    public bool ForceDefaultTimestamps { get; init; }

    public double WavePeriod { get; init; } = 0.5;

    public double ContinuousPause { get; init; } = 0.5;

    public double WatchdogInterval { get; init; } = 2;

    public double WatchdogThreshold { get; init; } = 15;

    public double TimeUpdateInterval { get; init; } = 2;

    public int TimeProbeCount { get; init; } = 8;

    public int TimeMinProbes { get; init; } = 6;

    public double TimeProbeInterval { get; init; } = 0.064;

    public double TimeProbeMaxRtt { get; init; } = 0.128;

    public double SmoothingHalftime { get; init; } = 90;
}
