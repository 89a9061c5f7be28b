namespace SignalFlow.Live;

/// <summary>The options of <c>sim:ssvep</c>.</summary>
internal sealed record SimulatorSettings
{
    public const double LeadSeconds = 2;
    public const double FlickerSeconds = 5;
    public const double PauseSeconds = 1;

    private static readonly string[] Names = ["seed", "trials", "frequencies", "rate", "channels", "strength", "mains"];

    public int Seed { get; init; } = 1;

    public IReadOnlyList<double> Frequencies { get; init; } = [8.57, 10, 12, 15];

    public double Rate { get; init; } = 256;

    public int Channels { get; init; } = 8;

    /// <summary>The size of the response, relative to an ordinary subject's.</summary>
    public double Strength { get; init; } = 1;

    public double Mains { get; init; } = 50;

    public int Trials { get; init; } = 40;

    /// <param name="duration">Unless the trials are given, there are enough of them for this long.</param>
    public static SimulatorSettings Parse(StreamAddress address, double? duration)
    {
        var parts = address.Parts.ToList();
        if (parts is not [(var kind, null), ..] || !kind.Equals("ssvep", StringComparison.OrdinalIgnoreCase))
            throw new SignalFlowException(
                $"There is no simulator \"sim:{address.Rest}\". "
                    + "Use sim:ssvep, with any options after commas, as in sim:ssvep,seed=2."
            );
        var settings = duration is { } seconds
            ? new SimulatorSettings { Trials = (int)Math.Min(seconds / (FlickerSeconds + PauseSeconds) + 1, 1e6) }
            : new();
        foreach (var (name, value) in parts.Skip(1))
        {
            settings = name.ToLowerInvariant() switch
            {
                "seed" => settings with { Seed = Whole(name, value, 0, int.MaxValue) },
                "trials" => settings with { Trials = Whole(name, value, 1, 1_000_000) },
                "channels" => settings with { Channels = Whole(name, value, 1, 1024) },
                "rate" => settings with { Rate = Number(name, value, 50, 50_000) },
                "strength" => settings with { Strength = Number(name, value, 0, 100) },
                "mains" => settings with { Mains = Number(name, value, 0, 1000) },
                "frequencies" => settings with
                {
                    Frequencies = [.. (value ?? "").Split('/').Select(each => Number(name, each, 1, 1000)).Distinct()],
                },
                _ => throw new SignalFlowException(
                    $"sim:ssvep has no option \"{name}\". "
                        + (
                            LabelOrder.Number(name) is null
                                ? Phrase.Suggest(name, Names, "Its options are")
                                : "Separate frequencies with /, as in frequencies=8/10/12."
                        )
                ),
            };
        }
        return settings.Frequencies.Max() < settings.Rate / 2
            ? settings
            : throw new SignalFlowException(
                $"sim:ssvep cannot show {Phrase.Number(settings.Frequencies.Max())} "
                    + $"Hz at a rate of {Phrase.Number(settings.Rate)} Hz. Raise the rate."
            );
    }

    private static double Number(string name, string? text, double min, double max) =>
        LabelOrder.Number(text) is { } value && value >= min && value <= max
            ? value
            : throw new SignalFlowException(
                $"sim:ssvep cannot use {name}={text}. Give a number from {Phrase.Number(min)} to {Phrase.Number(max)}."
            );

    private static int Whole(string name, string? text, int min, int max) =>
        Number(name, text, min, max) is var value && double.IsInteger(value)
            ? (int)value
            : throw new SignalFlowException($"sim:ssvep cannot use {name}={text}. Give a whole number.");
}
