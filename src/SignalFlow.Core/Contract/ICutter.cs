namespace SignalFlow;

/// <summary>A node that cuts a signal into epochs says here how they line up with those of other branches.</summary>
public interface ICutter
{
    /// <summary>Equal for cutters whose n-th epochs belong together, so that their branches can be joined.</summary>
    string Grid { get; }

    /// <summary>
    /// The seconds from a cue, or a step of its grid, to the end of the last epoch that it cuts there. A join waits
    /// that long for it, and a minute more.
    /// </summary>
    double Reach { get; }

    /// <summary>
    /// Whether markers say where it cuts. A live input then looks for a marker stream, and the run remembers enough
    /// signal for a marker that comes late.
    /// </summary>
    bool CutsAtMarkers => true;

    /// <summary>
    /// Where it rounds its step to whole samples, the seconds that this comes to at a rate. Joined cutters that differ
    /// in it would drift apart, so they are bound with <see cref="BindContext.KeepsExactStep"/>.
    /// </summary>
    double? StepAt(double rate) => null;
}
