namespace SignalFlow.Evaluation;

/// <summary>
/// One permutation of the classes among whole trials. A group of one class moves as a whole, and the trials of a mixed
/// group swap only among themselves. Nothing leaves its recording, unless that has only one class.
/// </summary>
internal sealed class ShuffledClasses
{
    // The stamp whose class and marker each trial takes.
    private readonly Dictionary<EpochKey, Stamp> donors = [];

    /// <param name="isByFile">
    /// Makes a recording of one class move as a whole. Its trials are alike, so they are one piece of evidence.
    /// </param>
    public ShuffledClasses(IReadOnlyList<RecordingData> recordings, Random random, bool isByFile)
    {
        var loose = new List<List<Stamp>>();
        foreach (var recording in recordings)
        {
            var groups = TrialsOf(recording)
                .GroupBy(stamp => stamp.GroupKey)
                .Select(group => group.ToList())
                .ToLookup(IsMixed);
            foreach (var mixed in groups[true])
                Shuffle([.. mixed.Select(trial => new List<Stamp> { trial })], random);
            if (IsMixed(recording.Epochs))
                Shuffle([.. groups[false]], random);
            else if (isByFile && recording.Epochs.Count > 0)
                loose.Add([.. TrialsOf(recording)]);
            else
                loose.AddRange(groups[false]);
        }
        Shuffle(loose, random);
    }

    public RecordingData Apply(RecordingData recording) =>
        recording with
        {
            Epochs = [.. recording.Epochs.Select(Relabel)],
            Streams = recording.Streams.ToDictionary(
                stream => stream.Key,
                stream =>
                    stream.Value.Info is SignalInfo
                        ? Remarked(recording, stream.Value)
                        : stream.Value.Restamped(Relabel)
            ),
        };

    private static IEnumerable<Stamp> TrialsOf(RecordingData recording) =>
        recording.Epochs.DistinctBy(stamp => stamp.Trial);

    private static bool IsMixed(IEnumerable<Stamp> stamps) => stamps.DistinctBy(stamp => stamp.Truth).Count() > 1;

    private void Shuffle(List<List<Stamp>> units, Random random)
    {
        Stamp[] drawn = [.. units.Select(unit => unit[0])];
        random.Shuffle(drawn);
        foreach (var (unit, donor) in units.Zip(drawn))
            unit.ForEach(trial => donors[trial.Key.OfTrial] = donor);
    }

    private Stamp Relabel(Stamp stamp) =>
        stamp.IsCued && donors.TryGetValue(stamp.Key.OfTrial, out var donor)
            ? (stamp with { Facts = stamp.Facts with { Truth = donor.Truth, Marker = donor.Marker } }).Revealed()
            : stamp;

    // A node that learns from the signal sees its markers, and the epochs behind it are cut from them again.
    private StreamData Remarked(RecordingData recording, StreamData signal)
    {
        var info = (SignalInfo)signal.Info;
        var blocks = (IReadOnlyList<SignalBlock>)signal.Items;
        var filled = blocks.Where(block => block.SampleCount > 0).ToList();
        var firstSamples = filled.ConvertAll(block => block.FirstSample);
        var trials = TrialsOf(recording).ToLookup(stamp => stamp.Marker);
        var tolerance = 1 / info.Rate + 1 / recording.EpochRate;
        return StreamData.Of(
            info,
            blocks.Select(block => block with { Markers = Array.ConvertAll(block.Markers.ToArray(), Remark) })
        );

        Marker Remark(Marker marker)
        {
            if (!trials.Contains(marker.Text))
                return marker;
            var found = firstSamples.BinarySearch(marker.Sample);
            var block = filled[found >= 0 ? found : Math.Max(0, ~found - 1)];
            var time = block.Times.Span[(int)Math.Clamp(marker.Sample - block.FirstSample, 0, block.SampleCount - 1)];
            var trial = trials[marker.Text].MinBy(stamp => Math.Abs(stamp.Facts.Cue - time));
            return Math.Abs(trial.Facts.Cue - time) <= tolerance
                ? marker with
                {
                    Text = donors[trial.Key.OfTrial].Marker!,
                }
                : marker;
        }
    }
}
