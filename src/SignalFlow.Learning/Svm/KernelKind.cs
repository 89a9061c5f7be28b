using System.Text.Json.Serialization;

namespace SignalFlow.Learning;

/// <summary>How a support vector machine compares two rows, x and y.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<KernelKind>))]
public enum KernelKind
{
    /// <summary>x·y</summary>
    [JsonStringEnumMemberName("linear")]
    Linear,

    /// <summary>(gamma x·y + offset)^degree</summary>
    [JsonStringEnumMemberName("polynomial")]
    Polynomial,

    /// <summary>exp(-gamma |x - y|²)</summary>
    [JsonStringEnumMemberName("rbf")]
    Rbf,
}
