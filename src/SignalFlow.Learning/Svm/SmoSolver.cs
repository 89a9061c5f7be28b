namespace SignalFlow.Learning;

/// <summary>The decision function is Σ coefficient × kernel + bias, positive for the first class.</summary>
internal sealed record SmoSolution(double[] Coefficients, double Bias, int Iterations, bool Converged);

/// <summary>
/// Sequential minimal optimisation with shrinking. Each round sets aside the points that are held at a bound, improves
/// the rest as a smaller problem, and then brings the whole gradient up to date, so a point set aside wrongly returns
/// in the next round.
/// </summary>
internal sealed record SmoSolver
{
    private const int ShortestRound = 200;

    /// <summary>The largest breach of the optimality conditions that counts as solved.</summary>
    public double Tolerance { get; init; } = 1e-3;

    public int MaxIterations { get; init; } = 10_000_000;

    public long CacheBytes { get; init; } = 128 << 20;

    public bool Shrinking { get; init; } = true;

    /// <param name="signs">+1 or -1 for each point, with at least one of each.</param>
    /// <param name="start">
    /// Coefficients to start from, which sum to 0 and lie between 0 and sign × C; all 0 if empty.
    /// </param>
    public SmoSolution Solve(
        IKernelRows rows,
        double[] signs,
        double c,
        ReadOnlySpan<double> start,
        CancellationToken cancellation
    )
    {
        using var cache = new KernelCache(rows, signs.Length, CacheBytes);
        return Solve(rows, cache, signs, c, start, cancellation);
    }

    /// <summary>
    /// For several problems on the same points, which then share kernel rows. A point with the sign 0 takes no part.
    /// </summary>
    public SmoSolution Solve(
        IKernelRows rows,
        KernelCache cache,
        double[] signs,
        double c,
        ReadOnlySpan<double> start,
        CancellationToken cancellation
    )
    {
        var bounds = Array.ConvertAll(signs, sign => sign * c);
        var problem = new SmoProblem(rows, cache, bounds, new double[signs.Length], signs);
        for (var i = 0; i < start.Length; i++)
            problem.Move(i, start[i]);
        problem.Survey();

        var iterations = 0;
        while (problem.Gap >= Tolerance && iterations < MaxIterations)
        {
            // Rounds lengthen with the run, which keeps the cost of changing the active set a small share.
            var steps = Math.Min(ShortestRound + iterations / 4, MaxIterations - iterations);
            iterations += Round(problem, rows, cache, bounds, steps, cancellation);
        }
        var free = Enumerable.Range(0, signs.Length).Where(problem.IsFree).Select(i => problem.Gradient[i]);
        var bias = free.DefaultIfEmpty((problem.Highest + problem.Lowest) / 2).Average();
        LearningException.Unless(double.IsFinite(bias), "The SVM overflows. Standardise the features, or lower C.");
        return new(problem.Coefficients, bias, iterations, problem.Gap < Tolerance);
    }

    private int Round(
        SmoProblem problem,
        IKernelRows rows,
        KernelCache cache,
        double[] bounds,
        int steps,
        CancellationToken cancellation
    )
    {
        var active = Enumerable.Range(0, bounds.Length).Where(problem.IsInPlay).ToArray();
        if (!Shrinking || active.Length > bounds.Length / 2)
            return problem.Improve(Tolerance, steps, cancellation);

        double[] Pick(double[] values) => Array.ConvertAll(active, i => values[i]);
        var activeRows = new ActiveRows(rows, cache, active);
        using var activeCache = new KernelCache(activeRows, active.Length, CacheBytes / 4);
        var part = new SmoProblem(
            activeRows,
            activeCache,
            Pick(bounds),
            Pick(problem.Coefficients),
            Pick(problem.Gradient)
        );

        // Polishing far beyond the gap at which the others were set aside would be undone when they return.
        var taken = part.Improve(Math.Max(Tolerance, problem.Gap / 20), steps, cancellation);
        for (var i = 0; i < active.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            problem.Move(active[i], part.Coefficients[i]);
        }
        problem.Survey();
        return taken;
    }

    private sealed class ActiveRows(IKernelRows rows, KernelCache cache, int[] active) : IKernelRows
    {
        public double Diagonal(int index) => rows.Diagonal(active[index]);

        public void Fill(int index, Span<double> row)
        {
            var whole = cache.Row(active[index]);
            for (var i = 0; i < active.Length; i++)
                row[i] = whole[active[i]];
        }
    }
}
