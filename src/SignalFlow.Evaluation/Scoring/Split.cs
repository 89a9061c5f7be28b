using System.Globalization;

namespace SignalFlow.Evaluation;

internal enum SplitKind
{
    Trial,
    File,
    First,
    Window,
    Consecutive,
}

/// <summary>How epochs are divided into those to learn from and those to score.</summary>
public sealed class Split
{
    private Split(SplitKind kind, int trials = 0) => (Kind, Trials) = (kind, trials);

    /// <summary>Stratified folds of whole trials.</summary>
    public static Split Trial { get; } = new(SplitKind.Trial);

    /// <summary>Folds of whole trials that follow one another, over the inputs in order.</summary>
    public static Split Consecutive { get; } = new(SplitKind.Consecutive);

    /// <summary>Each recording is scored by a model of the others.</summary>
    public static Split File { get; } = new(SplitKind.File);

    /// <summary>
    /// Stratified folds of single windows. It leaks when a trial has several, so the result carries the figure by trial
    /// too.
    /// </summary>
    public static Split Window { get; } = new(SplitKind.Window);

    internal SplitKind Kind { get; }

    internal int Trials { get; }

    /// <summary>The first trials train, counted over the inputs in order, and the rest are scored.</summary>
    public static Split First(int trials) =>
        trials > 0
            ? new(SplitKind.First, trials)
            : throw new SignalFlowException($"The first {trials} trials cannot train. Give a number above 0.");

    /// <summary>Reads <c>trial</c>, <c>consecutive</c>, <c>file</c>, <c>window</c> or <c>first:N</c>.</summary>
    public static Split Parse(string text) =>
        text.Trim().ToLowerInvariant().Split(':') switch
        {
            ["trial"] => Trial,
            ["consecutive"] => Consecutive,
            ["file"] => File,
            ["window"] => Window,
            ["first", var count] when int.TryParse(count, CultureInfo.InvariantCulture, out var trials) => First(
                trials
            ),
            _ => throw new SignalFlowException(
                $"There is no split \"{text}\". Use trial, consecutive, file, window, "
                    + "or first:N with a number of trials."
            ),
        };

    /// <inheritdoc/>
    public override string ToString() =>
        Kind == SplitKind.First ? $"first:{Trials}" : Kind.ToString().ToLowerInvariant();
}
