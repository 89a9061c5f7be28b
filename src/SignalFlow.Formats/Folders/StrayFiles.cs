using System.Text.RegularExpressions;

namespace SignalFlow.Formats;

/// <summary>
/// Takes the files that are no recordings out of those that a folder or pattern gave. A file goes only on evidence, so
/// that a damaged recording stays, and fails when it is opened.
/// </summary>
/// <param name="isAdded">True for the files of a plugin, which alone knows what they look like.</param>
internal sealed partial class StrayFiles(List<string> paths, Func<string, bool> isAdded, Action<string>? warn)
{
    /// <summary>Whether it is named like a README or a licence.</summary>
    public static bool IsNotes(string path) =>
        Path.GetFileNameWithoutExtension(path).ToLowerInvariant()
            is "readme"
                or "license"
                or "licence"
                or "participants";

    /// <summary>Null for a file that cannot be read, which is left for its reader to explain.</summary>
    public static T? Peek<T>(string path, Func<Recording, T> look)
        where T : class
    {
        try
        {
            // Pipes have no length, and opening one would wait for ever.
            if (new FileInfo(AtomicFile.RealPath(path)).Length == 0)
                return null;
            using var recording = new Recording(new InputFile(path));
            try
            {
                return look(recording);
            }
            catch (Exception e) when (Recordings.Explain(recording.File, e) is not null)
            {
                return null;
            }
        }
        catch (Exception e) when (e is SignalFlowException || FileErrors.Is(e))
        {
            return null;
        }
    }

    /// <summary>Removes them from the list. Where nobody can be warned, those stay that would fail loudly.</summary>
    /// <param name="folder">Where the search started.</param>
    /// <param name="pattern">What it looked for.</param>
    public void Remove(string folder, string pattern)
    {
        var notes = paths.FindAll(path => IsNotes(path) && !isAdded(path));
        paths.RemoveAll(notes.Contains);
        Warn(notes, "no recording, going by the name");
        if (warn is not null)
        {
            RemoveDerived(folder, pattern);
            RemoveFif();
            RemoveText();
        }
        RemoveArrays();
    }

    private static bool IsArray(string path) => Recordings.ExtensionOf(path) is ".npy" or ".npz";

    // The same for the files of a numbered series.
    private static string Series(string path) => Digits().Replace(Path.GetFileName(path), "0");

    private static ArrayGlance GlanceAtArrays(Recording recording)
    {
        var variables = NumpyReader.Variables(recording);
        var data = MatHints.Candidates(variables).FirstOrDefault();
        return new ArrayGlance(
            StatesRate: data is not null && new MatHints(variables, data).Rate is not null,
            IsList: variables.All.All(array => array.Value is MatText or MatCells or MatNumbers { Extents.Length: < 2 })
        );
    }

    private void RemoveDerived(string folder, string pattern)
    {
        var named = pattern.Split('/', '\\');
        var asides = paths.ToLookup(path =>
        {
            var names = Path.GetRelativePath(folder == "" ? "." : folder, path).Split(Path.DirectorySeparatorChar);
            return Enumerable
                .Range(1, names.Length - 1)
                .Where(depth => !named.Contains(names[depth - 1]))
                .Select(depth => Path.Combine([folder, .. names[..depth]]))
                .FirstOrDefault(BidsFiles.IsBesideRawData);
        });
        if (!asides.Contains(null))
            return;
        paths.RemoveAll(asides.Where(aside => aside.Key is not null).SelectMany(aside => aside).ToHashSet().Contains);
        Warn([.. asides.Select(aside => aside.Key).OfType<string>()], "not the raw data of the BIDS data set");
    }

    // Reading the same trials twice would put them on both sides of a split.
    private void RemoveFif()
    {
        static string Origin(string path) => Path.Combine(Path.GetDirectoryName(path) ?? "", FifNames.Bare(path));
        Skip(paths.FindAll(FifNames.IsResult), "a result of MNE's and no recording, going by the name");
        var files = paths.Where(path => Recordings.ExtensionOf(path) is ".fif" or ".fif.gz").ToHashSet();
        var raw = files.Where(path => !FifNames.IsEpochs(path)).Select(Origin).ToHashSet();
        Skip(
            [
                .. paths.Where(path =>
                    files.Contains(path)
                    && (
                        files.Contains(path[..^".gz".Length]) || (FifNames.IsEpochs(path) && raw.Contains(Origin(path)))
                    )
                ),
            ],
            "the same samples as a FIF file beside it, going by the name"
        );
    }

    private void RemoveText()
    {
        if (paths.Count < 2)
            return;
        var texts = paths
            .Where(path => Recordings.ExtensionOf(path) is ".csv" or ".tsv" or ".txt")
            .Select(path => (Path: path, Glance: Peek(path, recording => new TextGlance(recording.File).Judge())))
            .ToList();
        var recordings = texts.FindAll(text => text.Glance is { Content: TextContent.Samples });
        var series = recordings.Select(text => Series(text.Path)).ToHashSet();
        var layouts = recordings.Select(text => text.Glance!.Layout).ToHashSet();
        var strays = texts.Where(text =>
            text.Glance?.Content switch
            {
                TextContent.Results => true,
                TextContent.Other => !series.Contains(Series(text.Path)) && !layouts.Contains(text.Glance.Layout),
                _ => false,
            }
        );
        Skip([.. strays.Select(text => text.Path)], "notes, results or another table that is not of samples");
    }

    // Features, weights and labels are saved as arrays too.
    private void RemoveArrays()
    {
        if (paths.Count < 2)
            return;
        var arrays = paths.Where(IsArray).Select(path => (Path: path, Glance: Peek(path, GlanceAtArrays))).ToList();
        var bare = arrays.FindAll(array => array.Glance is { StatesRate: false });
        if (arrays.Count < paths.Count)
        {
            Skip([.. bare.Select(array => array.Path)], "an array without a rate, among recordings of another format");
            return;
        }
        var series = arrays.Where(array => array.Glance?.IsList != true).Select(each => Series(each.Path)).ToHashSet();
        Skip(
            [.. bare.Select(array => array.Path).Where(path => !series.Contains(Series(path)))],
            "a mere list, among arrays of samples"
        );
    }

    // With nothing else to read, they are what was meant.
    private void Skip(List<string> strays, string why)
    {
        strays.RemoveAll(path => isAdded(path));
        if (strays.Count == paths.Count)
            return;
        paths.RemoveAll(strays.ToHashSet().Contains);
        Warn(strays, why);
    }

    private void Warn(List<string> skipped, string why)
    {
        if (skipped.Count > 0)
            warn?.Invoke($"Skipped {Phrase.List(skipped, 8)}: {why}. Name it as an input to read it all the same.");
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    private sealed record ArrayGlance(bool StatesRate, bool IsList);
}
