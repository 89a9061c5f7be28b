using System.Net;

namespace SignalFlow.Lsl;

/// <summary>
/// Reads the INI text of <c>lsl_api.cfg</c>. Where liblsl would skip the file and carry on at site scope, this throws.
/// </summary>
internal sealed class ConfigParser
{
    // Valid for liblsl, but with nothing to act on here.
    private static readonly string[] Unused =
    [
        "log.level",
        "log.file",
        "tuning.MulticastMaxRTT",
        "tuning.UnicastMinRTT",
        "tuning.UnicastMaxRTT",
        "tuning.TimerResolution",
        "tuning.MaxCachedQueries",
        "tuning.OutletBufferReserveMs",
        "tuning.OutletBufferReserveSamples",
        "tuning.InletBufferReserveMs",
        "tuning.InletBufferReserveSamples",
        "tuning.SendSocketBufferSize",
        "tuning.ReceiveSocketBufferSize",
    ];

    private readonly Dictionary<string, (string Key, string Value, int Line)> entries = new(
        StringComparer.OrdinalIgnoreCase
    );
    private readonly List<string> warnings = [];
    private readonly string source;

    public ConfigParser(string text, string source)
    {
        this.source = source;
        var (section, number) = ("", 0);
        foreach (var line in text.TrimStart('\uFEFF').ReplaceLineEndings("\n").SplitTrimmed('\n'))
        {
            number++;
            if (line is "" or [';', ..])
                continue;
            if (line[0] == '#')
                Warn(number, "liblsl does not take # for a comment and may skip this file. Use ; instead.");
            else if (line[0] == '[' && line.Contains(']'))
                section = line[1..line.IndexOf(']')].Trim();
            else if (line.SplitTrimmed('=', 2) is not [{ Length: > 0 } name, var value])
                throw Error(number, "expected [section], Name = value, or a comment that starts with ;.");
            else if (value.Length == 0)
                throw Error(number, $"{name} has no value. Give one, or remove the line.");
            else if (!entries.TryAdd($"{section}.{name}", ($"{section}.{name}", value, number)))
                throw Error(number, $"{name} is set twice. Remove one.");
        }
    }

    public LslConfig Build()
    {
        var usual = new LslConfig();
        var config = new LslConfig
        {
            MulticastPort = Whole("ports.MulticastPort", usual.MulticastPort, 1, IPEndPoint.MaxPort),
            BasePort = Whole("ports.BasePort", usual.BasePort, 1, IPEndPoint.MaxPort),
            PortRange = Whole("ports.PortRange", usual.PortRange, 1, IPEndPoint.MaxPort),
            AllowRandomPorts = Flag("ports.AllowRandomPorts", usual.AllowRandomPorts),
            IPv6 = Read("ports.IPv6", usual.IPv6, "disable, allow or force", text => text switch
                {
                    "disable" or "disabled" => LslIPv6.Disable,
                    "allow" or "allowed" => LslIPv6.Allow,
                    "force" or "forced" => LslIPv6.Force,
                    _ => null,
                }),
            Scope = Read("multicast.ResolveScope", usual.Scope, "machine, link, site, organization or global", text =>
                text.All(char.IsAsciiLetterLower) && Enum.TryParse<LslScope>(text, ignoreCase: true, out var scope)
                    ? scope
                    : null
            ),
            Interfaces = Addresses("multicast.Interfaces", []),
            KnownPeers = Read<string[]>("lab.KnownPeers", [], "a list such as {lab-pc, 10.0.0.7}", List),
            SessionId = Read("lab.SessionID", usual.SessionId, "text", text => text),
            Addresses = ReadAddresses(usual.Addresses),
            Tuning = ReadTuning(usual.Tuning),
        };
        if (config.SessionId.Contains(';'))
            warnings.Add(
                $"{source}: the session is \"{config.SessionId}\", "
                    + "because a comment after a value is part of it. Move the comment."
            );
        if (config.Scope == LslScope.Machine && !config.KnownPeers.All(Destinations.IsThisMachine))
            warnings.Add(
                $"{source}: at machine scope, KnownPeers are asked for their "
                    + "streams but cannot see this machine's. Use link scope to publish."
            );
        foreach (var (key, _, line) in entries.Values.Where(entry => !Unused.Contains(entry.Key)))
            Warn(
                line,
                $"{key.TrimStart('.')} is not an LSL setting and is ignored. Check its spelling and its [section]."
            );
        return config with { Warnings = warnings };
    }

