using System.Text.Json;
using System.Text.Json.Nodes;

namespace SignalFlow.Studies;

/// <summary>
/// All that one task of a job array needs, so that editing the study or its graphs does not reach what is already
/// queued.
/// </summary>
/// <param name="Software">Only the version of SignalFlow that wrote it runs it.</param>
internal sealed record SlurmTask(string Software, IReadOnlyList<SlurmTask.Batch> Batches)
{
    public static void Save(string file, IEnumerable<StudyUnit> units)
    {
        var batches = units
            .GroupBy(unit => (unit.Method, unit.Data))
            .Select(batch => new Batch(
                batch.Key.Method.Runnable,
                batch.Key.Method.Plan.Targets[0],
                batch.Key.Method.Continuous,
                batch.Key.Data.Inputs,
                batch.ToDictionary(unit => unit.Key, unit => unit.Fold)
            ));
        AtomicFile.WriteText(
            file,
            JsonSerializer.Serialize(new SlurmTask(Trainer.Version, [.. batches]), StoredJson.Default.SlurmTask)
        );
    }

    /// <summary>Runs the units of a task file, and gives the number that failed.</summary>
    public static int Run(
        string file,
        StudyFolder folder,
        NodeCatalog catalog,
        WorkOptions options,
        CancellationToken cancellation
    )
    {
        var (hashes, units, failed) = (new ContentHashes(), new List<StudyUnit>(), 0);
        foreach (var batch in Load(file).Batches)
        {
            try
            {
                units.AddRange(batch.Units(catalog, hashes));
            }
            catch (SignalFlowException e)
            {
                foreach (var key in batch.Folds.Keys)
                    folder.StoreFailure(key, UnitRunner.Explain(e));
                failed += batch.Folds.Count;
            }
        }
        var runner = new UnitRunner(folder, hashes, options, cancellation);
        runner.Run(units);
        return failed + runner.Failed;
    }

    private static SlurmTask Load(string file)
    {
        try
        {
            return
                JsonSerializer.Deserialize(TextFiles.ReadAll(file, 1 << 30), StoredJson.Default.SlurmTask) is { } task
                && task.Software == Trainer.Version
                ? task
                : throw new JsonException();
        }
        catch (JsonException e)
        {
            throw new SignalFlowException(
                $"{file} was not written by this version of SignalFlow. Submit the study again.",
                e
            );
        }
    }

    /// <param name="Folds">By the key of their unit.</param>
    internal sealed record Batch(
        JsonObject Graph,
        string Node,
        double? Continuous,
        IReadOnlyList<StudyInput> Inputs,
        Dictionary<string, FoldChoice> Folds
    )
    {
        /// <summary>
        /// Works each key out again from the files as this machine sees them, so that no result is stored under a key
        /// that it does not have.
        /// </summary>
        public List<StudyUnit> Units(NodeCatalog catalog, ContentHashes hashes)
        {
            var method = new StudyMethod(
                SignalFlow.Graph.Parse(Graph.ToJsonString(), catalog),
                Node,
                Continuous,
                hashes
            );
            var data = new InputSet([.. Inputs.Select(input => StudyInput.Of(input.Path, input.Files, hashes))]);
            List<StudyUnit> units = [.. Folds.Values.Select(fold => new StudyUnit(method, data, fold))];
            var changed = Inputs
                .Zip(data.Inputs)
                .FirstOrDefault(each => each.First.Hash != each.Second.Hash)
                .First?.Path
                ?? "A plugin, or a file that the graph names,";
            return units.All(unit => Folds.ContainsKey(unit.Key))
                ? units
                : throw new SignalFlowException(
                    $"{changed} changed after the job was submitted. Submit the study again."
                );
        }
    }
}
