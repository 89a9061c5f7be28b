namespace SignalFlow.Formats;

/// <summary>Seconds since 1970, which some senders stamp with in place of the LSL clock.</summary>
internal static class UnixTime
{
    public static double Now => (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds;

    /// <summary>From 2001 on. The LSL clock counts from a machine's start, and never gets that far.</summary>
    public static bool Is(double stamp) => stamp is > 1e9 and < 1e10;
}
