namespace SignalFlow.Learning;

/// <summary>Sequential forward selection: each step adds the unit that scores best with those already chosen.</summary>
internal static class ForwardSearch
{
    /// <param name="size">The number to choose. Without it, the search ends when no unit gains.</param>
    public static SearchOutcome Run(Judge judge, int units, int? size, SearchProgress? progress = null)
    {
        var (genes, history) = (new BinaryGenes(units), new List<Generation>());
        Candidate? best = null;
        for (var step = 0; step < (size ?? units) && !judge.WasStopped; step++)
        {
            var chosen = best is null ? [] : BinaryGenes.Kept(best.Chromosome);
            var larger = Enumerable.Range(0, units).Except(chosen).Select(unit => genes.Of(chosen.Append(unit)));
            var scored = judge.Score([.. larger], share => progress?.Invoke(step, share, best?.Fitness));
            if (
                scored.MaxBy(each => each.Fitness) is not { } winner
                || (size is null && winner.Fitness <= best?.Fitness)
            )
                break;
            best = winner;
            history.Add(new(winner.Fitness, scored.Average(each => each.Fitness)));
        }
        return new(best, history);
    }
}
