using CopulaService.Domain.Distributions;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// A book of policies. They are either all alike, or each has its own exposure, predictions and
/// terms. Perils are indexed by position. Policies are sorted by the number of perils on which they
/// are expected to claim, highest first, as <see cref="YearSimulator"/> requires.
/// </summary>
internal sealed class Book
{
    private readonly Cover _sharedCover;
    private readonly OwnCovers _ownCovers = OwnCovers.None;
    private double[] _expectedClaims;

    // The row that each sorted policy came from; null if the policies are alike.
    private int[]? _rows;

    // By peril and row; null if claims are proposed at each policy's own chances.
    private double[][]? _proposalChances;

    public Book(
        VineModel model,
        int policies,
        Terms terms,
        IReadOnlyDictionary<string, MarginalOverride>? marginals
    )
        : this(model, policies, terms, model.Resolve(marginals)) => RequireFinitePayouts();

    /// <param name="exposures">One for each policy, all positive; null for one unit each.</param>
    /// <param name="predictions">For each peril, in the model's own order.</param>
    public Book(
        VineModel model,
        int policies,
        Terms terms,
        IReadOnlyDictionary<string, MarginalOverride>? marginals,
        double[]? exposures,
        IReadOnlyList<Predictions> predictions,
        OwnTerms? ownTerms = null
    )
        : this(model, policies, terms, model.Resolve(marginals))
    {
        var (groundUp, shared) = (model.Resolve(marginals), terms.Of(model.Vine));
        _ownCovers = ownTerms?.Policy ?? OwnCovers.None;

        foreach (var (index, position) in model.Vine.PositionsInOrder.Index())
        {
            var name = model.Vine.Names[position];
            var own = ownTerms?.Perils[index] ?? OwnPerilTerms.None;
            var peril = Perils[position] = new(
                name,
                groundUp[position],
                shared[position],
                policies,
                exposures,
                predictions[index],
                own,
                _ownCovers
            );

            model.RequireClaimProbability(
                Enumerable.Range(0, policies).Min(peril.Chance),
                $"portfolio.predictions.{name}"
            );
        }

        RequireFinitePayouts();
        SortPolicies(model.Vine.PositionsInOrder);
        HasIneffectiveExposure =
            exposures is not null
            && Perils.Any(peril => peril.Marginal is { ClaimProbability: 1, Frequency: null });
    }

    private Book(VineModel model, int policies, Terms terms, Marginal[] marginals)
    {
        Policies = (int)new Bounds(1, double.PositiveInfinity).Require(policies, "policies");
        _sharedCover = terms.Policy;
        Perils =
        [
            .. terms
                .Of(model.Vine)
                .Select(
                    (own, peril) => new BookPeril(model.Vine.Names[peril], marginals[peril], own)
                ),
        ];
        _expectedClaims = [Perils.Sum(peril => peril.Marginal.ClaimProbability)];
    }

    public int Policies { get; }

    public BookPeril[] Perils { get; }

    public bool IsUniform => _rows is null;

    public bool ProposesOwnChances => _proposalChances is null;

    /// <summary>The lowest deductible and the highest limit of any policy.</summary>
    public Cover WidestCover => _ownCovers.Widest(_sharedCover);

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
    /// A book of identical policies that takes about as long to simulate as a portfolio with these
    /// averages. It serves to estimate the cost.
    /// </summary>
    /// <param name="rates">
    /// For each peril, in the model's own order: its claim probability or, if it is compound, its
    /// mean count. Null stands for the model's own.
    /// </param>
    public static Book StandIn(
        VineModel model,
        int policies,
        Terms terms,
        IReadOnlyDictionary<string, MarginalOverride>? marginals,
        double exposure,
        IReadOnlyList<double?> rates
    )
    {
        var groundUp = model.Resolve(marginals);
        var book = new Book(model, policies, terms, groundUp);
        book._expectedClaims[0] = model.Vine.PositionsInOrder.Zip(rates, ChanceOf).Sum();
        return book;

        double ChanceOf(int peril, double? rate) =>
            groundUp[peril].Frequency is { } frequency
                ? -Expm1(-(rate ?? frequency.Mean) * exposure)
                : Marginal.ChanceOver(
                    rate is <= 1 ? rate.Value : groundUp[peril].ClaimProbability,
                    exposure
                );
    }

    /// <summary>
    /// The expected number of perils on which the policy claims: Σpⱼ, the sum of its claim
    /// probabilities.
    /// </summary>
    public double ExpectedClaims(int policy) => _expectedClaims[IsUniform ? 0 : policy];

    /// <summary>The row of the book's table that a sorted policy came from.</summary>
    public int RowOf(int policy) => _rows?[policy] ?? 0;

    /// <summary>
    /// The chance that a claim is proposed for a policy. Unless the book is
    /// <see cref="ProposingLike"/> another, that is its chance of a claim.
    /// </summary>
    public double ProposalChance(int peril, int policy) =>
        ProposalChanceOfRow(peril, RowOf(policy));

    public Lanes ProposalChances(int peril, ReadOnlySpan<int> rows) =>
        _proposalChances is null
            ? Perils[peril].Chances(rows)
            : BookPeril.Gather(_proposalChances[peril], rows);

    /// <summary>
    /// This book, with claims proposed at multiples of another's chances. Proposing more claims
    /// than occur changes no distribution, since the surplus pay nothing. But books that propose
    /// alike use the same random numbers for the same policy-years, so they can be compared
    /// closely.
    /// </summary>
    /// <param name="other">The same policies under another model.</param>
    /// <param name="multiples">For each peril, by position.</param>
    public Book ProposingLike(Book other, IReadOnlyList<double> multiples)
    {
        var book = (Book)MemberwiseClone();
        int[] perils = [.. Enumerable.Range(0, Perils.Length)];
        int[] rows = [.. Enumerable.Range(0, IsUniform ? 1 : Policies)];
        book._proposalChances = Array.ConvertAll(perils, peril =>
            Array.ConvertAll(rows, row =>
                Math.Clamp(
                    multiples[peril] * other.Perils[peril].Chance(row),
                    Perils[peril].Chance(row),
                    1
                )
            )
        );
        if (IsUniform)
        {
            book._expectedClaims = [book._proposalChances.Sum(chances => chances[0])];
        }
        else
        {
            book.SortPolicies(perils);
        }

        return book;
    }

    /// <summary>
    /// What the policies in eight rows pay on the sums of their perils' payments.
    /// </summary>
    public Lanes Pay(Lanes total, ReadOnlySpan<int> rows) =>
        _ownCovers.Pay(total, rows, _sharedCover);

    private double ProposalChanceOfRow(int peril, int row) =>
        _proposalChances?[peril][row] ?? Perils[peril].Chance(row);

    private void SortPolicies(int[] perils)
    {
        var sums = new double[Policies];
        foreach (var peril in perils)
        {
            for (var row = 0; row < Policies; row++)
            {
                sums[row] -= ProposalChanceOfRow(peril, row);
            }
        }

        _expectedClaims = Array.ConvertAll(RadixSort.Sorted(sums, out _rows), sum => -sum);
    }

    private void RequireFinitePayouts()
    {
        foreach (var peril in Perils.Where(peril => peril.HasUnlimitedPolicy))
        {
            peril.WidestTerms.RequireFinitePayout(peril.Marginal, peril.Name);
        }
    }
}
