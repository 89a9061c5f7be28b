using System.Collections;

namespace SignalFlow;

/// <summary>Warnings, each kept once with how often it happened. Safe to use from several threads.</summary>
public sealed class WarningLog : IEnumerable<string>
{
    private const int MaxDistinct = 200;

    private readonly OrderedDictionary<string, (long Count, string? Unit)> entries = [];
    private readonly Lock gate = new();

    /// <summary>Raised the first time that each warning is added, on the thread that adds it.</summary>
    public event Action<string>? Added;

    /// <summary>Adds a warning. Repeats are counted without allocating, so keep the text constant.</summary>
    /// <param name="unit">What is being counted, such as <c>window</c>; the count is then always shown.</param>
    public void Add(string text, string? unit = null, long count = 1)
    {
        bool known;
        lock (gate)
        {
            if (entries.Count >= MaxDistinct && !entries.ContainsKey(text))
                (text, unit, count) = ("There were more warnings than are shown", "warning", 1);
            known = entries.TryGetValue(text, out var entry);
            entries[text] = (entry.Count + count, unit);
        }
        if (!known)
            Added?.Invoke(text);
    }

    /// <summary>The texts, without their counts.</summary>
    internal IEnumerable<string> Texts => Snapshot().Select(entry => entry.Key);

    /// <summary>Adds up the warnings of several runs.</summary>
    internal void AddAll(WarningLog other, Func<string, string>? reword = null)
    {
        foreach (var (text, (count, unit)) in other.Snapshot())
            Add(reword?.Invoke(text) ?? text, unit, count);
    }

    /// <summary>The warnings so far, oldest first, each with its count where it has a unit.</summary>
    public IEnumerator<string> GetEnumerator() =>
        Snapshot()
            .Select(entry =>
                entry.Value switch
                {
                    (var count, { } unit) => $"{entry.Key.TrimEnd('.')} ({Phrase.Count(count, unit)}).",
                    _ => entry.Key,
                }
            )
            .GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private KeyValuePair<string, (long Count, string? Unit)>[] Snapshot()
    {
        lock (gate)
            return [.. entries];
    }
}
