namespace SignalFlow.Learning;

/// <summary>
/// Fits classifiers. A fit is deterministic and runs on the calling thread. Data or a setting that allows no fit, such
/// as rows of one class only, throws a <see cref="LearningException"/> that says what to change.
/// </summary>
public static class Classifiers
{
    /// <summary>Linear discriminant analysis, as scikit-learn's with the "lsqr" solver.</summary>
    /// <param name="data">The training rows.</param>
    /// <param name="shrinkage">From 0 (none) to 1. If null, Ledoit and Wolf's estimate.</param>
    /// <param name="cancellation">Abandons the fit.</param>
    public static Classifier FitLda(Dataset data, double? shrinkage = null, CancellationToken cancellation = default) =>
        Fit(new LdaTrainer { Shrinkage = shrinkage }, data, cancellation);

    /// <summary>Multinomial logistic regression with a penalty on the squared weights.</summary>
    /// <param name="data">The training rows.</param>
    /// <param name="c">The inverse of the penalty, as scikit-learn's C.</param>
    /// <param name="cancellation">Abandons the fit.</param>
    public static Classifier FitLogistic(Dataset data, double c = 1, CancellationToken cancellation = default) =>
        Fit(new LogisticTrainer { C = c }, data, cancellation);

    /// <summary>Gaussian naive Bayes.</summary>
    /// <param name="data">The training rows.</param>
    /// <param name="cancellation">Abandons the fit.</param>
    public static Classifier FitNaiveBayes(Dataset data, CancellationToken cancellation = default) =>
        Fit(new NaiveBayesTrainer(), data, cancellation);

    /// <summary>The nearest training rows by Euclidean distance; a class scores its share of them.</summary>
    /// <param name="data">The training rows.</param>
    /// <param name="neighbours">How many rows vote.</param>
    /// <param name="cancellation">Abandons the fit.</param>
    public static Classifier FitKnn(Dataset data, int neighbours = 5, CancellationToken cancellation = default) =>
        Fit(new KnnTrainer { Neighbours = neighbours }, data, cancellation);

    /// <summary>A probabilistic neural network: a Gaussian window on every training row.</summary>
    /// <param name="data">The training rows.</param>
    /// <param name="smoothing">The standard deviation of the window, in the units of the features.</param>
    /// <param name="cancellation">Abandons the fit.</param>
    public static Classifier FitPnn(Dataset data, double smoothing = 1, CancellationToken cancellation = default) =>
        Fit(new PnnTrainer { Smoothing = smoothing }, data, cancellation);

    /// <summary>A soft-margin support vector machine, one class against one, as LIBSVM's.</summary>
    /// <param name="data">The training rows.</param>
    /// <param name="kernel">How rows are compared.</param>
    /// <param name="c">The cost of a row inside the margin.</param>
    /// <param name="gamma">The kernel's scale. If null, 1 / (features × variance of all values).</param>
    /// <param name="degree">The power of the polynomial kernel.</param>
    /// <param name="offset">The constant term of the polynomial kernel.</param>
    /// <param name="cancellation">Abandons the fit.</param>
    public static Classifier FitSvm(
        Dataset data,
        KernelKind kernel = KernelKind.Rbf,
        double c = 1,
        double? gamma = null,
        int degree = 3,
        double offset = 0,
        CancellationToken cancellation = default
    )
    {
        if (!Enum.IsDefined(kernel))
            throw new ArgumentOutOfRangeException(nameof(kernel), kernel, "There is no such kernel.");
        var trainer = new SvmTrainer
        {
            Kernel = kernel,
            C = c,
            Gamma = gamma,
            Degree = degree,
            Offset = offset,
        };
        return Fit(trainer, data, cancellation);
    }

    /// <summary>A classification tree (CART), grown by Gini impurity.</summary>
    /// <param name="data">The training rows.</param>
    /// <param name="depth">The most splits from the root to a leaf; no limit if null.</param>
    /// <param name="minLeaf">The fewest rows in a leaf.</param>
    /// <param name="cancellation">Abandons the fit.</param>
    public static Classifier FitTree(
        Dataset data,
        int? depth = null,
        int minLeaf = 1,
        CancellationToken cancellation = default
    ) => Fit(new TreeTrainer { MaxDepth = depth, MinLeafRows = minLeaf }, data, cancellation);

    /// <summary>AdaBoost (SAMME) on trees.</summary>
    /// <param name="data">The training rows.</param>
    /// <param name="rounds">The most trees.</param>
    /// <param name="learningRate">Scales each tree's vote; from 1e-6 to 10.</param>
    /// <param name="depth">The depth of each tree.</param>
    /// <param name="cancellation">Abandons the fit.</param>
    public static Classifier FitAdaBoost(
        Dataset data,
        int rounds = 50,
        double learningRate = 1,
        int depth = 3,
        CancellationToken cancellation = default
    )
    {
        var trainer = new AdaBoostTreeTrainer
        {
            Rounds = rounds,
            LearningRate = learningRate,
            Tree = new TreeTrainer { MaxDepth = depth },
        };
        return Fit(trainer, data, cancellation);
    }

    /// <summary>TotalBoost on trees, whose vote maximises the smallest margin.</summary>
    /// <param name="data">The training rows.</param>
    /// <param name="rounds">The most trees.</param>
    /// <param name="precision">How close to the best margin is close enough; from 1e-5 to below 1.</param>
    /// <param name="depth">The depth of each tree. If null, two more than it takes to give each class a leaf.</param>
    /// <param name="cancellation">Abandons the fit.</param>
    public static Classifier FitTotalBoost(
        Dataset data,
        int rounds = 100,
        double precision = 0.01,
        int? depth = null,
        CancellationToken cancellation = default
    )
    {
        var trainer = new TotalBoostTrainer
        {
            Rounds = rounds,
            Precision = precision,
            Tree = depth is null ? null : new TreeTrainer { MaxDepth = depth },
        };
        return Fit(trainer, data, cancellation);
    }

    private static Classifier Fit(ITrainer<Classifier> trainer, Dataset data, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(data);
        return trainer.Fit(data, cancellation);
    }
}