    private static string[]? List(string text) =>
        text is ['{', .. var items, '}'] ? Array.FindAll(items.SplitTrimmed(','), item => item.Length > 0) : null;

    private static IPAddress? Address(string text) => IPAddress.TryParse(text, out var address) ? address : null;

    private ScopeAddresses ReadAddresses(ScopeAddresses usual) =>
        new()
        {
            ByScope =
            [
                .. Enum.GetValues<LslScope>()
                    .Select(scope => Addresses($"multicast.{scope}Addresses", usual.ByScope[(int)scope])),
            ],
            IPv6Group = Read(
                "multicast.IPv6MulticastGroup",
                usual.IPv6Group,
                "the last seven groups of an IPv6 address",
                text => Address("FF02:" + text) is null ? null : text
            ),
            Override = Addresses("multicast.AddressesOverride", []),
            TtlOverride = Whole("multicast.TTLOverride", usual.TtlOverride, -1, 255),
            Listen = Read("multicast.ListenAddress", usual.Listen, "an IP address", Address),
        };

    private Tuning ReadTuning(Tuning usual) =>
        new()
        {
            ProtocolVersion =
                Whole("tuning.UseProtocolVersion", usual.ProtocolVersion, 100, 999) < Handshake.Current
                    ? Handshake.Original
                    : Handshake.Current,
            ForceDefaultTimestamps = Flag("tuning.ForceDefaultTimestamps", usual.ForceDefaultTimestamps),
            WavePeriod = Seconds("tuning.MulticastMinRTT", usual.WavePeriod),
            ContinuousPause = Seconds("tuning.ContinuousResolveInterval", usual.ContinuousPause),
            WatchdogInterval = Seconds("tuning.WatchdogCheckInterval", usual.WatchdogInterval),
            WatchdogThreshold = Seconds("tuning.WatchdogTimeThreshold", usual.WatchdogThreshold),
            TimeUpdateInterval = Seconds("tuning.TimeUpdateInterval", usual.TimeUpdateInterval),
            TimeProbeCount = Whole("tuning.TimeProbeCount", usual.TimeProbeCount, 1, 1000),
            TimeMinProbes = Whole("tuning.TimeUpdateMinProbes", usual.TimeMinProbes, 1, 1000),
            TimeProbeInterval = Seconds("tuning.TimeProbeInterval", usual.TimeProbeInterval),
            TimeProbeMaxRtt = Seconds("tuning.TimeProbeMaxRTT", usual.TimeProbeMaxRtt),
            SmoothingHalftime = Seconds("tuning.SmoothingHalftime", usual.SmoothingHalftime),
        };

    private int Whole(string key, int usual, int least, int most) =>
        Read(key, usual, FormattableString.Invariant($"a whole number from {least} to {most}"), text =>
            Numbers.Whole(text) is { } value && value >= least && value <= most ? value : null
        );

    // Tuning guides set some of these to 0, which here would spin a thread.
    private double Seconds(string key, double usual) =>
        Read(key, usual, "a number of seconds, such as 0.5", text =>
            Numbers.Real(text) is double value and >= 0 ? Math.Clamp(value, 0.005, 1e8) : null
        );

    private bool Flag(string key, bool usual)
    {
        if (entries.TryGetValue(key, out var entry) && entry.Value is not ("0" or "1"))
            Warn(entry.Line, $"{key} is taken as off, because only 1 means on.");
        return Read(key, usual, "0 or 1", text => text == "1");
    }

    private IPAddress[] Addresses(string key, IPAddress[] usual) =>
        Read(key, usual, "a list of IP addresses, such as {10.0.0.7}", text =>
            List(text)?.Select(Address).ToArray() is { } addresses && !addresses.Contains(null) ? addresses : null
        );

    /// <param name="parse">Gives a <typeparamref name="T"/>, or null for bad text.</param>
    private T Read<T>(string key, T usual, string expected, Func<string, object?> parse)
    {
        if (!entries.Remove(key, out var entry))
            return usual;
        if (entry.Key != key)
            Warn(entry.Line, $"liblsl ignores {entry.Key}, because its names are case-sensitive. Write {key}.");
        if (parse(entry.Value) is T value)
            return value;
        var hint = entry.Value.Contains(';') ? " A comment needs a line of its own." : "";
        throw Error(entry.Line, $"{key[(key.IndexOf('.') + 1)..]} must be {expected}, not \"{entry.Value}\".{hint}");
    }

    private void Warn(int line, string message) => warnings.Add($"{source}, line {line}: {message}");

    private LslException Error(int line, string message) => new($"{source}, line {line}: {message}");
}
