namespace SignalFlow;

internal static class NodeCalls
{
    /// <summary>
    /// Calls a node's own code. Whatever it throws becomes an error of that node, so that the others are still checked.
    /// </summary>
    public static void Guard(CheckContext context, Action call)
    {
        try
        {
            call();
        }
        catch (GraphException e)
        {
            context.Errors.AddRange(e.Errors.Except(context.Errors).ToList());
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            // After an error, a node that carries on may trip over its own bad settings; that is no news.
            if (context.Errors.Count == 0)
                context.Error(
                    null,
                    e is SignalFlowException ? e.Message : $"Its code failed with {e.GetType().Name}: {e.Message}"
                );
        }
    }
}
