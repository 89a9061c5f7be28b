namespace SignalFlow.Formats.Tests;

/// <summary>The files of Peers/simulate.py, made once for a class of tests.</summary>
public sealed class SimulatedFiles : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly Lazy<Outcome> made;

    public SimulatedFiles() => made = new(() => Loaded.RunPython("simulate.py", folder.Root));

    public string this[string name] => made.Value is not null ? folder[name] : "";

    /// <summary>The values that the script gives to trials of these lengths.</summary>
    public static double[] Coded(int channels, params IEnumerable<int> lengths) =>
        [
            .. lengths.SelectMany(
                (length, trial) =>
                    Enumerable
                        .Range(0, length * channels)
                        .Select(i => 1e6 * trial + 1e3 * (i / channels) + i % channels)
            ),
        ];

    public void Dispose() => folder.Dispose();
}
