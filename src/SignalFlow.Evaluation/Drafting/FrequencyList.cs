namespace SignalFlow.Evaluation.Drafting;

/// <summary>Reads flicker frequencies as a user types them, with commas or spaces between.</summary>
internal static class FrequencyList
{
    /// <exception cref="SignalFlowException">A word is no frequency.</exception>
    public static double[] Parse(string text) =>
        Array.ConvertAll(text.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries), ParseOne);

    private static double ParseOne(string word) =>
        LabelOrder.Frequency(word)
        ?? throw new SignalFlowException($"\"{word}\" is no frequency. Write them as in 8.57,10,12.");
}
