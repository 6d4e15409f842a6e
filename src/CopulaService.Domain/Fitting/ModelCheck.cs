using System.Globalization;
using CopulaService.Domain.Numerics;
using static System.FormattableString;

namespace CopulaService.Domain.Fitting;

/// <summary>What a check compares between a fitted model and its data.</summary>
internal enum CheckKind
{
    /// <summary>The share of rows with no claim at all.</summary>
    ClaimFree,

    /// <summary>
    /// The standard deviation of a row's total, with each peril capped at the 99th percentile of
    /// its claims.
    /// </summary>
    Spread,

    /// <summary>The share of rows in which two perils both claim.</summary>
    JointClaims,
}

/// <summary>
/// One figure of the model that is priced, beside the same figure in the data that it was fitted
/// to.
/// </summary>
/// <param name="Kind">The figure.</param>
/// <param name="Perils">The pair, for joint claims; otherwise empty.</param>
/// <param name="Observed">In the data.</param>
/// <param name="Modelled">Under the model.</param>
/// <param name="Gap">How far the data are above the model, in standard errors.</param>
/// <param name="Passed">
/// False if the gap is both too wide for chance and large enough to move a price.
/// </param>
internal sealed record ModelCheck(
    CheckKind Kind,
    IReadOnlyList<string> Perils,
    double Observed,
    double Modelled,
    double Gap,
    bool Passed
)
{
    // If the model is right, each kind of check raises a false alarm in at most about this share of
    // fits.
    private const double FalseAlarms = 0.001;

    // The smallest relative gaps that matter to a price: in the share of rows with any claim, in
    // the standard deviation of the total, and in the rate of joint claims.
    private const double MaterialClaimShare = 0.02;
    private const double MaterialSpread = 0.05;
    private const double MaterialJointRate = 0.1;

    private const int MostPairsNamed = 3;

    /// <param name="resolution">How much one simulated draw adds to the modelled share.</param>
    public static ModelCheck OfClaimFree(
        double observed,
        double modelled,
        double rows,
        double resolution
    )
    {
        var gap = -ShareGap(1 - observed, 1 - modelled, rows, resolution);
        var fails =
            IsBeyondChance(gap, 1) && Differ(1 - observed, 1 - modelled, MaterialClaimShare);
        return new(CheckKind.ClaimFree, [], observed, modelled, gap, !fails);
    }

    public static ModelCheck OfSpread(double observed, double modelled, double standardError)
    {
        var gap = standardError > 0 ? (observed - modelled) / standardError : 0;
        return new(
            CheckKind.Spread,
            [],
            observed,
            modelled,
            gap,
            !(IsBeyondChance(gap, 1) && Differ(observed, modelled, MaterialSpread))
        );
    }

    /// <param name="pairs">
    /// How many pairs are checked, since the widest of many gaps is wide by chance.
    /// </param>
    public static ModelCheck OfJointClaims(
        JointRate rate,
        double rows,
        double resolution,
        int pairs
    )
    {
        var gap = ShareGap(rate.Observed, rate.Modelled, rows, resolution);
        var fails =
            IsBeyondChance(gap, pairs) && Differ(rate.Observed, rate.Modelled, MaterialJointRate);
        return new(
            CheckKind.JointClaims,
            [rate.First, rate.Second],
            rate.Observed,
            rate.Modelled,
            gap,
            !fails
        );
    }

    public static IEnumerable<Warning> Warnings(IReadOnlyList<ModelCheck> checks)
    {
        var failed = checks
            .Where(check => !check.Passed)
            .ToLookup(check => check.Kind == CheckKind.JointClaims);
        var pairs = failed[true].OrderByDescending(check => Math.Abs(check.Gap)).ToList();
        if (failed.Count > 0)
        {
            yield return new(
                "model-misfit",
                "The model does not give back its own data. "
                    + string.Concat(
                        failed[false]
                            .Concat(pairs.Take(MostPairsNamed))
                            .Select(check => check.Describe())
                    )
                    + (
                        pairs.Count > MostPairsNamed
                            ? $"In all, {pairs.Count} pairs miss their joint claims. "
                            : ""
                    )
                    + "Prices that rest on these figures will be out too. "
                    + "Other families, more trees or predictions may fit better."
            );
        }
    }

    // The gap in standard errors, as the signed square root of the binomial deviance. That is
    // nearly normal even for a handful of rows. The modelled share is itself simulated, so the
    // variance is multiplied by 1 + rows × resolution.
    private static double ShareGap(double observed, double modelled, double rows, double resolution)
    {
        var least = Math.Max(resolution, 1e-12);
        var expected = Math.Clamp(modelled, least, 1 - least);
        var deviance = 2 * rows * (Term(observed, expected) + Term(1 - observed, 1 - expected));
        return Math.Sign(observed - modelled)
            * Math.Sqrt(Math.Max(deviance, 0) / (1 + rows * resolution));

        static double Term(double share, double expected) =>
            share > 0 ? share * Math.Log(share / expected) : 0;
    }

    private static bool IsBeyondChance(double gap, int checks) =>
        2 * checks * StandardNormal.Survival(Math.Abs(gap)) < FalseAlarms;

    private static bool Differ(double observed, double modelled, double share) =>
        Math.Abs(modelled - observed) > share * observed;

    private string Describe() =>
        Kind switch
        {
            CheckKind.ClaimFree => string.Create(
                CultureInfo.InvariantCulture,
                $"It has {100 * Modelled:0.0#}% of rows claim-free, against "
                    + $"{100 * Observed:0.0#}%. "
            ),
            CheckKind.Spread => Invariant(
                $"Its spread of a row's total is {Modelled:G4}, against {Observed:G4}. "
            ),
            _ => string.Create(
                CultureInfo.InvariantCulture,
                $"It has '{Perils[0]}' and '{Perils[1]}' claim together in {100 * Modelled:G3}% of "
                    + $"rows, "
            ) + Invariant($"against {100 * Observed:G3}%. "),
        };
}
