namespace SignalFlow.Lsl;

/// <summary>What a peer may send. docs/lsl-library.md states each of these.</summary>
internal static class Limits
{
    public const int Channels = 1 << 20;
    public const int SampleBytes = 16 << 20;
    public const int XmlBytes = 8 << 20;
    public const int XmlDepth = 64;
    public const int DatagramBytes = 65536;
    public const int LineBytes = 16384;
    public const int HeaderLines = 64;
    public const int QueryLength = 4096;
    public const int QuerySteps = 500_000;
    public const int Connections = 128;
    public const int Streams = 1024;
    public const int ConfigBytes = 1 << 20;

    public static readonly TimeSpan Handshake = TimeSpan.FromSeconds(10);
}
