namespace SignalFlow.Formats;

/// <summary>Decides whether a file's cues come from its markers, its trigger channel or the list of labels.</summary>
/// <param name="Trigger">The channel to read, or -1.</param>
/// <param name="PulseNames">What its pulses are called in turn, if not by their codes.</param>
internal readonly record struct MarkerChoice(int Trigger, IReadOnlyList<string>? PulseNames = null)
{
    /// <summary>Call it once the segments are known and the markers are in order.</summary>
    public static MarkerChoice Make(Recording recording, ReadOptions options)
    {
        var named = NamedTrigger(recording, options.Trigger);
        if (options.Trigger is null && HasIdleColumn(recording))
        {
            recording.Markers.Clear();
            recording.UsesTrigger = true;
        }
        if (options.Labels is not { } labels)
            return new(options.Trigger is null ? UnaskedTrigger(recording) : named);
        if (recording.IsLabelled)
            return new(named);
        if (labels.Count > 1 && !IsOnePerSegment(recording, labels, named))
        {
            var mayReadLine = options.Trigger is null && recording.UsesTrigger != false;
            var trigger = mayReadLine ? UsualTrigger(recording.Channels) : named;
            if (trigger >= 0)
            {
                if (named < 0)
                    recording.Warnings.Add(
                        $"\"labels\" names the pulses of \"{recording.Channels[trigger].Name}\" in turn."
                    );
                return new(trigger, labels);
            }
            if (TryNameStoredPulses(recording, labels))
                return new(-1);
        }
        Labels.MarkSegments(recording, labels);
        return new(named);
    }

    /// <summary>The trigger channel that serves where none is named, or -1.</summary>
    public static int UsualTrigger(List<ChannelInfo> channels)
    {
        // Neuromag systems sum their single trigger lines in one channel.
        var sum = channels.FindIndex(c => c.Name is "STI 014" or "STI101");
        return sum >= 0 ? sum : channels.FindIndex(c => c.Kind == ChannelKind.Trigger);
    }

    // A table's markers are the changes of its column. Where that is a line with a resting value, it is read as one.
    // Only tables have judged their channels by now.
    private static bool HasIdleColumn(Recording recording) =>
        recording is { Oddities: not null, IsLabelled: false, Markers: [{ Sample: 0 } first, ..] }
        && recording.Channels.FindAll(c => c.Kind == ChannelKind.Trigger) is [var column]
        && !column.Name.Contains("label", StringComparison.OrdinalIgnoreCase)
        && Numbers.TryParse(first.Text, out var value)
        && TriggerCodes.IsIdle(value)
        && recording.Markers.TrueForAll(marker => Numbers.TryParse(marker.Text, out _));

    // Gaps come by chance, so their number says nothing against a trigger that was asked for.
    private static bool IsOnePerSegment(Recording recording, IReadOnlyList<string> labels, int named) =>
        labels.Count == recording.Gaps.Count + 1 && (named < 0 || recording.Gaps.Values.All(gap => gap == 0));

    // A table's trigger column has become markers already, and some recorders store each pulse as one.
    private static bool TryNameStoredPulses(Recording recording, IReadOnlyList<string> labels)
    {
        var markers = recording.Markers;
        var cues = Enumerable.Range(0, markers.Count).Where(m => !Bookkeeping.Includes(markers[m])).ToList();
        var areOfColumn = recording.UsesTrigger == false && UsualTrigger(recording.Channels) >= 0;
        var areAlike = recording.StreamId is null && cues.TrueForAll(m => markers[m].Text == markers[cues[0]].Text);
        if (cues.Count == 0 || !(areOfColumn || areAlike))
            return false;
        foreach (var (turn, m) in cues.Index())
            markers[m] = markers[m] with { Text = labels[turn % labels.Count] };
        recording.Warnings.Add($"\"labels\" names the file's {Phrase.Count(cues.Count, "marker")} in turn.");
        return true;
    }

    private static int UnaskedTrigger(Recording recording)
    {
        var trigger = UsualTrigger(recording.Channels);
        if (trigger < 0 || recording.UsesTrigger == false)
            return -1;
        if (recording.Markers.TrueForAll(Bookkeeping.Includes))
            return trigger;
        var name = recording.Channels[trigger].Name;
        if (recording.UsesTrigger == true)
        {
            recording.Warnings.Add(
                $"The markers come from the file's annotations and from the trigger channel \"{name}\". "
                    + "For the annotations alone, set the source's \"trigger\" to \"none\"."
            );
            return trigger;
        }
        // XDF names its marker streams itself.
        if (recording.StreamId is null && !recording.HasCodesAsMarkers)
            recording.Warnings.Add(
                $"The markers come from the file's own events, and not from the trigger channel \"{name}\". "
                    + "Name that channel in the source's \"trigger\" to have its codes too."
            );
        return -1;
    }

    private static int NamedTrigger(Recording recording, string? name)
    {
        if (name is null || recording.HasAppliedTrigger || name.Equals("none", StringComparison.OrdinalIgnoreCase))
            return -1;
        var channels = recording.Channels;
        var trigger = ChannelLookup.ByNameOrNumber(channels, name)
            ?? throw recording.File.Error(
                $"has no channel \"{name}\" for \"trigger\". "
                    + Phrase.Suggest(name, channels.Select(c => c.Name), "It has")
            );
        channels[trigger] = channels[trigger] with { Kind = ChannelKind.Trigger };
        return trigger;
    }
}
