using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// A causal filter over interleaved channels, which gives the same bits however the signal is cut into blocks. Each
/// channel starts at steady state on its first sample, and again after a missing value, which comes out as NaN.
/// An instance serves one thread at a time.
/// </summary>
public sealed unsafe class IirFilter
{
    private readonly Section[] sections;
    private readonly FilterDesign design;
    private readonly int channels;
    private readonly int stride;
    private readonly int tileRows;
    private readonly VectorWidth width;
    private readonly bool isBandPass;
    private readonly bool[] mustRestart;
    private int restarts;

    // Rows of `stride`: zeros, each channel's first sample, its steady response, then two rows of state per section.
    // Filtering the difference from the first sample is a steady-state start that loses no digits to a large offset.
    private readonly AlignedBuffer memory;

    /// <summary>Makes a filter that has seen no samples yet.</summary>
    /// <param name="design">The coefficients.</param>
    /// <param name="channels">The values in each sample.</param>
    public IirFilter(FilterDesign design, int channels)
        : this(design, channels, VectorWidth.Best) { }

    internal IirFilter(FilterDesign design, int channels, VectorWidth width)
    {
        ArgumentNullException.ThrowIfNull(design);
        ArgumentChecks.Positive(channels);
        ArgumentChecks.Size((3 + 2.0 * design.Sections.Count) * (channels + (double)Simd.MaxLanes), nameof(channels));
        this.design = design;
        this.channels = channels;
        this.width = width;
        sections = [.. design.Sections];
        isBandPass = Array.TrueForAll(sections, section => section is { B1: 0, B2: -1 });
        stride = Simd.RoundUp(channels);
        tileRows = CacheLayout.TileRows(channels);
        memory = new AlignedBuffer((3 + 2 * sections.Length) * stride);
        mustRestart = new bool[channels];
        Restart();
    }

    /// <summary>Forgets the past, as after a gap.</summary>
    public void Restart()
    {
        Array.Fill(mustRestart, true);
        restarts = channels;
    }

    /// <summary>Filters the next block, without allocating.</summary>
    /// <param name="input">Any number of whole samples, each with a value per channel.</param>
    /// <param name="output">As long as the input. It may be the input.</param>
    /// <exception cref="ArgumentException">A length is wrong, or the spans overlap in part.</exception>
    [MethodImpl(Simd.Hot)]
    public void Process(ReadOnlySpan<double> input, Span<double> output)
    {
        if (input.Length % channels != 0)
            throw NotWholeSamples(input.Length, nameof(input));
        ArgumentChecks.Length(output, input.Length);
        ArgumentChecks.SameOrApart(input, output);
        Process(input, output, backwards: false);
    }

    /// <param name="backwards">Takes the samples from the last to the first.</param>
    [MethodImpl(Simd.Hot)]
    internal void Process(ReadOnlySpan<double> input, Span<double> output, bool backwards)
    {
        for (var done = 0; done < input.Length; )
        {
            var length = Math.Min(tileRows * channels, input.Length - done);
            var at = backwards ? input.Length - done - length : done;
            if (restarts == 0 && Finite.All(input.Slice(at, length), width))
                Run(input.Slice(at, length), output.Slice(at, length), backwards);
            else
            {
                at += backwards ? length - channels : 0;
                length = channels;
                RunWithRestarts(input.Slice(at, length), output.Slice(at, length));
            }
            done += length;
        }
    }

    private ArgumentException NotWholeSamples(int length, string name) =>
        new($"{length} values are not whole samples of {channels} channels.", name);

    private void RunWithRestarts(ReadOnlySpan<double> sample, Span<double> output)
    {
        var rows = memory.Span;
        restarts = 0;
        for (var c = 0; c < channels; c++)
        {
            if (mustRestart[c])
            {
                rows[stride + c] = sample[c];
                rows[2 * stride + c] = design.PassesDc ? sample[c] : 0;
                for (var state = 3 * stride + c; state < rows.Length; state += stride)
                    rows[state] = 0;
            }
            mustRestart[c] = !Finite.Is(sample[c]);
            restarts += mustRestart[c] ? 1 : 0;
        }
        Run(sample, output, backwards: false);
        for (var c = 0; c < channels && restarts > 0; c++)
            output[c] = mustRestart[c] ? double.NaN : output[c];
    }

