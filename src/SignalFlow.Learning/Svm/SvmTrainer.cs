namespace SignalFlow.Learning;

/// <summary>A soft-margin support vector machine, one class against one.</summary>
internal sealed record SvmTrainer : ITrainer<SvmModel>
{
    public KernelKind Kernel { get; init; } = KernelKind.Rbf;

    /// <summary>The cost of a row inside the margin.</summary>
    public double C { get; init; } = 1;

    /// <summary>If null, 1 / (features × variance of all values), as scikit-learn's "scale".</summary>
    public double? Gamma { get; init; }

    public int Degree { get; init; } = 3;

    /// <summary>The constant term of the polynomial kernel, LIBSVM's coef0.</summary>
    public double Offset { get; init; }

    public SmoSolver Solver { get; init; } = new();

    public SvmModel Fit(Dataset data, CancellationToken cancellation = default)
    {
        LearningException.UnlessPositive(C, "C");
        LearningException.UnlessPositive(Solver.Tolerance, "The tolerance");
        LearningException.Unless(
            Solver.Tolerance <= 1,
            "A tolerance above 1 stops the SVM before it learns. Set it near 0.001."
        );
        LearningException.UnlessPositive(Solver.MaxIterations, "The iteration limit");
        data.RequireTwoClasses();
        var moments = Moments.Of(data);
        var kernel = ChooseKernel(moments);

        // LIBSVM lists classes as they first appear, and that order settles tied votes.
        var groups = data.RowsByClass().OrderBy(rows => rows[0]).ToArray();
        var coefficients = groups.Skip(1).Select(_ => new double[data.RowCount]).ToArray();
        var biases = new List<double>();
        var converged = true;
        for (var first = 0; first < groups.Length; first++)
        {
            for (var second = first + 1; second < groups.Length; second++)
            {
                int[] rows = [.. groups[first], .. groups[second]];
                double[] signs = [.. groups[first].Select(_ => 1.0), .. groups[second].Select(_ => -1.0)];
                var solution = Solver.Solve(
                    new FeatureKernelRows(kernel, data.Gather(rows), data.FeatureCount),
                    signs,
                    C,
                    [],
                    cancellation
                );
                for (var i = 0; i < rows.Length; i++)
                    coefficients[signs[i] > 0 ? second - 1 : first][rows[i]] = solution.Coefficients[i];
                biases.Add(solution.Bias);
                converged &= solution.Converged;
            }
        }

        var supports = Array.ConvertAll(groups, rows =>
            Array.FindAll(rows, row => coefficients.Any(against => against[row] != 0))
        );
        int[] kept = [.. supports.SelectMany(rows => rows)];
        return new(
            [.. groups.Select(rows => data.Labels[rows[0]])],
            kernel,
            [.. supports.Select(rows => rows.Length)],
            [.. data.Gather(kept)],
            [.. coefficients.SelectMany(against => kept.Select(row => against[row]))],
            [.. biases]
        )
        {
            Warning = !converged
                ? $"The SVM stopped at its limit of {Solver.MaxIterations} iterations. "
                    + "Standardise the features, or lower C."
                : moments.WarnIfFaint(C * data.RowCount * (Kernel == KernelKind.Linear ? 1 : kernel.Gamma), "raise C"),
        };
    }

    private Kernel ChooseKernel(Moments moments)
    {
        if (Kernel == KernelKind.Linear)
            return new(Kernel);
        var spread = moments.Variances.Sum() + Moments.Of(moments.Means, 1).Variances[0] * moments.Means.Length;
        var gamma = Gamma ?? (spread > 0 ? 1 / spread : 1);
        LearningException.UnlessPositive(gamma, "Gamma");
        var kernel = Kernel == KernelKind.Rbf ? new Kernel(Kernel, gamma) : new Kernel(Kernel, gamma, Degree, Offset);
        LearningException.Unless(
            kernel.IsValid,
            $"Give the polynomial kernel a degree from 1 to {Learning.Kernel.HighestDegree} and a finite offset."
        );
        return kernel;
    }
}
