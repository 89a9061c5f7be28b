namespace SignalFlow.Formats;

/// <summary>The second header of EDF and GDF: 256 bytes for each signal, stored one field at a time.</summary>
internal sealed class SignalTable(byte[] bytes)
{
    public int Count => bytes.Length / 256;

    /// <param name="field">Where the field would start if there were one signal.</param>
    public Span<byte> Field(int signal, int field, int size) => bytes.AsSpan(field * Count + signal * size, size);

    public string Text(int signal, int field, int size) => Decoding.Field(Field(signal, field, size));

    public double Binary(int signal, int field, NumberType type) =>
        Numbers.Read(type, Field(signal, field, type.Size()));
}
