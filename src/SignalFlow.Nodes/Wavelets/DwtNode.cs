using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>How an epoch goes on beyond its edges, named as in PyWavelets.</summary>
public enum WaveletMode
{
    /// <summary>Mirrored, with the edge sample repeated.</summary>
    Symmetric,

    /// <summary>Wrapped around, so that each level has half the coefficients of the one before.</summary>
    Periodization,
}

/// <summary>A built-in node that splits each epoch into octaves by the discrete wavelet transform.</summary>
public abstract record DwtNode : Node
{
    private protected DwtNode() { }

    [Setting(WaveletChecks.NameHelp)]
    public string Wavelet { get; init; } = "db4";

    [Setting("How many times the spectrum is halved.", Min = 1, Max = 20)]
    public required int Levels { get; init; }

    [Setting(
        "The bands to use; all if left out. D1 is the upper half of the spectrum, D2 the octave below it, "
            + "and with five levels A5 is all below D5."
    )]
    public IReadOnlyList<string>? Bands { get; init; }

    [Setting("How an epoch goes on beyond its edges, as in PyWavelets.")]
    public WaveletMode Mode { get; init; }

    private protected string[] AllBands =>
        [$"A{Levels}", .. Enumerable.Range(1, Levels).Reverse().Select(level => $"D{level}")];

    /// <summary>Places in <see cref="AllBands"/>.</summary>
    private protected int[] ChosenBands => [.. (Bands ?? AllBands).Select(Place).Where(band => band >= 0).Distinct()];

    public override void Check(CheckContext context)
    {
        context.CheckWavelet(Wavelet);
        foreach (var band in Bands?.Where(band => Place(band) < 0) ?? [])
            context.Error(
                nameof(Bands),
                $"With {Phrase.Count(Levels, "level")} there is no band \"{band}\". "
                    + $"Choose from {Phrase.List(AllBands)}."
            );
    }

    private protected WaveletTransform Start(Wavelet wavelet, EpochsInfo epochs) =>
        new(wavelet, Levels, epochs.Length, epochs.Channels.Count, Mode == WaveletMode.Periodization);

    private int Place(string band) => Array.IndexOf(AllBands, band.Trim().ToUpperInvariant());
}
