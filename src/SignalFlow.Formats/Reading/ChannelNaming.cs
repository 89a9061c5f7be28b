namespace SignalFlow.Formats;

/// <summary>
/// Applies the source's <c>channels</c> setting and makes names unique. Files and live streams share it, so that one
/// graph serves both.
/// </summary>
internal static class ChannelNaming
{
    /// <param name="what">"file" or "stream".</param>
    /// <param name="error">Puts the input's name before a message.</param>
    public static void Settle(
        List<ChannelInfo> channels,
        IReadOnlyList<string>? names,
        string what,
        WarningLog warnings,
        Func<string, SignalFlowException> error
    )
    {
        if (names is not null)
            Rename(channels, names, what, warnings, error);
        NumberRepeats(channels, warnings);
    }

    private static void Rename(
        List<ChannelInfo> channels,
        IReadOnlyList<string> names,
        string what,
        WarningLog warnings,
        Func<string, SignalFlowException> error
    )
    {
        if (names.All(name => ChannelNames.Find(channels, name).Length > 0))
        {
            // Renaming by position would swap real electrodes.
            if (
                !names
                    .Select(ChannelNames.Bare)
                    .SequenceEqual(channels.Take(names.Count).Select(c => ChannelNames.Bare(c.Name)))
            )
                warnings.Add(
                    $"The {what} names its channels, so \"channels\" is not used. That setting gives names; "
                        + "it does not select."
                );
            return;
        }
        var all = Enumerable.Range(0, channels.Count).ToList();
        var eeg = all.FindAll(c => channels[c].Kind == ChannelKind.Eeg);
        var targets = Array.Find([all, eeg, all.FindAll(c => channels[c].PassedForEeg())], each =>
            each.Count == names.Count
        ) ?? eeg;
        if (targets.Count != names.Count)
            throw error(
                $"has {Phrase.Count(targets.Count, "EEG channel")}, but \"channels\" names {names.Count}. "
                    + "Give one name for each, in order."
            );
        foreach (var (c, name) in targets.Zip(names))
        {
            // An electrode's name overrules a guess from behaviour or layout.
            var isOpen =
                channels[c].Kind == ChannelKind.Eeg || (channels[c].PassedForEeg() && ChannelTypes.SaysEeg(name));
            channels[c] = channels[c] with
            {
                Name = name,
                Kind = isOpen ? ChannelTypes.FromName(name) : channels[c].Kind,
            };
        }
    }

    private static void NumberRepeats(List<ChannelInfo> channels, WarningLog warnings)
    {
        var taken = channels.Select(channel => channel.Name).ToHashSet();
        var seen = new Dictionary<string, int>();
        for (var c = 0; c < channels.Count; c++)
        {
            var name = channels[c].Name;
            if (seen.TryAdd(name, 1))
                continue;
            do channels[c] = channels[c] with { Name = $"{name}-{++seen[name]}" };
            while (!taken.Add(channels[c].Name));
            if (channels[c].Kind == ChannelKind.Eeg)
                warnings.Add($"Several channels are named \"{name}\". The later ones are numbered, from \"{name}-2\".");
        }
    }
}
