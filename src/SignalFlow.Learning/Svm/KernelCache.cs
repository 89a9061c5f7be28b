using System.Buffers;
using System.Numerics;

namespace SignalFlow.Learning;

/// <summary>
/// Keeps the most recently used kernel rows within a memory budget, each padded with zeros to whole vectors.
/// </summary>
internal sealed class KernelCache : IDisposable
{
    // Rows share pooled slabs, since fresh memory for every pair of classes would cost as much as working the rows out.
    private const int SlabLength = 1 << 18;

    private readonly IKernelRows source;
    private readonly List<double[]> slabs = [];
    private readonly int[] slotOfRow;
    private readonly int[] rowOfSlot;
    private readonly long[] lastUse;
    private readonly int rowsPerSlab;
    private readonly int stride;
    private int used;
    private long clock;

    public KernelCache(IKernelRows source, int count, long bytes)
    {
        this.source = source;
        stride = Padded(count);
        var capacity = (int)Math.Max(2, Math.Min(count, bytes / sizeof(double) / stride));
        rowsPerSlab = Math.Clamp(SlabLength / stride, 1, capacity);
        (slotOfRow, rowOfSlot, lastUse) = (new int[count], new int[capacity], new long[capacity]);
        Array.Fill(slotOfRow, -1);
    }

    public static int Padded(int count) =>
        (count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    /// <summary>The two rows last asked for are always valid.</summary>
    public ReadOnlySpan<double> Row(int index)
    {
        var slot = slotOfRow[index];
        if (slot < 0)
        {
            slot = FreeSlot();
            source.Fill(index, Slot(slot)[..slotOfRow.Length]);
            Slot(slot)[slotOfRow.Length..].Clear();
            (slotOfRow[index], rowOfSlot[slot]) = (slot, index);
        }
        lastUse[slot] = ++clock;
        return Slot(slot);
    }

    public void Dispose()
    {
        slabs.ForEach(slab => ArrayPool<double>.Shared.Return(slab));
        slabs.Clear();
    }

    private Span<double> Slot(int slot) => slabs[slot / rowsPerSlab].Row(slot % rowsPerSlab, stride);

    private int FreeSlot()
    {
        if (used < rowOfSlot.Length)
        {
            if (used % rowsPerSlab == 0)
                slabs.Add(ArrayPool<double>.Shared.Rent(rowsPerSlab * stride));
            return used++;
        }
        var oldest = 0;
        for (var slot = 1; slot < used; slot++)
        {
            if (lastUse[slot] < lastUse[oldest])
                oldest = slot;
        }
        slotOfRow[rowOfSlot[oldest]] = -1;
        return oldest;
    }
}
