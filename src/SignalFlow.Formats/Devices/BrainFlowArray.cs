namespace SignalFlow.Formats;

/// <summary>
/// What BrainFlow's <c>get_board_data</c> gives, saved as it is. Its channels are those of its tables.
/// </summary>
internal static class BrainFlowArray
{
    private const int HeadSamples = 600;

    /// <summary>Leaves any other recording as it is.</summary>
    /// <param name="load">Gives the matrix that the recording reads.</param>
    public static void Apply(Recording recording, Func<StridedArray> load)
    {
        var channels = recording.Channels;
        if (channels.Index().Any(each => each.Item.Name != $"Ch{each.Index + 1}"))
            return;
        var head = new Lazy<double[]>(() => Head(load(), channels.Count));
        double[] Column(int c) => [.. head.Value.Chunk(channels.Count).Select(sample => sample[c])];

        var boards = BrainFlowBoards.Fitting(channels.Count, Column);
        boards.RemoveAll(board => !Progress.Counts(Column(board.Counter)) || board.Misfit(Column) > 0.7);
        if (boards is not [var taken, ..])
            return;
        var shift = taken.Counter == 0 ? 0 : 1;
        for (var c = 0; c < channels.Count; c++)
        {
            var name = c == taken.Counter ? SampleCounter.Name : taken.NameOf(c);
            var kind = taken.KindOf(c);
            var unit = kind == ChannelKind.Eeg ? Units.Microvolts : "";
            channels[c] = new ChannelInfo(name ?? $"Ch{c + shift}") { Kind = kind, Unit = unit };
        }
        // The layout places the electrodes, so their behaviour has no say.
        recording.Oddities = [];
        BrainFlowBoards.WarnOfLookalike(boards, Column, recording.Warnings);
    }

    private static double[] Head(StridedArray matrix, int width)
    {
        var channel = Array.IndexOf(matrix.Shape, width);
        var length = matrix.Shape[1 - channel];
        var reader = new TrialReader(matrix, length, width, matrix.Steps[1 - channel], matrix.Steps[channel]);
        var values = new double[Math.Min(length, HeadSamples) * width];
        return values[..(reader.Read(0, 0, values) * width)];
    }
}
