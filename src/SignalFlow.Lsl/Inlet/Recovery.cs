namespace SignalFlow.Lsl;

/// <summary>Finds a failed source again, by its source id and shape.</summary>
internal static class Recovery
{
    private const double WavePeriod = 0.25;
    private static readonly TimeSpan Settle = TimeSpan.FromSeconds(0.25);

    /// <summary>Waits without limit for the same outlet, or for exactly one successor.</summary>
    /// <param name="report">Told why the wait goes on.</param>
    public static LslStreamInfo Find(
        LslStreamInfo lost,
        LslConfig config,
        Action<string> report,
        CancellationToken cancellation
    )
    {
        using var search = new Search(LslQuery.Recovery(lost), config, WavePeriod, forgetAfter: 4 * WavePeriod);
        // The query has no session, as in liblsl. Another group's device of the same make must still not be taken for
        // this one.
        List<LslStreamInfo> Candidates(Search search) =>
            search.Streams.FindAll(stream =>
                stream.SessionId == lost.SessionId && LslQuery.Identity(stream).SequenceEqual(LslQuery.Identity(lost))
            );
        while (true)
        {
            search.Gate.Wait(search, s => Candidates(s).Count > 0, Timeout.InfiniteTimeSpan, cancellation);
            // Rivals get a moment to answer too.
            Background.Sleep(Settle, cancellation);
            var candidates = Candidates(search);
            if (
                (candidates.Find(stream => stream.Uid == lost.Uid) ?? (candidates is [var only] ? only : null)) is
                { } found
            )
                return found;
            if (candidates.Count > 1)
                report($"{candidates.Count} streams have its source id \"{lost.SourceId}\". Close all but one.");
        }
    }
}
