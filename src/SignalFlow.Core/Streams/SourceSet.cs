namespace SignalFlow;

/// <summary>The open inputs of a graph, one for each of its sources. Their times must be on one clock.</summary>
public sealed class SourceSet : IDisposable
{
    internal const string NameSeparator = " + ";

    private readonly OrderedDictionary<string, SignalSource> sources;

    /// <summary>Takes over the sources, each under the id of its node.</summary>
    public SourceSet(IEnumerable<KeyValuePair<string, SignalSource>> sources)
    {
        this.sources = new(sources, StringComparer.OrdinalIgnoreCase);
        if (this.sources.Count == 0)
            throw new ArgumentException("A graph needs at least one source.", nameof(sources));
        Infos = new OrderedDictionary<string, SignalInfo>(
            this.sources.Select(source => KeyValuePair.Create(source.Key, source.Value.Info)),
            StringComparer.OrdinalIgnoreCase
        );
    }

    /// <summary>The rate and channels of each, for <see cref="Graph.BindSources"/>.</summary>
    public IReadOnlyDictionary<string, SignalInfo> Infos { get; }

    /// <summary>The file or the streams, as messages and results name them.</summary>
    public string Name => string.Join(NameSeparator, All.Select(source => source.Name).Distinct());

    /// <summary>
    /// What was wrong with them, or lost, so far. Where there are several, each warning names its source.
    /// </summary>
    public WarningLog Warnings
    {
        get
        {
            var warnings = new WarningLog();
            foreach (var (id, source) in sources)
                warnings.AddAll(source.Warnings, text => sources.Count == 1 ? text : Attributed(id, text));
            return warnings;
        }
    }

    internal IReadOnlyList<string> Ids => sources.Keys;

    internal IReadOnlyList<SignalSource> All => sources.Values;

    internal SignalSource First => All[0];

    internal bool IsLive => All.Any(source => source.IsLive);

    /// <summary>The input of a source node.</summary>
    public SignalSource this[string id] => sources[id];

    /// <summary>Closes them all.</summary>
    public void Dispose()
    {
        foreach (var source in All)
            source.Dispose();
    }

    /// <summary>The input of a graph with one source, whatever its id.</summary>
    internal static SourceSet Of(SignalSource source) => new([new(BySource.Only, source)]);

    internal static string Attributed(string id, string warning) => $"source \"{id}\": {warning}";

    /// <summary>The same ids with other sources, such as ones that wrap these.</summary>
    internal SourceSet Select(Func<SignalSource, SignalSource> change) =>
        new(sources.Select(source => KeyValuePair.Create(source.Key, change(source.Value))));
}

/// <summary>Looks up what is kept per source.</summary>
internal static class BySource
{
    /// <summary>Stands for the id of a graph's only source.</summary>
    public const string Only = "";

    public static IReadOnlyDictionary<string, SignalInfo> Alone(SignalInfo signal) =>
        new Dictionary<string, SignalInfo> { [Only] = signal };

    public static SignalInfo? OfSource(this IReadOnlyDictionary<string, SignalInfo> signals, string id) =>
        signals.FirstOrDefault(each => Names(each.Key, id)).Value;

    public static bool Names(string key, string id) =>
        key == Only || key.Equals(id, StringComparison.OrdinalIgnoreCase);
}
