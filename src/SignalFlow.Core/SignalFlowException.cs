namespace SignalFlow;

/// <summary>Something that the user can put right: a graph, a setting or an input. The message names the cause and the cure.</summary>
public class SignalFlowException(string message, Exception? cause = null) : Exception(message, cause);
