namespace SignalFlow.Learning;

internal static class Hits
{
    /// <summary>Whether a model that was fitted to the data gets each of its rows right.</summary>
    public static bool[] Of(Classifier model, Dataset data)
    {
        var (hits, scores) = (new bool[data.RowCount], new double[data.Classes.Length]);
        for (var row = 0; row < hits.Length; row++)
        {
            model.Score(data.Row(row), scores);
            hits[row] = Scores.FirstHighest(scores) == data.Targets[row];
        }
        return hits;
    }
}
