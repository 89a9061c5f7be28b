namespace SignalFlow.Formats;

/// <summary>The clock that a sender stamps with.</summary>
internal enum ClockKind
{
    Lsl,
    Unix,

    /// <summary>One that counts from a moment of its own, such as the start of the session.</summary>
    Own,
}

/// <summary>The rule by which live input and XDF compare the stamps of two streams.</summary>
internal static class ClockKinds
{
    /// <summary>Whether the markers are taken to be on the samples' clock, so that nothing need be measured.</summary>
    public static bool AreShared(ClockKind samples, ClockKind markers) =>
        samples == markers && samples != ClockKind.Lsl;

    public static string TiedByArrival(string stream) =>
        $"\"{stream}\" is not stamped with the LSL clock, so it was tied to that clock by when its data arrived. "
        + "That leaves in the delay of the device and its link, which the source's \"delay\" takes out.";
}
