using System.Collections.Immutable;
using System.Numerics.Tensors;
using System.Text.Json.Serialization;

namespace SignalFlow.Learning;

// The public properties of a subclass are its stored format, read back through its constructor, so they must never be
// renamed. Whatever is not to be stored is internal or ignored.

/// <summary>
/// A fitted model, as <see cref="Classifiers"/> makes them. It is immutable, so threads can share it.
/// </summary>
public abstract class Classifier
{
    internal const int LargestClass = ushort.MaxValue;

    /// <summary>
    /// What <see cref="Predict(ReadOnlySpan{double}, Span{double})"/> gives for features that cannot be scored.
    /// </summary>
    public const int NoClass = -1;

    private protected Classifier(ImmutableArray<int> classes, int featureCount)
    {
        Stored.Require(!classes.IsDefault && classes.Length > 1, "it needs at least two classes");
        Stored.Require(
            !classes.AsSpan().ContainsAnyExceptInRange(0, LargestClass) && classes.Distinct().Count() == classes.Length,
            "a class index is repeated or out of range"
        );
        Stored.Require(featureCount > 0, "it needs at least one feature");
        KnownClasses = classes;
        FeatureCount = featureCount;
        ClassCount = classes.Max() + 1;
    }

    /// <summary>The values in each row.</summary>
    [JsonIgnore]
    public int FeatureCount { get; }

    /// <summary>The least length of a score buffer: one more than the highest class seen in training.</summary>
    [JsonIgnore]
    public int ClassCount { get; }

    /// <summary>The classes seen in training, in the order of the model's own arrays.</summary>
    internal ImmutableArray<int> KnownClasses { get; }

    /// <summary>
    /// What the user should know about the fit that made this model, such as a stop at its iteration limit.
    /// </summary>
    [JsonIgnore]
    public string? Warning { get; internal init; }

    /// <summary>
    /// Gives each class a score from 0 to 1 (0 if it was not seen in training) and returns the first class with the
    /// highest. Features that are not finite, or that overflow, give <see cref="NoClass"/> and NaN scores. It allocates
    /// nothing once warm.
    /// </summary>
    /// <param name="features"><see cref="FeatureCount"/> values.</param>
    /// <param name="scores">Room for at least <see cref="ClassCount"/> values, by class.</param>
    /// <exception cref="ArgumentException">A length is wrong.</exception>
    public int Predict(ReadOnlySpan<double> features, Span<double> scores)
    {
        if (features.Length != FeatureCount)
            throw new ArgumentException(
                $"The model takes {FeatureCount} features, not {features.Length}.",
                nameof(features)
            );
        ArgumentOutOfRangeException.ThrowIfLessThan(scores.Length, ClassCount, nameof(scores));
        if (TensorPrimitives.IsFiniteAll(features))
        {
            using var known = new Scratch<double>(KnownClasses.Length);
            Score(features, known.Span);
            if (TensorPrimitives.IsFiniteAll<double>(known.Span))
            {
                scores.Clear();
                for (var i = 0; i < KnownClasses.Length; i++)
                    scores[KnownClasses[i]] = known.Span[i];
                return Scores.FirstHighest(scores);
            }
        }
        scores.Fill(double.NaN);
        return NoClass;
    }

    /// <summary>The first class with the highest score, or <see cref="NoClass"/>.</summary>
    /// <param name="features"><see cref="FeatureCount"/> values.</param>
    /// <exception cref="ArgumentException">The length is wrong.</exception>
    public int Predict(ReadOnlySpan<double> features)
    {
        using var scores = new Scratch<double>(ClassCount);
        return Predict(features, scores.Span);
    }

    /// <summary>
    /// Writes a score for each of <see cref="KnownClasses"/>, at least one of them above 0. The features are not
    /// checked.
    /// </summary>
    internal abstract void Score(ReadOnlySpan<double> features, Span<double> scores);
}
