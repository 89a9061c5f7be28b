namespace SignalFlow;

/// <summary>
/// Something that the user can put right: a graph, a setting or an input. The message names the cause and the cure.
/// </summary>
public class SignalFlowException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>
/// Something went wrong while running that the graph and the input are not to blame for, such as a bug in a node or a
/// full disk.
/// </summary>
internal sealed class RunFailedException(string message, Exception? cause = null) : SignalFlowException(message, cause);
