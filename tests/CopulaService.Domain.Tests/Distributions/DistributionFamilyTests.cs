using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Tests.Distributions;

/// <summary>
/// What every family in the catalogue must do. A new family needs only its reference rows.
/// </summary>
public class DistributionFamilyTests
{
    private const double Tolerance = 1e-9;

    private static readonly IReadOnlyList<CsvRow> Points = ReferenceFiles.Rows("distributions.csv");
    private static readonly IReadOnlyList<CsvRow> Layers = ReferenceFiles.Rows("layers.csv");

    // Ascending, from one end to the other.
    private static readonly Probability[] Levels =
    [
        .. Enumerable.Range(-220, 441).Select(step => StandardNormal.Cdf(step / 10.0)),
    ];

    public static TheoryData<string> Families =>
        [.. DistributionCatalogue.Families.Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Families))]
    public void Cdf_quantile_and_means_match_the_reference(string family) =>
        Assert.All(RowsOf(Points, family), row =>
        {
            var law = Laws.Parse(row.Text("distribution"));
            var level = new Probability(row["folded"]);
            Near.Relative(level.Value, law.Cdf(row["x"]).Value, Tolerance, "cdf");
            Near.Relative(level.Complement, law.Cdf(row["x"]).Complement, Tolerance, "survival");
            Near.Relative(row["x"], law.Quantile(level), Tolerance, "quantile");
            Near.Relative(row["limitedMean"], law.LimitedMean(row["x"]), Tolerance, "limited mean");
            Matches(row["mean"], law.Mean);
            Assert.Equal(law.Mean, law.LimitedMean(double.PositiveInfinity));
        });

    [Theory]
    [MemberData(nameof(Families))]
    public void Thin_remote_and_unlimited_layers_match_the_reference(string family) =>
        Assert.All(RowsOf(Layers, family), row =>
            Matches(
                row["mean"],
                Laws.Parse(row.Text("distribution")).LayerMean(row["attachment"], row["limit"])
            )
        );

    [Theory]
    [MemberData(nameof(Families))]
    public void A_layer_is_the_mean_payout_over_the_quantiles(string family) =>
        Assert.All(Examples(family), law =>
        {
            const int vectors = 2000;
            var attachment = Math.Max(law.Quantile(Probability.Of(0.3)), 0);
            var limit = Math.Max(law.Quantile(Probability.Of(0.995)) - attachment, 0);
            var total = Enumerable
                .Range(0, vectors)
                .Sum(vector =>
                    Clamp(
                            law.Quantile(
                                ProbabilityLanes.Of(
                                    (LaneIndices + (vector * Width + 0.5)) / (vectors * Width)
                                )
                            ) - attachment,
                            0,
                            limit
                        )
                        .Total()
                );

            // The midpoint rule misses a monotone function's mean by at most its range over the
            // number of points.
            Near.Absolute(
                total / (vectors * Width),
                law.LayerMean(attachment, limit),
                limit / (vectors * Width)
            );
        });

    [Theory]
    [MemberData(nameof(Families))]
    public void A_quantile_does_not_depend_on_its_neighbours(string family) =>
        Assert.All(Examples(family), law =>
        {
            var stream = new RandomStream(3);
            for (var trial = 0; trial < 100; trial++)
            {
                var levels = ProbabilityLanes.Allocate(Width);
                Enumerable
                    .Range(0, Width)
                    .Select(_ => Levels[stream.NextIndex(Levels.Length)])
                    .ToArray()
                    .CopyTo(levels.Scalars());
                var together = law.Quantile(levels[0]);
                Assert.All(Enumerable.Range(0, Width), lane =>
                    Assert.Equal(law.Quantile(levels.Scalars()[lane]), together[lane])
                );
            }
        });

    [Theory]
    [MemberData(nameof(Families))]
    public void Quantiles_allocate_nothing(string family)
    {
        var (law, stream) = (Examples(family)[0], new RandomStream(1));
        law.Quantile(stream.NextLanes());
        law.Quantile(Probability.One);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var trial = 0; trial < 100; trial++)
        {
            law.Quantile(stream.NextLanes());
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void Scaling_multiplies_every_amount(string family) =>
        Assert.All(Examples(family), law =>
        {
            const double factor = 3.7;
            var scaled = law.Scaled(factor);
            Assert.Equal((law.Family, law.TailIndex), (scaled.Family, scaled.TailIndex));
            Matches(factor * law.Mean, scaled.Mean);
            Matches(scaled.Mean, scaled.Reloaded().Mean);
            foreach (
                var level in new[] { 0.62, 0.78, 0.999 }.Select(share => Probability.Of(share))
            )
            {
                var x = law.Quantile(level);
                Matches(factor * x, scaled.Quantile(level));
                Matches(law.Cdf(x).Complement, scaled.Cdf(scaled.Quantile(level)).Complement);
                Matches(
                    factor * law.LayerMean(Math.Abs(x) / 2, 70),
                    scaled.LayerMean(factor * Math.Abs(x) / 2, factor * 70)
                );
            }
        });

    [Theory]
    [MemberData(nameof(Families))]
    public void Its_parts_rebuild_it_to_the_bit(string family) =>
        Assert.All(Examples(family), law =>
        {
            var copy = law.Reloaded();
            Assert.Equal(law.Parameters, copy.Parameters);
            Assert.Equal(law.Mean, copy.Mean);
            Assert.Equal(
                Levels.Select(level => law.Quantile(level)),
                Levels.Select(level => copy.Quantile(level))
            );
        });

    [Theory]
    [MemberData(nameof(Families))]
    public void It_stays_sound_at_the_corners_of_its_range(string family) =>
        Assert.All(Examples(family).Concat(Corners(family)), law =>
        {
            var quantiles = Array.ConvertAll(Levels, level => law.Quantile(level));
            Assert.All(quantiles, x => Assert.True(double.IsFinite(x)));
            Assert.All(quantiles.Zip(quantiles.Skip(1)), pair =>
                Assert.True(pair.Second >= pair.First - 1e-14 * Math.Abs(pair.First))
            );
            Assert.Equal(law.TailIndex < 1, double.IsFinite(law.Mean));
            double[] amounts = [0, 1e-200, 1e-20, 1, 1e20, 1e200, double.MaxValue];
            foreach (
                var (attachment, limit) in amounts.SelectMany(attachment =>
                    amounts.Select(limit => (attachment, limit))
                )
            )
            {
                var (layer, most) = (
                    law.LayerMean(attachment, limit),
                    limit * law.Cdf(attachment).Complement
                );
                Assert.True(
                    double.IsFinite(layer) && layer >= 0 && layer <= most * (1 + Tolerance),
                    $"{Name(law)}: {limit} xs {attachment} is {layer}"
                );
            }

            Assert.Equal(
                (0, 0),
                (
                    Math.Round(law.Cdf(double.NegativeInfinity).Value, 15),
                    Math.Round(law.Cdf(double.PositiveInfinity).Complement, 15)
                )
            );
        });

    [Theory]
    [MemberData(nameof(Families))]
    public void A_bad_parameter_is_refused_by_name(string family)
    {
        var law = Examples(family)[0];
        foreach (var (name, bounds, _, _) in DistributionCatalogue.Find(family).Parameters)
        {
            foreach (
                var bad in new[]
                {
                    double.NaN,
                    Math.BitDecrement(bounds.Lower),
                    Math.BitIncrement(bounds.Upper),
                }
            )
            {
                var problem = Assert.Throws<ProblemException>(() =>
                    With(law, new Dictionary<string, double>(law.Parameters) { [name] = bad })
                );
                Assert.Equal(
                    (ProblemKind.Impossible, $"parameters.{name}"),
                    (problem.Kind, problem.Field)
                );
            }
        }

        var extra = Assert.Throws<ProblemException>(() =>
            With(law, new Dictionary<string, double>(law.Parameters) { ["rate"] = 1 })
        );
        Assert.Equal("parameters.rate", extra.Field);
    }

    private static void Matches(double expected, double actual) =>
        Near.Absolute(
            expected,
            actual,
            double.IsFinite(expected) ? Tolerance * Math.Abs(expected) : 0
        );

    private static string Name(Distribution law) =>
        $"{law.Family} {string.Join(' ', law.Parameters.Values)}";

    private static Distribution With(Distribution law, Dictionary<string, double> parameters) =>
        Distribution.Create(law.Family, parameters, law.Values, law.Weights, law.Body);

    private static CsvRow[] RowsOf(IReadOnlyList<CsvRow> table, string family)
    {
        CsvRow[] rows = [.. table.Where(row => row.Text("distribution").Split(' ')[0] == family)];
        Assert.NotEmpty(rows);
        return rows;
    }

    private static Distribution[] Examples(string family) =>
        [
            .. RowsOf(Points, family)
                .Select(row => row.Text("distribution"))
                .Distinct()
                .Select(Laws.Parse),
        ];

    // Every combination of the ends of the parameters' ranges; a body is one that any threshold can
    // cut.
    private static IEnumerable<Distribution> Corners(string name)
    {
        var (family, example) = (DistributionCatalogue.Find(name), Examples(name)[0]);
        return Enumerable
            .Range(0, 1 << family.Parameters.Count)
            .Select(corner =>
                Distribution.Create(
                    name,
                    family
                        .Parameters.Index()
                        .ToDictionary(
                            entry => entry.Item.Name,
                            entry => End(entry.Item.Bounds, (corner >> entry.Index & 1) == 1)
                        ),
                    example.Values,
                    example.Weights,
                    family.TakesBody ? Laws.Parse("gamma 0.01 1") : null
                )
            );
    }

    private static double End(Bounds bounds, bool isUpper) =>
        isUpper
            ? bounds.IncludesUpper
                ? bounds.Upper
                : Math.BitDecrement(bounds.Upper)
            : bounds.IncludesLower
                ? bounds.Lower
                : Math.BitIncrement(bounds.Lower);
}
