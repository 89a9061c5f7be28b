using SignalFlow.Learning;

namespace SignalFlow.Nodes;

/// <summary>How <see cref="Svm"/> compares two feature vectors, x and y.</summary>
public enum SvmKernel
{
    /// <summary>The Gaussian exp(-gamma |x - y|²).</summary>
    Rbf,

    /// <summary>The dot product x·y.</summary>
    Linear,

    /// <summary>gamma x·y plus a constant, raised to the degree.</summary>
    Polynomial,
}

[Node(
    "svm",
    "A support vector machine, one against one. Standardise its features first.",
    In = StreamKinds.Features,
    Out = StreamKinds.Decisions
)]
public sealed record Svm : ClassifierNode
{
    [Setting("The kernel.")]
    public SvmKernel Kernel { get; init; }

    [Setting("The cost of an example inside the margin.", Above = 0)]
    public double C { get; init; } = 1;

    [Setting("The scale of the RBF and polynomial kernels. 1 / (features x variance) if left out.", Above = 0)]
    public double? Gamma { get; init; }

    [Setting("The degree of the polynomial kernel.", Min = 1, Max = 10)]
    public int Degree { get; init; } = 3;

    [Setting("The constant term of the polynomial kernel, LIBSVM's coef0.")]
    public double Offset { get; init; }

    internal override ITrainer<Classifier> Trainer =>
        new SvmTrainer
        {
            Kernel = Kernel switch
            {
                SvmKernel.Linear => KernelKind.Linear,
                SvmKernel.Polynomial => KernelKind.Polynomial,
                _ => KernelKind.Rbf,
            },
            C = C,
            Gamma = Gamma,
            Degree = Degree,
            Offset = Offset,
        };
}
