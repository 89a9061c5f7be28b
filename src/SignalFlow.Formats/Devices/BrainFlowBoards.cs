namespace SignalFlow.Formats;

/// <summary>
/// The columns that BrainFlow writes for each board. Its files have no header, so a board is told by the number of
/// columns and by the pace of the stamps.
/// </summary>
internal static class BrainFlowBoards
{
    private const double MuseStep = 125.0 / 256;

    private static readonly double[] Ant = [500, 512, 1000, 1024, 2000, 2048, 4000, 4096, 8000, 8192, 16000];
    private static readonly double[] Explore = [250, 500, 1000];

    // Of boards that look alike, the first is taken. One without electrodes is a board's second or third preset.
    private static readonly Board[] All =
    [
        new("Callibri EEG or Sync-Uno", 4, [250], 1..2),
        new("Callibri EMG", 4, [1000]) { Emg = [1..2] },
        new("Callibri ECG", 4, [125]) { Ecg = 1..2 },
        new("gForce Dual", 5, [500]) { Emg = [1..3] },
        new("Sync-Trio", 6, [250], 1..3) { Ecg = 3..4 },
        new("Muse, EmotiBit or Explore sensors", 6, [1, 25, 64]),
        new("Muse 2016", 7, [256], 1..5) { Step = MuseStep },
        new("Enophone", 7, [250], 1..5),
        new("Muse 2 or S", 8, [256], 1..5) { Step = MuseStep },
        new("BrainBit BLED or Explore 4", 8, Explore, 1..5),
        new("EmotiBit sensors", 8, [15]) { Time = 4, Marker = 5 },
        new("Muse motion", 9, [52]),
        new("PiEEG, Sync-Neo or OB5000", 11, [250], 1..9),
        new("Sync-Octo", 11, [250], 1..8) { Ecg = 8..9 },
        new("Muse Athena", 11, [256], 1..5),
        new("gForce Pro", 11, [500]) { Emg = [1..9] },
        new("BrainBit", 12, [250], 1..5) { Battery = 9, Idle = 5..9 },
        new("Crown", 12, [256], 1..9),
        new("Notion or Explore 8", 12, Explore, 1..9),
        new("EmotiBit or Explore motion", 12, [20, 25]),
        new("Knight", 13, [125], 1..9),
        new("BioListener", 13, [500], 1..9),
        new("BioListener motion", 13, [50]),
        new("ANT Neuro EE-411 or 430", 14, Ant, 1..9),
        new("ANT Neuro EE-410", 14, [2000]) { Emg = [1..9] },
        new("Ganglion", 15, [200], 1..5) { IsOpenBci = true },
        new("BrainAlive", 17, [250], 1..9) { Time = 16, Marker = 15 },
        new("AAVAA", 17, [50], 1..9),
        new("Unicorn", 19, [250], 0..8) { Counter = 15 },
        new("Shimmer3", 20, [512]) { Ecg = 10..14 },
        new("Galea, Athena or synthetic sensors", 20, [50, 64, 250]),
        new("ANT Neuro EE-213 or 221", 22, Ant, 1..17),
        new("Knight IMU", 22, [125], 1..9),
        new("Cyton", 24, [250, 1000], 1..9) { IsOpenBci = true },
        new("Ganglion WiFi", 25, [1600], 1..5) { IsOpenBci = true },
        new("NTL WiFi", 25, [250], 1..9),
        new("OB3000", 27, [500], 1..24) { Ecg = 24..25 },
        new("Galea", 29, [250], 9..25) { Emg = [1..5, 7..9], Eog = 5..7 },
        new("Cyton Daisy or synthetic", 32, [125, 250, 1000], 1..17) { IsOpenBci = true },
        new("ANT Neuro EE-511", 34, Ant, 1..25) { Emg = [25..29] },
        new("FreeEEG32 or IronBCI", 35, [512], 1..33),
        new("Explore+ 32", 36, Explore, 1..33),
        new("ANT Neuro EE-212 or 222", 38, Ant, 1..33),
        new("ANT Neuro EE-214 or 223", 62, Ant, 1..33) { Emg = [33..57] },
        new("ANT Neuro EE-211 or 224", 70, Ant, 1..65),
        new("ANT Neuro EE-215 or 225", 94, Ant, 1..65) { Emg = [65..89] },
        new("FreeEEG128", 131, [256], 1..129),
    ];

