namespace SignalFlow.Lsl;

/// <summary>
/// A bad config file, query or stream description, or a peer that cannot be used. The message is fit to show to a user.
/// </summary>
public sealed class LslException : Exception
{
    public LslException(string message)
        : base(message) { }

    public LslException(string message, Exception? innerException)
        : base(message, innerException) { }
}
