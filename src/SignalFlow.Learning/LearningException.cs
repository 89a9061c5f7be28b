namespace SignalFlow.Learning;

/// <summary>
/// Data, a setting or an imported model that the user can put right. The message says what to change.
/// </summary>
/// <param name="message">What is wrong, and the cure.</param>
public sealed class LearningException(string message) : Exception(message)
{
    /// <summary>The index of the row at fault, if one is, so that a caller can name its trial.</summary>
    public int? Row { get; init; }

    /// <summary>The index of the feature at fault, if one is, so that a caller can name it.</summary>
    public int? Feature { get; init; }

    internal static void Unless(bool condition, string message)
    {
        if (!condition)
            throw new LearningException(message);
    }

    internal static void UnlessPositive(double value, string setting) =>
        Unless(
            value > 0 && double.IsFinite(value),
            FormattableString.Invariant($"{setting} is {value}. Set it to a number above 0.")
        );
}
