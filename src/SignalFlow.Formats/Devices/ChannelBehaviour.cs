namespace SignalFlow.Formats;

/// <summary>
/// Watches the channels that are EEG only because nothing says otherwise, for counters, clocks, labels and empty
/// columns. A real signal shows itself within a few dozen samples and is watched no further, so this costs next to
/// nothing.
/// </summary>
internal sealed class ChannelBehaviour
{
    private const int SamplesPerReview = 64;

    private readonly ValueTally?[] tallies;
    private readonly bool[] saysEeg;
    private bool hasSignal;
    private long samples;

    /// <param name="watches">False where a maker's layout has settled the matter.</param>
    public ChannelBehaviour(IReadOnlyList<ChannelInfo> channels, bool watches = true)
    {
        int[] eeg = [.. Enumerable.Range(0, channels.Count).Where(c => channels[c].Kind == ChannelKind.Eeg)];
        saysEeg = new bool[channels.Count];
        foreach (var c in eeg)
            saysEeg[c] = ChannelTypes.SaysEeg(channels[c].Name);
        Watched = watches && eeg.Length > 1 && !Array.TrueForAll(eeg, c => saysEeg[c]) ? eeg : [];
        tallies = new ValueTally?[channels.Count];
        foreach (var c in Watched)
            tallies[c] = new ValueTally();
    }

    /// <summary>The channels that have not yet shown themselves to be signals.</summary>
    public int[] Watched { get; private set; }

    /// <summary>Says that a channel is left out, and how to have it back.</summary>
    public static string LeftOut(string name, string oddity) =>
        $"\"{name}\" is not taken for EEG, because it {oddity}. "
        + $"To use it all the same, the source node needs \"keep\": [\"{name}\"].";

    /// <summary>Says that a channel looks like no EEG, where it is too late to leave it out.</summary>
    public static string LeftIn(string name, string oddity) =>
        $"\"{name}\" counts as EEG, although it {oddity}. "
        + "To leave it out, give it a name such as \"Aux\" in \"channels\", or add a select node.";

    /// <summary>Takes the value of a watched channel. <see cref="EndSample"/> follows the last of a sample.</summary>
    public void Add(int channel, double value) => tallies[channel]!.Add(value);

    public void EndSample()
    {
        if (++samples % SamplesPerReview != 0)
            return;
        var left = 0;
        foreach (var c in Watched)
        {
            // A named electrode is only watched as something to hold the others against.
            hasSignal |= tallies[c]!.IsSignal;
            if (!tallies[c]!.IsSignal && !(hasSignal && saysEeg[c]))
                Watched[left++] = c;
        }
        if (left < Watched.Length)
            Watched = Watched[..left];
    }

    /// <summary>Takes whole samples of all channels, interleaved.</summary>
    public void Add(ReadOnlySpan<double> values)
    {
        for (; !values.IsEmpty && Watched.Length > 0; values = values[tallies.Length..])
        {
            foreach (var c in Watched)
                Add(c, values[c]);
            EndSample();
        }
    }

    /// <summary>
    /// The channels that are no signals so far, each with what it does. None if all behave so, as in a test pattern.
    /// </summary>
    public Dictionary<int, string> Oddities()
    {
        var oddities = new Dictionary<int, string>();
        var hasOther = hasSignal;
        foreach (var c in Watched)
        {
            if (tallies[c]!.Oddity is not { } oddity)
                hasOther = true;
            else if (!saysEeg[c])
                oddities[c] = oddity;
        }
        return hasOther ? oddities : [];
    }
}
