using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "dwt",
    "The discrete wavelet transform of each channel. "
        + "It gives the coefficients, named as in Oz.D3.0, or measures of each band, as in Oz.D3.logPower.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Features
)]
public sealed record Dwt : DwtNode
{
    [Setting(
        "What to give for each band and channel, as in the statistics node. The coefficients themselves if left out."
    )]
    public IReadOnlyList<Measure>? Measures { get; init; }

    public override Binding Bind(BindContext context)
    {
        var (epochs, wavelet) = (context.Input<EpochsInfo>(), context.WaveletFor(Wavelet, Levels));
        var (bands, names, channels) = (
            ChosenBands,
            AllBands,
            epochs.Channels.Select(channel => channel.Name).ToList()
        );
        var rows = WaveletTransform.BandRows(wavelet, Levels, epochs.Length, Mode == WaveletMode.Periodization);
        var output = new FeaturesInfo(
            bands.SelectMany(band =>
                Measures is not null
                    ? Meter.Describe(Measures, channels, names[band])
                    : from row in Enumerable.Range(0, rows[band])
                    from channel in channels
                    select new FeatureInfo($"{channel}.{names[band]}.{row}") { Channel = channel, Group = names[band] }
            )
        );
        return Binding.Map(epochs, output, () =>
        {
            var transform = Start(wavelet, epochs);
            if (Measures is null && bands.SequenceEqual(Enumerable.Range(0, Levels + 1)))
                return transform.Decompose;
            var coefficients = new AlignedBuffer(transform.Size);
            var meters = Array.ConvertAll(bands, band =>
                Measures is null ? null : new Meter(Measures, rows[band], channels.Count)
            );
            return (samples, values) =>
            {
                transform.Decompose(samples, coefficients.Span);
                for (var i = 0; i < bands.Length; i++)
                {
                    var band = transform.Band(coefficients.Span, bands[i]);
                    if (meters[i] is { } meter)
                        meter.Compute(band, values);
                    else
                        band.CopyTo(values);
                    values = values[(meters[i]?.Size ?? band.Length)..];
                }
            };
        });
    }
}
