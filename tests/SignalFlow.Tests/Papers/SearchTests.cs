using System.Collections.Concurrent;
using SignalFlow.Learning;

namespace SignalFlow.Tests.Papers;

/// <summary>The search engine and the SVM's shortcut, on simulated tables.</summary>
public sealed class SearchTests
{
    [Theory]
    [InlineData(false, null, null)]
    [InlineData(true, null, null)]
    [InlineData(false, 3, null)]
    [InlineData(true, 5, 0.1)]
    public void On_seven_genes_it_finds_what_exhaustive_search_finds(bool adaptive, int? size, double? pressure)
    {
        var genes = new BinaryGenes(7, size);
        for (var seed = 0; seed < 5; seed++)
        {
            var data = Planted(60, 7, 2, seed, 1, 4, 5);
            var folds = Folds(data, 3);
            var all = Enumerable
                .Range(1, 127)
                .Select(bits => genes.Of(Enumerable.Range(0, 7).Where(gene => (bits >> gene & 1) == 1)));
            var search = new GeneticSearch
            {
                Population = 100,
                Generations = 100,
                Crossover = 0.75,
                Mutation = 0.02,
                Adaptive = adaptive,
                Pressure = pressure,
            };
            var found = search.Run(new Judge(genes, (chromosome, _) => Fitness(chromosome)), seed);
            Assert.Equal(
                all.Where(chromosome => size is null || chromosome.Sum() == size).Max(Fitness),
                found.Best!.Fitness
            );

            double Fitness(double[] chromosome) =>
                folds.Accuracy(new NaiveBayesTrainer(), data.Columns(BinaryGenes.Kept(chromosome)), default)
                + 0.1 / chromosome.Sum();
        }
    }

    [Theory]
    [InlineData(false, 0.03)]
    [InlineData(true, 0.3)]
    public void It_recovers_planted_features_among_noise(bool adaptive, double mutation)
    {
        var data = Planted(400, 40, 4, 1, 3, 17, 22, 38);
        var folds = Folds(data, 3);
        var judge = new Judge(new BinaryGenes(40), (chromosome, _) =>
            folds.Accuracy(new NaiveBayesTrainer(), data.Columns(BinaryGenes.Kept(chromosome)), default)
            - 0.015 * chromosome.Sum()
        );
        var found = new GeneticSearch
        {
            Population = 40,
            Generations = 200,
            Stall = 50,
            Adaptive = adaptive,
            Mutation = mutation,
        }.Run(judge, 0);
        Assert.Equal([3, 17, 22, 38], BinaryGenes.Kept(found.Best!.Chromosome));
    }

    [Fact]
    public void No_chromosome_is_scored_twice_and_threads_change_nothing()
    {
        Assert.Equal(Search(1), Search(4));

        static IReadOnlyList<Generation> Search(int threads)
        {
            var (genes, seen) = (new BinaryGenes(20, 6), new ConcurrentBag<double[]>());
            var judge = new Judge(genes, (chromosome, _) =>
            {
                seen.Add(chromosome);
                return BinaryGenes.Kept(chromosome).Sum(gene => Math.Sin(gene));
            }) { Threads = () => threads };
            var history = new GeneticSearch().Run(judge, 3).History;
            Assert.Equal(seen.Count, seen.DistinctBy(genes.Key).Count());
            Assert.All(seen, chromosome => Assert.Equal(6, chromosome.Sum()));
            return history;
        }
    }

    [Fact]
    public void A_search_without_gain_ends_at_its_stall_limit() =>
        Assert.Equal(
            8,
            new GeneticSearch { Stall = 7 }
                .Run(new Judge(new BinaryGenes(9), (_, _) => 1), 0)
                .History.Count
        );

    [Fact]
    public void The_elite_goes_on_unchanged_however_high_the_mutation()
    {
        var genes = new BinaryGenes(30);
        List<Candidate> ranked = [.. Enumerable.Range(0, 6).Select(rank => new Candidate(genes.Of([rank]), -rank))];
        var next = new GeneticSearch
        {
            Population = 5,
            Elite = 2,
            Mutation = 1,
        }.Breed(ranked, genes, new Random(0));
        Assert.Equal(
            [
                [0],
                [1],
            ],
            next.Take(2).Select(BinaryGenes.Kept)
        );
        Assert.Equal([true, true, true], next.Skip(2).Select(child => child.Sum() >= 28));
    }

