namespace SignalFlow.Formats;

/// <summary>
/// The stamps that wait for a verdict, and how they lie against the line on which they were expected.
/// </summary>
internal sealed class HeldStamps
{
    /// <summary>A step that is within this many periods of a whole number is one.</summary>
    public const double Slack = 0.1;

    private Held[] items = new Held[256];
    private int head;
    private long place;
    private TimeLine line;
    private long next;

    public int Count { get; private set; }

    /// <summary>The samples that are known to be lost before the first.</summary>
    public ref long Lost => ref items[head].Lost;

    /// <summary>Whether a counter vouches for <see cref="Lost"/>.</summary>
    public bool IsCounted => items[head].IsCounted;

    /// <summary>NaN where there is none to go by.</summary>
    public ref double this[int index] => ref items[head + index].Stamp;

    /// <param name="lost">What a counter says is lost before it.</param>
    public void Add(double stamp, long? lost)
    {
        if (head + Count == items.Length)
        {
            var target = 2 * Count > items.Length ? new Held[2 * items.Length] : items;
            Array.Copy(items, head, target, 0, Count);
            items = target;
            head = 0;
        }
        place += 1 + (lost ?? 0);
        items[head + Count++] = new Held
        {
            Stamp = stamp,
            Place = place,
            Lost = lost ?? 0,
            IsCounted = lost is not null,
        };
    }

    public void RemoveFirst()
    {
        Count--;
        head = Count == 0 ? 0 : head + 1;
    }

    /// <summary>Sets the line that lateness is measured from, and the sample that is due next.</summary>
    public void Expect(in TimeLine expected, long sample)
    {
        line = expected;
        next = sample;
    }

    /// <summary>In seconds.</summary>
    public double Lateness(int index) =>
        this[index] - line.TimeOf(next + Lost + items[head + index].Place - items[head].Place);

    /// <summary>The periods by which a stamp is further from the one before than it should be.</summary>
    public double Step(int index) => (Lateness(index) - Lateness(index - 1)) / line.Period;

    /// <summary>Whether a step is that of exact stamps, with or without a loss.</summary>
    public static bool IsWhole(double step) => step >= -Slack && Math.Abs(step - Math.Round(step)) <= Slack;

    /// <summary>How many steps into these stamps exact stamps would not take.</summary>
    public int OddSteps(int from, int to)
    {
        var count = 0;
        for (var i = from; i < to; i++)
        {
            var step = Step(i);
            count += IsWhole(step) || double.IsNaN(step) ? 0 : 1;
        }
        return count;
    }

    /// <summary>The least lateness above a bound; infinite if there is none.</summary>
    public double Least(int from, int to, double above)
    {
        var least = double.PositiveInfinity;
        for (var i = from; i < to; i++)
        {
            var late = Lateness(i);
            least = late > above && late < least ? late : least;
        }
        return least;
    }

    private struct Held
    {
        public double Stamp;
        public long Place;
        public long Lost;
        public bool IsCounted;
    }
}