    [MethodImpl(Simd.Hot)]
    private void Run(ReadOnlySpan<double> input, Span<double> output, bool backwards)
    {
        var start = backwards ? input.Length - channels : 0;
        var direction = backwards ? -1 : 1;
        fixed (
            double* source = input,
                target = output,
                rows = memory.Span
        )
        fixed (Section* all = sections)
        {
            for (var first = 0; first < sections.Length; first += 4)
            {
                var (isFirst, isLast) = (first == 0, first + 4 >= sections.Length);
                var pass = new Pass
                {
                    Source = (isFirst ? source : target) + start,
                    Target = target + start,
                    End = direction * input.Length,
                    Step = direction * channels,
                    Subtracted = isFirst ? rows + stride : rows,
                    Added = isLast ? rows + 2 * stride : rows,
                    Gain = isFirst ? design.Gain : 1,
                    Sections = all + first,
                    SectionCount = Math.Min(4, sections.Length - first),
                    State = rows + (3 + 2 * first) * stride,
                    Stride = stride,
                    IsBandPass = isBandPass,
                };
                Simd.Across(ref pass, channels, width);
            }
        }
    }

    /// <summary>
    /// Up to four sections in one loop: enough independent work to hide the latency of each one's feedback.
    /// </summary>
    private struct Pass : IColumnKernel
    {
        public double* Source,
            Target,
            Subtracted,
            Added,
            State;
        public Section* Sections;
        public int End,
            Step,
            SectionCount,
            Stride;
        public double Gain;
        public bool IsBandPass;

        [MethodImpl(Simd.Hot)]
        public readonly void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            if (IsBandPass)
                Run<T, BandPass>(start, end);
            else
                Run<T, AnyZeros>(start, end);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly void Run<T, TZeros>(int start, int end)
            where T : unmanaged, ILanes<T>
            where TZeros : struct
        {
            for (var c = start; c < end; c += T.Count)
            {
                switch (SectionCount)
                {
                    case 1:
                        Filter<T, TZeros, One>(c);
                        break;
                    case 2:
                        Filter<T, TZeros, Two>(c);
                        break;
                    case 3:
                        Filter<T, TZeros, Three>(c);
                        break;
                    default:
                        Filter<T, TZeros, Four>(c);
                        break;
                }
            }
        }

        [MethodImpl(Simd.Hot)]
        private readonly void Filter<T, TZeros, TCount>(int column)
            where T : unmanaged, ILanes<T>
            where TZeros : struct
            where TCount : IConstant
        {
            var state = State + column;
            var s0 = new Stage<T, TZeros>(Sections, state, Stride);
            var s1 = TCount.Value > 1 ? new Stage<T, TZeros>(Sections + 1, state + 2 * Stride, Stride) : default;
            var s2 = TCount.Value > 2 ? new Stage<T, TZeros>(Sections + 2, state + 4 * Stride, Stride) : default;
            var s3 = TCount.Value > 3 ? new Stage<T, TZeros>(Sections + 3, state + 6 * Stride, Stride) : default;
            T subtracted = T.Load(Subtracted + column),
                added = T.Load(Added + column),
                gain = T.All(Gain);
            double* source = Source + column,
                target = Target + column;
            for (nint at = 0, step = Step, end = End; at != end; at += step)
            {
                var x = s0.Step((T.Load(source + at) - subtracted) * gain);
                x = TCount.Value > 1 ? s1.Step(x) : x;
                x = TCount.Value > 2 ? s2.Step(x) : x;
                x = TCount.Value > 3 ? s3.Step(x) : x;
                T.Store(x + added, target + at);
            }
            s0.Save(state, Stride);
            if (TCount.Value > 1)
                s1.Save(state + 2 * Stride, Stride);
            if (TCount.Value > 2)
                s2.Save(state + 4 * Stride, Stride);
            if (TCount.Value > 3)
                s3.Save(state + 6 * Stride, Stride);
        }
    }

    /// <summary>Sections with the numerator 1 - 1/z², which takes no multiplication.</summary>
    private readonly struct BandPass;

    private readonly struct AnyZeros;

    /// <summary>One section in transposed direct form II, held in registers, with its state negated.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Stage<T, TZeros>(Section* section, double* state, int stride)
        where T : unmanaged, ILanes<T>
        where TZeros : struct
    {
        private readonly T minusB1 = T.All(-section->B1),
            minusB2 = T.All(-section->B2),
            a1 = T.All(section->A1),
            a2 = T.All(section->A2);
        private T z1 = T.Load(state),
            z2 = T.Load(state + stride);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Step(T x)
        {
            var y = x - z1;
            if (typeof(TZeros) == typeof(BandPass))
            {
                z1 = T.MultiplyAdd(a1, y, z2);
                z2 = T.MultiplyAdd(a2, y, x);
                return y;
            }
            z1 = T.MultiplyAdd(a1, y, T.MultiplyAdd(minusB1, x, z2));
            z2 = T.MultiplyAdd(a2, y, minusB2 * x);
            return y;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Save(double* target, int rowLength)
        {
            T.Store(z1, target);
            T.Store(z2, target + rowLength);
        }
    }
}
