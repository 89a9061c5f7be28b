namespace SignalFlow.Formats;

/// <summary>
/// The last step of opening, the same for every format: applies the options and puts channels, segments and markers in
/// order.
/// </summary>
internal static class Settling
{
    private const double MaxRate = 1e7;

    public static RecordingSource Finish(Recording recording, ReadOptions options)
    {
        recording.CheckChannelCount(recording.Channels.Count);
        if (recording.Rate is not (>= 1 / MaxRate and <= MaxRate))
            throw recording.File.Damaged($"it gives a rate of {Phrase.Number(recording.Rate)} Hz");
        if (recording.SampleCount <= 0)
            throw recording.File.Error("holds no samples. Check that the recording was started and saved.");
        if (options.Rate is { } rate && Math.Abs(rate / recording.Rate - 1) > 1e-9)
            recording.Warnings.Add(
                $"The file gives its rate, {Phrase.Number(recording.Rate)} Hz, "
                    + $"so \"rate\" ({Phrase.Number(rate)}) is not used."
            );

        var oddities = FileChannels.Judge(recording);
        ChannelNaming.Settle(recording.Channels, options.Channels, "file", recording.Warnings, message =>
            recording.File.Error(message)
        );
        FindSegments(recording);
        for (var m = 0; m < recording.Markers.Count; m++)
            recording.Markers[m] = SpanText.Read(recording.Markers[m]);
        SortMarkers(recording);
        var choice = MarkerChoice.Make(recording, options);
        // The labels of segments may have been added.
        SortMarkers(recording);
        MarkerDelay.Apply(recording, options, readsTrigger: choice.Trigger >= 0);
        SortMarkers(recording);
        FileChannels.Warn(recording, NotKept(recording, oddities, options.Keep ?? []));
        for (var c = 0; c < recording.Channels.Count; c++)
        {
            if (options.Unit is { } unit && recording.Channels[c].Kind == ChannelKind.Eeg)
                recording.Channels[c] = recording.Channels[c] with { Unit = ChannelTypes.Unit(unit) };
        }
        return new RecordingSource(recording, choice);
    }

    private static Dictionary<int, string> NotKept(
        Recording recording,
        Dictionary<int, string> oddities,
        IEnumerable<string> keep
    )
    {
        int[] kept = [.. keep.SelectMany(name => ChannelNames.Find(recording.Channels, name))];
        return oddities.Where(oddity => !kept.Contains(oddity.Key)).ToDictionary();
    }

    private static void FindSegments(Recording recording)
    {
        recording.Markers.RemoveAll(marker =>
        {
            if (!Boundary.TryParse(marker.Text, out var gap))
                return false;
            recording.Gaps[marker.Sample] = gap;
            return true;
        });
        foreach (var sample in recording.Gaps.Keys)
        {
            if (sample <= 0 || sample >= recording.SampleCount)
                recording.Gaps.Remove(sample);
        }
    }

    private static void SortMarkers(Recording recording)
    {
        var markers = recording.Markers;
        if (
            markers.RemoveAll(marker => marker.Sample < 0 || marker.Sample >= recording.SampleCount) is > 0 and var lost
        )
            recording.Warnings.Add("Markers that lie outside the recorded samples were dropped.", "marker", lost);
        for (var m = 1; m < markers.Count; m++)
        {
            if (markers[m].Sample >= markers[m - 1].Sample)
                continue;
            var sorted = markers.OrderBy(marker => marker.Sample).ToArray();
            markers.Clear();
            markers.AddRange(sorted);
            return;
        }
    }
}
