namespace SignalFlow.Dsp;

/// <summary>Ridge regression from its normal equations, for several outputs at once.</summary>
internal static class Regression
{
    private const double RankTolerance = 1e-12;

    public static Matrix WithRidge(Matrix gram, double ridge) =>
        Matrix.Of(gram.Rows, gram.Columns, (i, j) => gram[i, j] + (i == j ? ridge : 0));

    public static Cholesky Solver(int size) => new(size, RankTolerance);

    public static Cholesky Factored(Matrix gram)
    {
        var solver = Solver(gram.Rows);
        solver.Factor(gram.Values, gram.Rows);
        return solver;
    }

    public static Matrix Solve(Matrix gram, Matrix sides) => Factored(gram).Solve(sides);

    public static Matrix Solve(this Cholesky solver, Matrix sides)
    {
        var solution = new Matrix(sides.Rows, sides.Columns, [.. sides.Values]);
        solver.SolveColumns(solution.Values, new double[sides.Rows]);
        return solution;
    }

    /// <summary>Replaces each column by its solution.</summary>
    /// <param name="column">Room for one.</param>
    public static void SolveColumns(this Cholesky solver, Span<double> sides, Span<double> column)
    {
        var width = sides.Length / column.Length;
        for (var j = 0; j < width; j++)
        {
            for (var i = 0; i < column.Length; i++)
                column[i] = sides[i * width + j];
            solver.Solve(column);
            for (var i = 0; i < column.Length; i++)
                sides[i * width + j] = column[i];
        }
    }
}
