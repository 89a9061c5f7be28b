using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>What the discrete wavelet nodes share.</summary>
internal static class WaveletChecks
{
    public const string NameHelp = $"The wavelet, named as in PyWavelets: {Wavelet.Names}.";

    public static void CheckWavelet(this CheckContext context, string name)
    {
        if (Wavelet.Find(name) is null)
            context.Error("wavelet", $"There is no wavelet \"{name}\". Choose {Wavelet.Names}.");
    }

    /// <summary>Reports more levels than the epochs can bear.</summary>
    public static Wavelet WaveletFor(this BindContext context, string name, int levels)
    {
        context.CheckWavelet(name);
        if (Wavelet.Find(name) is null)
            context.StopIfErrors();
        var wavelet = Wavelet.Find(name)!;
        var length = context.Input<EpochsInfo>().Length;
        var most = wavelet.MaxLevels(length);
        if (levels > most)
        {
            context.Error(
                "levels",
                $"Level {levels} of {name} needs {(wavelet.Taps - 1L) << levels} samples, "
                    + $"and the epochs have {length}. "
                    + $"{(most > 0 ? $"Set it to {most} or less, lengthen" : "Lengthen")} the epochs, "
                    + "or choose a shorter wavelet."
            );
        }
        return wavelet;
    }
}
