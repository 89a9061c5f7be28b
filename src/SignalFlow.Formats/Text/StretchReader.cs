using System.Runtime.ExceptionServices;
using SignalFlow.Dsp;

namespace SignalFlow.Formats;

/// <summary>
/// Parses the stretches of a table two at a time, so that a second core can take one. A faulty row is reported when it
/// is asked for, as if they were parsed in order.
/// </summary>
internal sealed class StretchReader(List<RowIndex.Stretch> stretches, int channels, Func<TextSamples> open)
    : ISampleReader,
        IParts
{
    /// <summary>The multiply-adds that take as long as reading and parsing a number.</summary>
    private const double CostPerValue = 300;

    private readonly Parsed[] pair = [new(), new()];
    private readonly TextSamples?[] readers = new TextSamples?[SecondCore.Workers];

    // For each reader, the stretch that it stands before.
    private readonly int[] ahead = new int[SecondCore.Workers];
    private int next;
    private Parsed current = new();

    public void Read(long first, Span<double> samples)
    {
        while (!samples.IsEmpty)
        {
            if (current.Left.IsEmpty)
                MoveOn();
            var count = Math.Min(current.Left.Length, samples.Length);
            current.Left.Span[..count].CopyTo(samples);
            current.Left = current.Left[count..];
            samples = samples[count..];
        }
    }

    void IParts.Run(int part, int worker)
    {
        var index = next + part;
        var (after, rows) = stretches[index];
        var reader = readers[worker] ??= open();
        if (ahead[worker] != index)
            reader.Row.MoveTo(after!);
        ahead[worker] = index + 1;
        pair[part].Fill(reader, (int)rows, channels);
    }

    private void MoveOn()
    {
        current.Fault?.Throw();
        if (next % pair.Length == 0)
        {
            var count = Math.Min(pair.Length, stretches.Count - next);
            SecondCore.For(this, count, CostPerValue * count * stretches[next].Rows * channels);
        }
        current = pair[next++ % pair.Length];
    }

    private sealed class Parsed
    {
        private readonly Scratch<double> values = new();

        /// <summary>The values that have not been given yet.</summary>
        public Memory<double> Left { get; set; }

        /// <summary>What is wrong with the row after them.</summary>
        public ExceptionDispatchInfo? Fault { get; private set; }

        public void Fill(TextSamples reader, int rows, int channels)
        {
            var all = values.Take(rows * channels);
            var done = 0;
            try
            {
                for (; done < rows; done++)
                    reader.Read(done, all.Span.Slice(done * channels, channels));
            }
            catch (SignalFlowException e)
            {
                Fault = ExceptionDispatchInfo.Capture(e);
            }
            Left = all[..(done * channels)];
        }
    }
}
