namespace SignalFlow;

/// <summary>Room for one item of any stream.</summary>
internal sealed class ItemStorage
{
    public Scratch<double> Numbers { get; } = new();

    public Scratch<double> Times { get; } = new();

    public Scratch<Marker> Markers { get; } = new();
}
