using System.Net;

namespace SignalFlow.Lsl;

/// <summary>An outlet's sockets in one IP family. The ports are 0 if it has none.</summary>
internal readonly record struct HostPorts(IPAddress? Address, int DataPort, int ServicePort)
{
    public bool IsUsable => Address is not null && DataPort != 0 && ServicePort != 0;
}

/// <summary>The part of a stream's description that belongs to one outlet.</summary>
internal sealed record StreamOrigin
{
    public int Version { get; init; } = Handshake.Current;

    public double CreatedAt { get; init; }

    public string Uid { get; init; } = "";

    public string SessionId { get; init; } = "";

    public string HostName { get; init; } = "";

    public HostPorts V4 { get; init; }

    public HostPorts V6 { get; init; }

    public HostPorts? Reachable =>
        V4.IsUsable ? V4
        : V6.IsUsable ? V6
        : null;
}
