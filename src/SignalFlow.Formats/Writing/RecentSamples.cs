namespace SignalFlow.Formats;

/// <summary>A value for each of the latest samples, as far back as a late marker can be placed.</summary>
internal sealed class RecentSamples<T>(double rate)
{
    private readonly T[] values = new T[(int)Math.Clamp(4 * Marker.MaxLateSeconds * rate, 1 << 13, 1 << 23)];

    public int Capacity => values.Length;

    public ref T this[long sample] => ref values[sample % values.Length];
}