    /// <summary>The boards that could have written these first rows, the likeliest first.</summary>
    /// <param name="column">Gives the first values of a column.</param>
    public static List<Board> Fitting(int width, Func<int, double[]> column)
    {
        var boards = All.Where(board => board.Width == width && board.Fits(column)).ToList();
        if (boards.Find(board => board.HasItsSteps(column)) is { } certain)
            return [certain];
        return [.. boards.OrderBy(board => board.Misfit(column))];
    }

    public static void WarnOfLookalike(List<Board> boards, Func<int, double[]> column, WarningLog warnings)
    {
        if (boards is not [var taken, _, ..])
            return;
        var doubt = 3 * taken.Misfit(column) + 1e-3;
        if (boards.Find(board => !board.Eeg.Equals(taken.Eeg) && board.Misfit(column) < doubt) is { } other)
            warnings.Add(
                $"BrainFlow's files do not name their board. This one was read as from {taken.Name}, but could be "
                    + $"from {other.Name}. If so, choose the electrodes with \"keep\" or a select node."
            );
    }

    /// <param name="Eeg">Columns from 0, without the end.</param>
    internal sealed record Board(string Name, int Width, double[] Rates, Range Eeg = default)
    {
        public Range[] Emg { get; init; } = [];

        public Range Eog { get; init; }

        public Range Ecg { get; init; }

        public int Counter { get; init; }

        public int Time { get; init; } = Width - 2;

        public int Marker { get; init; } = Width - 1;

        public bool IsOpenBci { get; init; }

        /// <summary>A column of percentages, where that tells the board from others.</summary>
        public int? Battery { get; init; }

        /// <summary>Columns that stand still while EEG is recorded, where that tells the board from others.</summary>
        public Range Idle { get; init; }

        /// <summary>The microvolts of one step of its converter, where that tells the board from others.</summary>
        public double? Step { get; init; }

        public ChannelKind KindOf(int column) =>
            column switch
            {
                _ when Holds(Eeg, column) => ChannelKind.Eeg,
                _ when Holds(Eog, column) => ChannelKind.Eog,
                _ when Holds(Ecg, column) => ChannelKind.Ecg,
                _ when Emg.Any(range => Holds(range, column)) => ChannelKind.Emg,
                _ when column == Time => ChannelKind.Time,
                _ when column == Marker => ChannelKind.Trigger,
                _ => ChannelKind.Other,
            };

        /// <summary>Null for an electrode, which goes by its number.</summary>
        public string? NameOf(int column) =>
            KindOf(column) switch
            {
                ChannelKind.Eeg => null,
                ChannelKind.Time => "Timestamp",
                ChannelKind.Trigger => "Marker",
                ChannelKind.Other when column == 0 => SampleCounter.Name,
                ChannelKind.Other => $"Aux{Enumerable.Range(1, column).Count(c => KindOf(c) == ChannelKind.Other)}",
                var kind => $"{kind.ToString().ToUpperInvariant()}{column}",
            };

        public bool Fits(Func<int, double[]> column) =>
            Progress.IsUnixTime(column(Time), perSecond: 1)
            && (Battery is not { } battery || column(battery).All(percent => percent is > 0 and <= 100))
            && Enumerable.Range(0, Width).All(c => !Holds(Idle, c) || column(c).Distinct().Count() == 1);

        public bool HasItsSteps(Func<int, double[]> column) =>
            Step is { } step
            && column(Eeg.Start.Value).Distinct().Count() > 8
            && column(Eeg.Start.Value).All(value => Math.Abs(Math.IEEERemainder(value, step)) < 1e-4);

        /// <summary>By what share the pace of the stamps is off the nearest of its rates.</summary>
        public double Misfit(Func<int, double[]> column)
        {
            List<double> stamps = [.. column(Time).Where(double.IsFinite)];
            if (stamps.Count < 2 || stamps[^1] <= stamps[0])
                return 0;
            // The typical step sees through gaps, and the mean step through long bursts.
            double[] steps = [TextClock.Step(stamps), (stamps[^1] - stamps[0]) / (stamps.Count - 1)];
            return Rates.Min(rate => steps.Min(step => Math.Abs(Math.Log(rate * step))));
        }

        private static bool Holds(Range range, int column) => column >= range.Start.Value && column < range.End.Value;
    }
}
