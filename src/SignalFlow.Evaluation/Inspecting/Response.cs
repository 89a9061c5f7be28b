namespace SignalFlow.Evaluation;

/// <summary>What the signal does after the markers with one text, where that is more than chance.</summary>
/// <param name="Channel">The place of the channel on which it is clearest.</param>
internal sealed record Response(string Marker, int Channel)
{
    /// <summary>Where power changes; null for a wave that is locked to the marker.</summary>
    public double? Frequency { get; init; }

    /// <summary>Whether power rises, or the wave's peak is positive.</summary>
    public required bool IsPositive { get; init; }

    /// <summary>Seconds after the marker; null if it is there from the first moment that was seen.</summary>
    public required double? Start { get; init; }

    /// <summary>Seconds after the marker; null if it lasts to the last moment that was seen.</summary>
    public required double? End { get; init; }

    /// <summary>Its size in standard errors.</summary>
    public required double Strength { get; init; }

    /// <summary>On its channel: the average wave, or the change of amplitude in percent.</summary>
    public required IReadOnlyList<(double Time, double Value)> Course { get; init; }

    /// <summary>The same at its peak, for each channel.</summary>
    public required IReadOnlyList<double> Map { get; init; }

    public string Kind => Frequency is null ? "evoked" : "power";
}
