using System.Globalization;
using CsCheck;
using static SignalFlow.Dsp.Tests.Kernels;

namespace SignalFlow.Dsp.Tests;

public sealed class SpatialTests
{
    private static readonly string[] Cap =
    [
        .. new[] { "F", "FC", "C", "CP", "P" }.SelectMany(row => "531z246".Select(column => row + column)),
        "T7",
        "T8",
    ];

    [Fact]
    public void The_average_reference_subtracts_the_mean_at_every_width() => Assert.All(Widths, width =>
        {
            var input = Noise(5, offset: 10);
            Near.Equal(
                [.. input.Chunk(Channels).SelectMany(row => row.Select(value => value - row.Average()))],
                Into(input.Length, output => new AverageReference(Channels, null, width).Apply(input, output)),
                1e-13
            );
            Near.Equal(
                [.. input.Chunk(Channels).SelectMany(row => row.Select(value => value - (row[2] + row[9]) / 2))],
                Into(input.Length, output => new AverageReference(Channels, [2, 9], width).Apply(input, output)),
                1e-13
            );
        });

    [Fact]
    public void A_sparse_filter_sums_its_terms_at_every_width() => Assert.All(Widths, width =>
        {
            var input = Noise(5, 20);
            var rows = Enumerable
                .Range(0, Channels)
                .Select(r =>
                    Enumerable
                        .Range(0, 1 + r % 4)
                        .Select(k => (Channel: (r + 7 * k) % 20, Weight: k - 0.5 * r))
                        .ToArray()
                )
                .ToList();
            Near.Equal(
                [
                    .. input
                        .Chunk(20)
                        .SelectMany(sample => rows.Select(row => row.Sum(term => term.Weight * sample[term.Channel]))),
                ],
                Into(5 * Channels, output => new SparseSpatialFilter(20, rows, width).Apply(input, output)),
                1e-13
            );
        });

    [Fact]
    public void The_matrix_product_is_the_plain_one() =>
        Gen.Select(Gen.Int[1, 8], Gen.Int[1, 9], Gen.Int[1, 80], Gen.Int[0, 3].Select(w => Widths[w]))
            .Check(200, (rows, inner, columns, width) =>
            {
                var (a, b) = (Noise(inner, rows), Noise(inner, columns, 1));
                Near.Equal(
                    [
                        .. from r in Enumerable.Range(0, rows)
                        from c in Enumerable.Range(0, columns)
                        select Enumerable.Range(0, inner).Sum(k => a[k * rows + r] * b[k * columns + c]),
                    ],
                    Into(rows * columns, result =>
                        MatrixProduct.Multiply(
                            new MatrixView(a, inner, rows, rows).Transposed,
                            new(b, inner, columns, columns),
                            result,
                            columns,
                            width
                        )
                    ),
                    1e-13
                );
            });

    // The sets of McFarland et al. (1997), figure 1.
    [
        Theory,
        InlineData(SurfaceLaplacian.SmallSpacing, "FC3 CP3 C5 C1"),
        InlineData(SurfaceLaplacian.LargeSpacing, "F3 P3 T7 Cz")
    ]
    public void The_neighbours_of_C3_are_the_published_ones(double spacing, string expected) =>
        Assert.Equal(
            expected.Split(' '),
            SurfaceLaplacian
                .Neighbours([.. Cap.Select(TenTen.Find)], Array.IndexOf(Cap, "C3"), spacing)
                .Select(c => Cap[c])
        );

    [Fact]
    public void Weights_go_with_one_over_distance() =>
        Near.Equal(
            [1, -0.75, -0.25],
            [
                .. SurfaceLaplacian
                    .Weights([new(0, 0, 1), new(1, 0, 1), new(0, 3, 1)], 0, [1, 2])
                    .Select(term => term.Weight),
            ],
            1e-15
        );

    [Fact]
    public void Built_in_positions_agree_with_MNE()
    {
        const string Script =
            "import mne; [print(n, *p) for n, "
            + "p in mne.channels.make_standard_montage('easycap-M1').get_positions()['ch_pos'].items()]";
        var lines = Child
            .Run(Needs.Python("mne"), ["-c", Script])
            .Succeeded()
            .Lines.Select(line => line.Split(' '))
            .ToList();
        Assert.True(lines.Count > 70);
        Assert.All(lines, cells =>
        {
            var theirs = cells[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray();
            var degrees = double.RadiansToDegrees(
                (TenTen.Find(cells[0])!.Value - new ScalpPoint(theirs[0], theirs[1], theirs[2]).Unit).Length
            );
            // Caps differ in how they divide the rows; a quarter of the way to the next electrode is close enough to
            // pick neighbours.
            Assert.True(degrees < SurfaceLaplacian.SmallSpacing / 4, $"{cells[0]} is {degrees} degrees off.");
        });
    }
}
