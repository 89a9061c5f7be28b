namespace SignalFlow.Lsl;

/// <summary>
/// A bad config file, query or stream description, or a peer that cannot be used. The message is fit to show to a user.
/// </summary>
public sealed class LslException : Exception
{
    /// <summary>An error with a message that is fit to show to a user.</summary>
    public LslException(string message)
        : base(message) { }

    /// <summary>The same, with the exception that caused it.</summary>
    public LslException(string message, Exception? innerException)
        : base(message, innerException) { }
}
