using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Fitting;

/// <summary>
/// How often two perils claim in the same row. Rates are shares of the rows, weighted as the fit
/// weighted them.
/// </summary>
/// <param name="Rows">The number of rows with both claims.</param>
/// <param name="StandardError">
/// The standard error of the observed rate, if the model is right.
/// </param>
internal sealed record JointRate(
    string First,
    string Second,
    int Rows,
    double Observed,
    double Modelled,
    double Independent,
    double StandardError
);

/// <summary>
/// Points for a scatter plot of two perils' joint claims. Each coordinate is a claim's rank among
/// the claims of its peril.
/// </summary>
internal sealed record RankScatter(
    string First,
    string Second,
    double[][] Observed,
    double[][] Simulated
);

/// <summary>
/// Compares a fitted vine's joint claims with the data's. The summary is kept after the dataset is
/// deleted, so it holds only counts and rounded ranks, and no amounts.
/// </summary>
internal sealed record JointClaims(
    IReadOnlyList<JointRate> Rates,
    IReadOnlyList<RankScatter> Scatters
)
{
    public const int MostPoints = 250;

    private const int MostScatters = 6;
    private const double RankSteps = 200;

    /// <summary>The first tree's strongest edges, which are the ones worth plotting.</summary>
    public static IEnumerable<VineEdge> Plotted(Vine vine) =>
        vine
            .Edges.Where(edge => edge.Tree == 1)
            .OrderByDescending(edge => Math.Abs(edge.Copula.Kernel.KendallTau))
            .Take(MostScatters);

    /// <summary>
    /// The summary, and a check for each pair, except where both perils always claim.
    /// </summary>
    public static (JointClaims Summary, List<ModelCheck> Checks) Of(
        Vine vine,
        ObservedBook book,
        Work work
    )
    {
        var (perils, positions, amounts) = (
            vine.Perils.ToList(),
            vine.PositionsInOrder,
            book.Amounts
        );
        int[] indices = [.. Enumerable.Range(0, perils.Count)];
        var claims = work.Select(indices, book.ClaimRows);
        var plotted = Plotted(vine)
            .Select(edge =>
                (First: perils.IndexOf(edge.First), Second: perils.IndexOf(edge.Second))
            )
            .ToList();
        var drawn = work.Select(indices, lead =>
            ConditionalClaims.Draw(
                vine,
                book.Chances,
                lead,
                [.. plotted.Where(pair => pair.First == lead).Select(pair => pair.Second)]
            )
        );
        var pairs = book.Pairs(work).Where(pair => pair.Value is not null).ToList();
        var compared = work.Select(pairs, pair =>
            Compare(pair.Key.First, pair.Key.Second, pair.Value!)
        );
        var scatters = work.Select(plotted, pair => Scatter(pair.First, pair.Second))
            .Where(scatter => scatter.Observed.Length > 0);
        return (
            new([.. compared.Select(pair => pair.Rate)], [.. scatters]),
            [.. compared.Where(pair => pair.Rate.Independent < 1).Select(pair => pair.Check)]
        );

        (JointRate Rate, ModelCheck Check) Compare(int a, int b, PairCount count)
        {
            // The draws describe the whole book, but the count covers only the rows that observed
            // both perils. The modelled rate is rescaled to those rows.
            var wholeBook = book.Chances[a].Zip(book.Chances[b], (p, q) => p * q).Average();
            var isDrawn = wholeBook > 0 && vine.ComponentOf(positions[a]).Contains(positions[b]);
            var modelled = isDrawn
                ? Math.Min(drawn[a].JointRate(drawn[b]) * count.Independent / wholeBook, 1)
                : count.Independent;
            var error = Math.Sqrt(modelled * Math.Max(1 - modelled, 0) / count.EffectiveRows);
            var rate = new JointRate(
                perils[a],
                perils[b],
                count.Rows,
                count.Observed,
                modelled,
                count.Independent,
                error
            );
            return (
                rate,
                ModelCheck.OfJointClaims(
                    rate,
                    count.EffectiveRows,
                    isDrawn ? drawn[a].Resolution(drawn[b]) : 0,
                    pairs.Count
                )
            );
        }

        RankScatter Scatter(int a, int b)
        {
            var random = new RandomStream(a).Substream(b);
            var (across, up) = (Ranks(a), Ranks(b));
            var both = Enumerable
                .Range(0, claims[a].Length)
                .Where(claim => amounts[b][claims[a][claim]] > 0)
                .ToList();
            var observed = Thin(both.Count, MostPoints, i =>
                [across[both[i]], up[Array.BinarySearch(claims[b], claims[a][both[i]])]]
            );
            var simulated = drawn[a].Ranks[b]!;
            return new(
                perils[a],
                perils[b],
                observed,
                Thin(simulated.Count, observed.Length, i => simulated[i])
            );

            double[] Ranks(int peril) =>
                RankShares.Of(Array.ConvertAll(claims[peril], row => amounts[peril][row]), random);

            double[][] Thin(int count, int most, Func<int, double[]> point) =>
                [
                    .. random
                        .Permutation(count)
                        .Take(most)
                        .Select(i =>
                            Array.ConvertAll(point(i), rank =>
                                Math.Round(rank * RankSteps) / RankSteps
                            )
                        ),
                ];
        }
    }
}
