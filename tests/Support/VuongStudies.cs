using CopulaService.Domain.Copulas;
using CopulaService.Domain.Copulas.Fitting;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace CopulaService.Tests;

/// <summary>How a planted book of the perils a, b and c is recorded and read.</summary>
/// <param name="ClaimRate">The share of rows in which each peril claims.</param>
/// <param name="HasExposure">Whether rows have weights, whose standard deviation is 0.8.</param>
/// <param name="HasPredictions">Whether each row has its own claim rate, which is known.</param>
internal sealed record StudyBook(
    int Rows,
    double ClaimRate,
    bool HasExposure = false,
    bool HasPredictions = false
)
{
    public const double Rho = 0.6;

    public LossBook Draw(int seed)
    {
        var random = new MersenneTwister(seed);
        var rates = HasPredictions
            ? Column(_ => 1 - Math.Pow(1 - ClaimRate, 0.5 + random.NextDouble()))
            : null;
        return new(
            ["a", "b", "c"],
            Losses(random, Rho, rates),
            HasExposure ? Column(_ => Gamma.Sample(random, 1.5, 1.5)) : null,
            HasPredictions ? [new(rates), new(rates), new(rates)] : null
        );
    }

    /// <summary>
    /// Three columns with a Gaussian copula, in which every pair has the same correlation. They are
    /// drawn with Math.NET alone.
    /// </summary>
    public double[][] Losses(MersenneTwister random, double rho = Rho, double[]? rates = null)
    {
        var common = Column(_ => Normal.Sample(random, 0, Math.Sqrt(rho)));
        return [Column(Loss), Column(Loss), Column(Loss)];

        double Loss(int row)
        {
            var score = common[row] + Normal.Sample(random, 0, Math.Sqrt(1 - rho));
            return Math.Max(Math.Log((rates?[row] ?? ClaimRate) / Normal.CDF(0, 1, -score)), 0);
        }
    }

    public override string ToString() =>
        $"{Rows} rows, {ClaimRate:P0} claim"
        + (HasExposure ? ", exposure" : "")
        + (HasPredictions ? ", predictions" : "");

    private double[] Column(Func<int, double> cell) => [.. Enumerable.Range(0, Rows).Select(cell)];
}

/// <summary>What Vuong's test said of one planted book.</summary>
/// <param name="EquallyWrong">Between two vines that are equally far from the truth.</param>
/// <param name="WrongToTrue">From the first of those to the true law of its perils.</param>
internal sealed record VuongTrial(VuongTest EquallyWrong, VuongTest WrongToTrue);

/// <summary>Vuong's test on many planted books.</summary>
internal static class VuongStudies
{
    private const double Rho = StudyBook.Rho;

    /// <summary>
    /// Compares two vines that are each other with a and c swapped. The book's law is the same
    /// after that swap, so they are exactly equally wrong. Each has one edge, and so an exact
    /// likelihood.
    /// </summary>
    public static VuongTrial[] OneEdge(StudyBook kind, int books, int firstSeed) =>
        Run(kind, books, firstSeed, Gaussian(0.4, 0, 0), Gaussian(0, 0.4, 0), Gaussian(Rho, 0, 0));

    /// <summary>The same with three edges, whose likelihood is integrated over zeros.</summary>
    public static VuongTrial[] ThreeEdges(StudyBook kind, int books, int firstSeed) =>
        Run(
            kind,
            books,
            firstSeed,
            Gaussian(0.45, 0.7, 0.35),
            Gaussian(0.7, 0.45, 0.35),
            Gaussian(Rho, Rho, Rho / (1 + Rho))
        );

    /// <summary>
    /// From the true vine, which is independence, to one that nests it and was fitted to the book.
    /// </summary>
    public static VuongTest[] Nested(int books) => Repeat(books, 1, seed =>
        {
            var losses = new StudyBook(300, 1).Losses(new(seed), rho: 0);
            var book = new LossBook(["a", "b", "c"], losses, null);
            var fit = RankedPair
                .Of(losses[0], losses[1])
                .FitByLikelihood(new(CopulaCatalogue.Find("gaussian", "family"), 0), default);
            var fitted = Build.VineOf("abc", Build.Edge("ab", fit.Copula));
            return VuongTest.Of(
                Score(book, Gaussian(0, 0, 0)),
                Score(book, fitted),
                toWasFitted: true
            );
        });

    /// <summary>A correlation of 0 leaves its edge out.</summary>
    public static Vine Gaussian(double ab, double bc, double acGivenB) =>
        Build.VineOf(
            "abc",
            [
                .. new (string Name, double Rho)[] { ("ab", ab), ("bc", bc), ("ac|b", acGivenB) }
                    .Where(edge => edge.Rho != 0)
                    .Select(edge => Build.Edge(edge.Name, Build.Copula("gaussian", edge.Rho))),
            ]
        );

    public static RowScores Score(LossBook book, Vine vine) =>
        book.Score(vine, byRow: true, new(1)).Rows!;

    public static int Winners(this IEnumerable<VuongTest> tests) =>
        tests.Count(test => test.Verdict != ScoreVerdict.Inconclusive);

    /// <summary>How much the difference really varies, over how much the test says.</summary>
    public static double SpreadOverError(this IEnumerable<VuongTest> tests) =>
        tests.Select(test => test.Difference).StandardDeviation()
        / tests.Select(test => test.StandardError).RootMeanSquare();

    private static VuongTrial[] Run(
        StudyBook kind,
        int books,
        int firstSeed,
        params Vine[] vines
    ) => Repeat(books, firstSeed, seed =>
        {
            var book = kind.Draw(seed);
            var scores = Array.ConvertAll(vines, vine => Score(book, vine));
            return new VuongTrial(
                VuongTest.Of(scores[0], scores[1]),
                VuongTest.Of(scores[0], scores[2])
            );
        });

    private static T[] Repeat<T>(int books, int firstSeed, Func<int, T> trial) =>
        Work.Default.Select([.. Enumerable.Range(firstSeed, books)], trial);
}
