namespace SignalFlow;

/// <summary>A kind of input that is not a file, such as a headset. <c>--input NAME:...</c> opens it.</summary>
public abstract class InputScheme
{
    /// <summary>What stands before the colon: two or more letters.</summary>
    public abstract string Name { get; }

    /// <summary>Finds the input and describes it. It may be opened only to check a graph, and never be read.</summary>
    /// <exception cref="SignalFlowException">The address is wrong, or the input cannot be had.</exception>
    public abstract SignalSource Open(StreamAddress address, InputOptions options);
}
