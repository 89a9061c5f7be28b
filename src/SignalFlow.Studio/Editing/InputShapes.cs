using System.Text.Json;
using SignalFlow.Live;

namespace SignalFlow.Studio;

/// <summary>
/// Remembers the rate and channels of the last few inputs, so that a keystroke neither reads a recording again nor
/// waits for a stream.
/// </summary>
internal sealed class InputShapes(Workspace workspace) : IDisposable
{
    private const int Capacity = 4;
    private const double StreamSeconds = 3;
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(10);

    private readonly OrderedDictionary<string, Lookup> known = [];
    private readonly Lock gate = new();

    /// <summary>Null while it is still being opened.</summary>
    /// <exception cref="SignalFlowException">It cannot be opened.</exception>
    public IReadOnlyDictionary<string, SignalInfo>? Find(GraphInput input)
    {
        var isFile = input.Files.Count() == input.Inputs.Count();
        var key =
            JsonSerializer.Serialize(input.Sources)
            + string.Join(' ', input.Files.Select(file => File.GetLastWriteTimeUtc(file).Ticks));
        Lookup? lookup;
        lock (gate)
        {
            // A stream may have come, gone or changed since. The answer in hand is given once first, however long it
            // took.
            if (
                known.TryGetValue(key, out lookup)
                && (!isFile || lookup.Shape.IsFaulted)
                && DateTime.UtcNow - lookup.Answered > Retry
            )
                known.Remove(key);
            if (!known.TryGetValue(key, out lookup))
                known[key] = lookup = Begin(input);
            if (known.Count > Capacity)
            {
                known.GetAt(0).Value.Abandon.Cancel();
                known.RemoveAt(0);
            }
        }
        if (
            Task.WaitAny([lookup.Shape], Patience) < 0
            || lookup.Shape.Exception?.InnerException is OperationCanceledException
        )
            return null;
        lookup.Answered ??= DateTime.UtcNow;
        return lookup.Shape.GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        lock (gate)
        {
            foreach (var lookup in known.Values)
                lookup.Abandon.Cancel();
        }
    }

    private Lookup Begin(GraphInput input)
    {
        var abandon = new CancellationTokenSource();
        return new Lookup(
            Task.Factory.StartNew(
                () =>
                {
                    using var source = workspace.Open(
                        input,
                        new InputOptions { Cancellation = abandon.Token, Patience = StreamSeconds }
                    );
                    return source.Infos;
                },
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            ),
            abandon
        );
    }

    private sealed record Lookup(Task<IReadOnlyDictionary<string, SignalInfo>> Shape, CancellationTokenSource Abandon)
    {
        public DateTime? Answered { get; set; }
    }
}
