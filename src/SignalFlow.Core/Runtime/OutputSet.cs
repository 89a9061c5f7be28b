namespace SignalFlow;

/// <summary>A file or stream being written. Disposing it without <see cref="Commit"/> leaves no file.</summary>
internal interface IOutput : IDisposable
{
    void Commit();
}

/// <summary>The open outputs of one or more runs, by their targets.</summary>
internal sealed class OutputSet(WarningLog warnings) : IDisposable
{
    private readonly OrderedDictionary<string, IOutput> open = [];

    /// <summary>What the formats could not keep.</summary>
    public WarningLog Warnings => warnings;

    public IOutput GetOrOpen(string target, Func<IOutput> create) =>
        open.TryGetValue(target, out var output) ? output : open[target] = create();

    public void Commit()
    {
        foreach (var (target, output) in open)
        {
            try
            {
                output.Commit();
            }
            catch (Exception e) when (FileErrors.Is(e))
            {
                throw FileErrors.Writing(target, e);
            }
        }
    }

    public void Dispose()
    {
        foreach (var output in open.Values)
            output.Dispose();
        open.Clear();
    }
}