    [Fact]
    public void Adaptive_chances_fall_from_the_mean_fitness_to_the_best() =>
        Assert.Equal(
            [1, 1, 0.5, 0],
            new[] { 1.0, 2, 3, 4 }.Select(fitness =>
                new GeneticSearch { Adaptive = true }.Restlessness(fitness, mean: 2, best: 4)
            )
        );

    [Fact]
    public void Real_genes_find_the_top_of_a_hill_on_any_scale()
    {
        var genes = new RealGenes([new(1e-3, 1e3, false), new(-5, 5, false), new(1, 9, true)]);
        var judge = new Judge(genes, (chromosome, _) =>
        {
            var x = genes.Values(chromosome);
            return -Math.Abs(Math.Log(x[0] / 0.02)) - Math.Abs(x[1] + 2) - Math.Abs(x[2] - 9);
        });
        var found = genes.Values(
            new GeneticSearch { Generations = 150, Mutation = 0.2 }
                .Run(judge, 0)
                .Best!.Chromosome
        );
        Near.Equal([1, -2, 9], [found[0] / 0.02, found[1], found[2]], 0.005);
    }

    [Fact]
    public void Mrmr_passes_over_a_copy_and_a_constant()
    {
        var data = Planted(400, 4, 2, 0, 0, 1);
        var copied = new Dataset(
            [
                .. Enumerable
                    .Range(0, 400)
                    .SelectMany(row => new[] { data.Row(row)[0], data.Row(row)[0], 7, data.Row(row)[1] }),
            ],
            4,
            data.Labels
        );
        Assert.Equal(
            [0, 3],
            new Mrmr(copied)
                .Choose(
                    [
                        [0],
                        [1],
                        [2],
                        [3],
                    ],
                    2,
                    _ => { },
                    default
                )
                .Order()
        );
    }

    [Fact]
    public void Forward_selection_stops_when_nothing_gains_unless_a_size_is_set()
    {
        double[] worth = [-1, 2, -3, 4];
        Assert.Equal([1, 3], Chosen(null));
        Assert.Equal([0, 1, 3], Chosen(3));

        int[] Chosen(int? size) =>
            BinaryGenes.Kept(
                ForwardSearch
                    .Run(
                        new Judge(new BinaryGenes(4), (genes, _) => BinaryGenes.Kept(genes).Sum(gene => worth[gene])),
                        4,
                        size
                    )
                    .Best!.Chromosome
            );
    }

    [Theory]
    [InlineData(0.3, 0.01)]
    [InlineData(10, 0.1)]
    [InlineData(300, 0.4)]
    public void The_shortcut_for_RBF_machines_scores_as_separate_fits_do(double c, double gamma)
    {
        var data = Planted(240, 6, 4, 2, 0, 1, 2);
        // Class 3 is one trial, so one fold trains without it.
        var folds = new InnerFolds(
            [.. data.Labels],
            [.. Enumerable.Range(0, 240).Select(row => row % 4 == 3 ? 3 : row % 48)],
            5,
            0
        );
        var solver = new SmoSolver { Tolerance = 1e-8 };
        var expected = folds.Accuracy(
            new SvmTrainer
            {
                C = c,
                Gamma = gamma,
                Solver = solver,
            },
            data,
            default
        );
        Assert.InRange(expected, 0.3, 0.75);
        Assert.Equal(expected, new RbfValidator(data, folds, default).Accuracy(c, gamma, solver, default));
        Assert.Equal(
            expected,
            new RbfValidator(data, folds, default, matrixBytes: 0).Accuracy(c, gamma, solver, default)
        );
    }

    private static InnerFolds Folds(Dataset data, int count) =>
        new([.. data.Labels], [.. Enumerable.Range(0, data.RowCount)], count, 0);

    /// <summary>Noise of variance 1, in which each class moves the planted features by 1.2 more.</summary>
    private static Dataset Planted(int rows, int features, int classes, int seed, params int[] planted)
    {
        var random = new Random(seed);
        var values = Enumerable
            .Range(0, rows * features)
            .Select(i =>
                Enumerable.Range(0, 12).Sum(_ => random.NextDouble())
                + (planted.Contains(i % features) ? 1.2 * (i / features % classes) : 0)
            );
        return new([.. values], features, [.. Enumerable.Range(0, rows).Select(row => row % classes)]);
    }
}
