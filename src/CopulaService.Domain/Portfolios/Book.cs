using CopulaService.Domain.Distributions;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// A book of policies with the same terms. The policies are either all alike, or each has its own
/// exposure and predictions. Perils are indexed by position. Policies are sorted by their expected
/// number of claims, highest first, as <see cref="YearSimulator"/> requires.
/// </summary>
internal sealed class Book
{
    // Claim probabilities and severity scales, by peril and then by policy. An entry is null where
    // every policy has the marginal's own value.
    private readonly double[]?[] _chances;
    private readonly double[]?[] _scales;
    private readonly double[] _expectedClaims;

    public Book(
        VineModel model,
        int policies,
        Terms terms,
        IReadOnlyDictionary<string, MarginalOverride>? marginals
    )
    {
        Policies = (int)new Bounds(1, double.PositiveInfinity).Require(policies, "policies");
        Marginals = model.Resolve(marginals);
        Covers = terms.PerilCovers(model.Vine, Marginals);
        Policy = terms.Policy;
        (_chances, _scales) = (new double[]?[Marginals.Length], new double[]?[Marginals.Length]);
        _expectedClaims = [Marginals.Sum(marginal => marginal.ClaimProbability)];
    }

    /// <param name="exposures">One for each policy, all positive; null for one unit each.</param>
    /// <param name="predictions">For each peril, in the model's own order.</param>
    public Book(
        VineModel model,
        int policies,
        Terms terms,
        IReadOnlyDictionary<string, MarginalOverride>? marginals,
        double[]? exposures,
        IReadOnlyList<Predictions> predictions
    )
        : this(model, policies, terms, marginals)
    {
        var sums = new double[policies];
        foreach (var (peril, predicted) in model.Vine.PositionsInOrder.Zip(predictions))
        {
            var chances = _chances[peril] = new double[policies];
            for (var row = 0; row < policies; row++)
            {
                chances[row] = Marginal.ChanceOver(
                    predicted.ClaimProbabilities?[row] ?? Marginals[peril].ClaimProbability,
                    exposures?[row] ?? 1
                );
                sums[row] -= chances[row];
            }

            model.RequireClaimProbability(
                chances.Min(),
                $"portfolio.predictions.{model.Vine.Names[peril]}"
            );
            var unitMean = predicted.MeanSeverities is null ? (double?)null : 1;
            Marginals[peril] = ProblemException.Within(
                $"portfolio.predictions.{model.Vine.Names[peril]}",
                () => Marginals[peril].With(chances.Max(), null, unitMean)
            );
            _scales[peril] = predicted.MeanSeverities;
        }

        Covers = terms.PerilCovers(model.Vine, Marginals);
        _expectedClaims = Array.ConvertAll(RadixSort.Sorted(sums, out var order), sum => -sum);
        foreach (var columns in new[] { _chances, _scales })
        {
            for (var peril = 0; peril < columns.Length; peril++)
            {
                columns[peril] = columns[peril] is { } column
                    ? Array.ConvertAll(order, row => column[row])
                    : null;
            }
        }

        HasIneffectiveExposure =
            exposures is not null && Marginals.Any(marginal => marginal.ClaimProbability == 1);
    }

    /// <summary>
    /// A book of identical policies that takes about as long to simulate as a portfolio with these
    /// averages. It serves to estimate the cost.
    /// </summary>
    /// <param name="claimProbabilities">
    /// For each peril, in the model's own order; null for the model's own.
    /// </param>
    public static Book StandIn(
        VineModel model,
        int policies,
        Terms terms,
        IReadOnlyDictionary<string, MarginalOverride>? marginals,
        double exposure,
        IReadOnlyList<double?> claimProbabilities
    )
    {
        var book = new Book(model, policies, terms, marginals);
        book._expectedClaims[0] = model
            .Vine.PositionsInOrder.Zip(claimProbabilities, (peril, predicted) =>
                predicted ?? book.Marginals[peril].ClaimProbability
            )
            .Sum(probability => Marginal.ChanceOver(probability, exposure));
        return book;
    }

    public int Policies { get; }

    public bool IsUniform => _chances[0] is null;

    /// <summary>
    /// Each peril's marginal. It has the highest claim probability of any policy, and the severity
    /// that <see cref="SeverityScale"/> multiplies for each policy.
    /// </summary>
    public Marginal[] Marginals { get; }

    public Cover[] Covers { get; }

    public Cover Policy { get; }

    /// <summary>
    /// True if exposures were given for a peril that is certain to claim, which they cannot change.
    /// </summary>
    public bool HasIneffectiveExposure { get; }

    /// <summary>
    /// The expected number of vine draws in one scenario, if no policy takes the shared draw.
    /// </summary>
    public double DrawsPerScenario =>
        _expectedClaims.Sum(claims => Math.Min(claims, 1)) * (IsUniform ? Policies : 1);

    /// <summary>
    /// The expected number of perils on which the policy claims: Σpⱼ, the sum of its claim
    /// probabilities.
    /// </summary>
    public double ExpectedClaims(int policy) => _expectedClaims[IsUniform ? 0 : policy];

    public double Chance(int peril, int policy) =>
        _chances[peril]?[policy] ?? Marginals[peril].ClaimProbability;

    public double SeverityScale(int peril, int policy) => _scales[peril]?[policy] ?? 1;

    public double LargestSeverityScale(int peril) => _scales[peril]?.Max() ?? 1;
}
