using System.Collections;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>The training epochs of a template decoder, sorted by class and by their place within a trial.</summary>
internal sealed class CalibrationTrials
{
    private readonly FitContext context;
    private readonly List<Example>[] byClass;

    public CalibrationTrials(FitContext context, IList epochs)
    {
        this.context = context;
        context.RequireClassesToTellApart();
        byClass = [.. context.Classes.Select(_ => new List<Example>())];
        foreach (var (index, epoch) in epochs.Cast<Epoch>().Index())
            byClass[context.Labels[index]].Add(new Example(epoch, context.Trials[index]));
        Places = byClass.Max(examples => examples.Max(example => example.Place)) + 1;
        var incomplete = Array.FindIndex(byClass, examples =>
            examples.DistinctBy(example => example.Place).Count() < Places
        );
        if (incomplete >= 0)
        {
            throw context.Fail(
                null,
                $"No training trial of class \"{context.Classes[incomplete]}\" has all {Places} epochs, "
                    + "so a template is missing. "
                    + "Lower the epoch node's \"end\", or record more trials."
            );
        }
    }

    /// <summary>How many epochs a trial has.</summary>
    public int Places { get; }

    /// <summary>
    /// True where every class has two or more trials. Otherwise it warns, or fails if they are needed.
    /// </summary>
    public bool CheckRepeats(bool areNeeded)
    {
        var single = context
            .Classes.Where((_, c) => byClass[c].DistinctBy(example => example.Trial).Count() < 2)
            .ToList();
        if (single.Count == 0)
            return true;
        var cause = $"There is only one training trial of class {Phrase.List(single.Select(name => $"\"{name}\""))}";
        if (areNeeded)
        {
            throw context.Fail(
                null,
                $"{cause}, and it learns from what repeats between trials. "
                    + "Record at least two of each, or use ecca, which can do with one, "
                    + "or cca after a filterbank, which needs none."
            );
        }
        context.Warn(
            $"{cause}, so its template is noisy, and phase-locking cannot be checked. "
                + "Record more trials, or compare with cca after a filterbank."
        );
        return false;
    }

    /// <summary>One band of the epochs: those of each class, place after place.</summary>
    public Repeats[] Of(Band band)
    {
        var all = new List<Repeats>();
        for (var place = 0; place < Places; place++)
        {
            foreach (var (c, examples) in byClass.Index())
            {
                var here = examples.FindAll(example => example.Place == place);
                all.Add(
                    new Repeats(
                        place,
                        c,
                        [.. here.Select(example => band.Centred(example.Epoch.Samples.Span))],
                        [.. here.Select(example => example.Trial)]
                    )
                );
            }
        }
        return [.. all];
    }

    private sealed record Example(Epoch Epoch, int Trial)
    {
        public int Place => Epoch.Stamp.Index;
    }
}
