using System.Runtime.InteropServices;

namespace SignalFlow.Lsl.Benchmarks;

/// <summary>
/// The part of liblsl's C interface that the tests and the benchmark call. For 64-bit Linux and macOS.
/// </summary>
internal static unsafe partial class LibLsl
{
    public const string PathVariable = "SIGNALFLOW_LIBLSL";
    private const string Library = "lsl";

    public static string? Path =>
        Environment.GetEnvironmentVariable(PathVariable) is { Length: > 0 } path ? path : null;

    /// <summary>
    /// Config text that keeps all queries on loopback. Without a known peer, liblsl would see only one local outlet.
    /// </summary>
    public static string LoopbackConfig(string session, int firstPort) =>
        $$"""
            [ports]
            IPv6 = disable
            MulticastPort = {{firstPort}}
            BasePort = {{firstPort + 1}}
            PortRange = 15
            [multicast]
            ResolveScope = machine
            ListenAddress = 127.0.0.1
            [lab]
            KnownPeers = {127.0.0.1}
            SessionID = {{session}}
            [log]
            level = -3

            """;

    /// <summary>
    /// Call it once. liblsl falls back to site scope if it cannot read its config, so this insists on one that is
    /// clean.
    /// </summary>
    public static void Load(string configFile)
    {
        if (LslConfig.FromFile(configFile).Warnings is [var warning, ..])
            throw new InvalidOperationException(warning);
        // .NET keeps its own copy of the environment, which native code does not see.
        if (setenv("LSLAPICFG", configFile, 1) != 0)
            throw new InvalidOperationException("LSLAPICFG could not be set.");
        var handle = NativeLibrary.Load(
            Path ?? throw new InvalidOperationException($"Set {PathVariable} to the path of liblsl.")
        );
        NativeLibrary.SetDllImportResolver(typeof(LibLsl).Assembly, (name, _, _) => name == Library ? handle : 0);
        // This makes liblsl read the file now, while it is sure to exist.
        nint none;
        _ = lsl_resolve_bypred(&none, 1, "false()", 0, 0);
    }

    public static void Check(int error)
    {
        if (error != 0)
            throw new InvalidOperationException($"liblsl reported error {error}.");
    }

    [LibraryImport("libc")]
    public static partial int usleep(uint microseconds);

    [LibraryImport(Library)]
    public static partial int lsl_library_version();

    [LibraryImport(Library)]
    public static partial double lsl_local_clock();

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint lsl_create_streaminfo(
        string name,
        string type,
        int channels,
        double rate,
        int format,
        string sourceId
    );

    [LibraryImport(Library)]
    public static partial void lsl_destroy_streaminfo(nint info);

    [LibraryImport(Library)]
    public static partial nint lsl_get_desc(nint info);

    [LibraryImport(Library)]
    public static partial nint lsl_get_xml(nint info);

    [LibraryImport(Library)]
    public static partial void lsl_destroy_string(nint text);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint lsl_append_child(nint element, string name);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint lsl_append_child_value(nint element, string name, string value);

    [LibraryImport(Library)]
    public static partial nint lsl_create_outlet(nint info, int chunkSize, int bufferSeconds);

    [LibraryImport(Library)]
    public static partial void lsl_destroy_outlet(nint outlet);

    [LibraryImport(Library)]
    public static partial int lsl_wait_for_consumers(nint outlet, double timeout);

    [LibraryImport(Library)]
    public static partial int lsl_push_sample_vt(nint outlet, ReadOnlySpan<byte> values, double timestamp);

    [LibraryImport(Library)]
    public static partial int lsl_push_sample_buft(
        nint outlet,
        ReadOnlySpan<nint> texts,
        ReadOnlySpan<int> lengths,
        double timestamp
    );

    [LibraryImport(Library)]
    public static partial int lsl_push_chunk_ft(nint outlet, ReadOnlySpan<float> values, nuint count, double timestamp);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int lsl_resolve_bypred(nint* found, uint room, string predicate, int minimum, double timeout);

    [LibraryImport(Library)]
    public static partial nint lsl_create_inlet(nint info, int bufferSeconds, int chunkSize, int recover);

    [LibraryImport(Library)]
    public static partial void lsl_destroy_inlet(nint inlet);

    [LibraryImport(Library)]
    public static partial void lsl_open_stream(nint inlet, double timeout, out int error);

    [LibraryImport(Library)]
    public static partial nint lsl_get_fullinfo(nint inlet, double timeout, out int error);

    [LibraryImport(Library)]
    public static partial double lsl_time_correction_ex(
        nint inlet,
        out double remoteTime,
        out double uncertainty,
        double timeout,
        out int error
    );

    [LibraryImport(Library)]
    public static partial double lsl_pull_sample_v(
        nint inlet,
        Span<byte> values,
        int bytes,
        double timeout,
        out int error
    );

    [LibraryImport(Library)]
    public static partial double lsl_pull_sample_buf(
        nint inlet,
        Span<nint> texts,
        Span<int> lengths,
        int count,
        double timeout,
        out int error
    );

    [LibraryImport(Library)]
    public static partial nuint lsl_pull_chunk_f(
        nint inlet,
        Span<float> values,
        Span<double> timestamps,
        nuint valueCount,
        nuint timestampCount,
        double timeout,
        out int error
    );

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int setenv(string name, string value, int overwrite);
}
