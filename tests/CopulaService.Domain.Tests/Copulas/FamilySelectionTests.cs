using CopulaService.Domain.Copulas;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Tests.Copulas;

/// <summary>
/// On a large sample, candidates that cannot win are given up early. That must not change the
/// winner.
/// </summary>
public class FamilySelectionTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Pruning_chooses_the_same_copula_as_fitting_every_candidate_in_full(int seed)
    {
        // Half the truths are nearly independent, where the families are hardest to tell apart.
        var random = new Random(seed);
        var family = CopulaCatalogue.Defaults[1 + seed % (CopulaCatalogue.Defaults.Count - 1)];
        var tau = (random.Next(2) == 0 ? 0.04 : 0.6) * random.NextDouble();
        var truth = VineOf(
            "ab",
            Edge("ab", new(family, family.StartingPoint(tau), 90 * random.Next(4)))
        );
        var zeros = seed / 6 % 2 * 0.8;

        // Pruning starts at 4,096 cells, and the rows that are zero in both columns are one cell.
        var rows = zeros > 0 ? 22_000 : 15_000;
        var columns = Array.ConvertAll(Uniforms(truth, rows, seed), column =>
            Array.ConvertAll(column, u => u < zeros ? 0 : u)
        );
        var data = Observations.Rank(
            truth.Perils,
            columns,
            seed < 12 ? null : Array.ConvertAll(columns[0], _ => 0.1 + random.NextDouble()),
            Work.Default
        );
        var sample = new PairSample(data.Columns[0], data.Columns[1], data.Weights);
        Assert.InRange(sample.CellCount, 4096, 15_000);

        var roughTau = new NormalScores(data.Columns[0], data.Weights)
            .With(new(data.Columns[1], data.Weights))
            .RoughTau;
        var selection = new FamilySelection(
            sample,
            data.Weights,
            seed % 5 == 0 ? Criterion.Aic : Criterion.Bic,
            roughTau
        );
        var choice =
            seed % 8 == 0
                ? new([.. CopulaCatalogue.All.Select(entry => entry.Name)], [0, 180])
                : new FamilyChoice();
        Candidate[] candidates = [.. choice.Candidates];
        var (pruned, thorough) = (
            selection.Choose(candidates, new(3))!,
            selection.Best(selection.FitEach(sample, candidates, Work.Default))!
        );

        Assert.Equal(
            (thorough.Copula.Family, thorough.Copula.Rotation),
            (pruned.Copula.Family, pruned.Copula.Rotation)
        );
        Near.Absolute(thorough.LogLikelihood, pruned.LogLikelihood, 1e-3);
        Assert.Equal(pruned.LogLikelihood, selection.Choose(candidates, new(1))!.LogLikelihood);
    }

    // BB8 holds Joe, so it can do no worse. On a thinned sample its estimate can lie far along a
    // flat ridge, where no gain is in sight.
    [Theory]
    [InlineData(45)]
    [InlineData(82)]
    [InlineData(86)]
    [InlineData(88)]
    [InlineData(137)]
    [InlineData(141)]
    public void A_family_with_a_ridge_is_not_given_up_on_it(int seed)
    {
        const double Theta = 1.05;
        var columns = Uniforms(VineOf("ab", Edge("ab", Copula("joe", Theta))), 4200, seed);
        var joe = Survivals(columns[0])
            .Zip(Survivals(columns[1]), (u, v) =>
            {
                var sum = Math.Pow(u, Theta) + Math.Pow(v, Theta) - Math.Pow(u * v, Theta);
                return (1 / Theta - 2) * Math.Log(sum)
                    + (Theta - 1) * Math.Log(u * v)
                    + Math.Log(Theta - 1 + sum);
            })
            .Sum();

        var fit = Fit(columns, new(["gaussian", "bb8"], [0]));

        // AIC charges 1 for each parameter.
        Assert.InRange(fit.Score.LogLikelihood - fit.Vine.ParameterCount, joe - 2, double.MaxValue);
    }

    // A parabola through three of its points puts this peak, 3 at x = 0.001, far too low.
    [Theory]
    [InlineData(2.9, 3)]
    [InlineData(1000, null)]
    public void A_search_is_given_up_only_below_a_floor_that_it_cannot_reach(
        double floor,
        int? reached
    )
    {
        var evaluations = 0;
        var (_, value) = LineMaximiser.Maximise(Skewed, 0, 1, 0.02, new(floor));
        Assert.True(
            reached is null ? evaluations <= 4 : Math.Abs(value - 3) < 1e-4,
            $"{value} after {evaluations} evaluations"
        );

        double Skewed(double x)
        {
            evaluations++;
            return 6 * Math.Sqrt(1000 * x) - 3000 * x;
        }
    }

    private static FittedVine Fit(double[][] columns, FamilyChoice choice) =>
        new VineFitter(
            Observations.Rank(["a", "b"], columns, null, Work.Default),
            new(choice, 1, Criterion.Aic),
            Work.Default
        ).Fit();

    // One less each value's rank over n + 1.
    private static double[] Survivals(double[] column)
    {
        double[] sorted = [.. column.Order()];
        return Array.ConvertAll(column, value =>
            (column.Length - Array.BinarySearch(sorted, value)) / (column.Length + 1.0)
        );
    }
}
