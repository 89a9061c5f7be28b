namespace SignalFlow.Formats;

/// <summary>Writes a signal to a recording file. Disposing it without <see cref="Commit"/> leaves no file.</summary>
internal interface ISignalWriter : IDisposable
{
    void Write(in SignalBlock block);

    void Commit();
}
