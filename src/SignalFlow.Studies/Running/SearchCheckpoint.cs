using System.Globalization;
using System.Numerics;
using System.Text;

namespace SignalFlow.Studies;

/// <summary>
/// The scores of one search, appended to a file as they come. Each line ends in a checksum, so one that a kill cut
/// short, or that two writers mixed, is passed over, and its candidate is scored again.
/// </summary>
internal sealed class SearchCheckpoint(string path) : ISearchCheckpoint, IDisposable
{
    private FileStream? file;

    public IEnumerable<KeyValuePair<string, double>> Load()
    {
        if (!File.Exists(path))
            yield break;
        using var lines = new StreamReader(
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete),
            Encoding.ASCII
        );
        while (lines.ReadLine() is { } line)
        {
            if (line.Split(' ') is [var candidate, var score, var sum] && sum == Checksum($"{candidate} {score}"))
                yield return new(candidate, double.Parse(score, CultureInfo.InvariantCulture));
        }
    }

    public void Save(string candidate, double score)
    {
        var text = string.Create(CultureInfo.InvariantCulture, $"{candidate} {score:R}");
        try
        {
            // Unbuffered, so that a kill loses nothing. The line break comes first, to end whatever was cut short.
            file ??= new FileStream(
                path,
                FileMode.Append,
                FileAccess.Write,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 0
            );
            file.Write(Encoding.ASCII.GetBytes($"\n{text} {Checksum(text)}"));
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            throw FileErrors.Writing(path, e);
        }
    }

    public void Dispose() => file?.Dispose();

    private static string Checksum(string text) =>
        $"{text.Aggregate(uint.MaxValue, (sum, c) => BitOperations.Crc32C(sum, (byte)c)):x8}";
}

/// <summary>The checkpoints of one unit: a file for each node that searches.</summary>
internal sealed class UnitCheckpoints(string pathStart) : IDisposable
{
    private readonly Dictionary<string, SearchCheckpoint> open = [];

    public SearchCheckpoint For(string node)
    {
        var path = $"{pathStart}.{ContentHashes.OfTexts(node)[..8]}.scores";
        lock (open)
            return open.TryGetValue(path, out var known) ? known : open[path] = new SearchCheckpoint(path);
    }

    /// <summary>For once the unit's result is stored.</summary>
    public void Delete()
    {
        Dispose();
        foreach (var path in open.Keys)
            File.Delete(path);
    }

    public void Dispose()
    {
        foreach (var checkpoint in open.Values)
            checkpoint.Dispose();
    }
}
