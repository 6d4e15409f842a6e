using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing;

/// <summary>How often two perils claim in the same row. Rates are shares of the rows, weighted as the fit weighted them.</summary>
/// <param name="Rows">The number of rows with both claims.</param>
/// <param name="StandardError">How far chance moves the observed rate, if the model is right.</param>
internal sealed record JointRate(
    string First, string Second, int Rows, double Observed, double Modelled, double Independent, double StandardError);

/// <summary>Joint claims of two perils, each as its two ranks among the claims of those perils.</summary>
internal sealed record RankScatter(string First, string Second, double[][] Observed, double[][] Simulated);

/// <summary>A fitted vine against its data, in a summary that outlives the data: it holds counts and coarse ranks, and no amount.</summary>
internal sealed record JointClaims(IReadOnlyList<JointRate> Rates, IReadOnlyList<RankScatter> Scatters)
{
    public const int MostPoints = 250;

    private const int MostScatters = 6;
    private const double RankSteps = 200;

    /// <summary>The first tree's strongest edges, which are the ones worth plotting.</summary>
    public static IEnumerable<VineEdge> Plotted(Vine vine) =>
        vine.Edges.Where(edge => edge.Tree == 1).OrderByDescending(edge => Math.Abs(edge.Copula.Kernel.KendallTau)).Take(MostScatters);

    /// <summary>For a fit that weighted rows by exposure: every row has the weighted share of rows that claim as its chance.</summary>
    public static JointClaims Weighted(Vine vine, IReadOnlyList<double[]> amounts, double[]? exposures, Work work)
    {
        var weights = exposures is null ? RowWeights.Equal(amounts[0].Length) : RowWeights.Of(exposures);
        var claims = work.Select(amounts, ClaimRows);
        var total = weights.Values.Sum();
        var chances = Array.ConvertAll(claims, rows => new[] { Math.Min(1, rows.Sum(row => weights.Values[row]) / total) });
        return Of(vine, amounts, claims, weights, chances, work);
    }

    /// <summary>For a fit with predictions: every row has its own chances, which already allow for its exposure.</summary>
    public static JointClaims Rated(Vine vine, RatedLosses[] rated, Work work)
    {
        var amounts = Array.ConvertAll(rated, peril => peril.Adjusted);
        var chances = Array.ConvertAll(rated, peril => peril.Chances);
        return Of(vine, amounts, work.Select(amounts, ClaimRows), RowWeights.Equal(amounts[0].Length), chances, work);
    }

    private static JointClaims Of(
        Vine vine, IReadOnlyList<double[]> amounts, int[][] claims, RowWeights weights, double[][] chances, Work work)
    {
        var (perils, positions) = (vine.Perils.ToList(), vine.PositionsInOrder);
        int[] indices = [.. Enumerable.Range(0, perils.Count)];
        var plotted = Plotted(vine).Select(edge => (First: perils.IndexOf(edge.First), Second: perils.IndexOf(edge.Second))).ToList();
        var drawn = work.Select(indices, lead => ClaimsAlongside.Draw(
            vine, chances, lead, [.. plotted.Where(pair => pair.First == lead).Select(pair => pair.Second)]));
        var components = Array.ConvertAll(positions, vine.ComponentOf);
        var (means, total) = (Array.ConvertAll(chances, column => column.Average()), weights.Values.Sum());
        var pairs = indices.SelectMany(first => indices.Skip(first + 1).Select(second => (First: first, Second: second))).ToList();
        return new(
            work.Select(pairs, pair => Rate(pair.First, pair.Second)),
            [.. work.Select(plotted, pair => Scatter(pair.First, pair.Second)).Where(scatter => scatter.Observed.Length > 0)]);

        JointRate Rate(int a, int b)
        {
            var both = Array.FindAll(claims[a], row => amounts[b][row] > 0);
            var independent = chances[a].Select((chance, row) => chance * chances[b][row]).Average();

            // Each peril's draws give an estimate, whose variance is in proportion to that peril's chance.
            var modelled = components[a].Contains(positions[b])
                ? means[a] * means[b] * (drawn[a].Shares[b] + drawn[b].Shares[a]) / (means[a] + means[b])
                : independent;
            var error = Math.Sqrt(modelled * Math.Max(1 - modelled, 0) / weights.EffectiveRows);
            return new(perils[a], perils[b], both.Length, both.Sum(row => weights.Values[row]) / total, modelled, independent, error);
        }

        RankScatter Scatter(int a, int b)
        {
            var random = new RandomStream(a).Substream(b);
            var (across, up) = (Ranks(a), Ranks(b));
            var both = Enumerable.Range(0, claims[a].Length).Where(claim => amounts[b][claims[a][claim]] > 0).ToList();
            var observed = Thin(both.Count, MostPoints, i => [across[both[i]], up[Array.BinarySearch(claims[b], claims[a][both[i]])]]);
            var simulated = drawn[a].Ranks[b]!;
            return new(perils[a], perils[b], observed, Thin(simulated.Count, observed.Length, i => simulated[i]));

            double[] Ranks(int peril) => RankShares.Of(Array.ConvertAll(claims[peril], row => amounts[peril][row]), random);

            double[][] Thin(int count, int most, Func<int, double[]> point) => [.. random.Permutation(count).Take(most)
                .Select(i => Array.ConvertAll(point(i), rank => Math.Round(rank * RankSteps) / RankSteps))];
        }
    }

    private static int[] ClaimRows(double[] amounts) => [.. Enumerable.Range(0, amounts.Length).Where(row => amounts[row] > 0)];
}
