using MathNet.Numerics.RootFinding;

namespace CopulaService.Domain.FrequencySeverity.Methods;

/// <summary>
/// Each further claim multiplies the mean severity by e^γ. With y the severity over its mean,
/// E[y | n] = e^(γn)/E[e^(γN) | N > 0]. The divisor keeps each policy's mean severity, given a
/// claim, at the severity model's prediction. <see cref="Conditional"/> differs in that it reads
/// the prediction as the mean at n = 0.
/// </summary>
internal sealed class Exponential : Method
{
    private static readonly Bounds Slopes = new(-10, 10);

    public override string Name => "exponential";

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [new("gamma", Slopes, "γ: one more claim multiplies the mean severity by e^γ.")];

    public override FrequencySeverityModel Bind(Margins margins, double[] parameters) =>
        new Model(this, margins, parameters[0]);

    /// <summary>
    /// Estimates γ by a gamma regression with weights n. The estimate uses only the mean, and its
    /// standard error is the sandwich (robust) one, so neither depends on the severity's shape.
    /// </summary>
    public override MethodEstimate Estimate(
        Margins margins,
        ClaimsBook book,
        CancellationToken cancellation
    )
    {
        var gamma = Solve(margins.Counts, book.Claims, cancellation);
        var terms = Terms(margins.Counts, book.Claims, gamma);
        var error =
            Math.Sqrt(terms.Sum(t => Math.Pow(t.Count * t.Covariate * t.Residual, 2)))
            / terms.Sum(t => t.Count * t.Covariate * t.Covariate);

        // The dispersion is measured around the fitted trend. Around a constant mean, it would
        // include the trend itself.
        var dispersion = terms.Average(t => t.Count * t.Residual * t.Residual);
        return new(
            Bind(margins.WithDispersion(dispersion), [gamma]),
            ParameterEstimate.Wald(gamma, error, Slopes)
        );
    }

    /// <summary>
    /// The score test of γ = 0: the regression's score over its standard error, which is standard
    /// normal under independence.
    /// </summary>
    public static double TrendStatistic(ClaimCounts counts, ClaimRow[] rows)
    {
        var scores = Array.ConvertAll(Terms(counts, rows, 0), t =>
            t.Count * t.Covariate * t.Residual
        );
        return scores.Sum() / Math.Sqrt(scores.Sum(score => score * score));
    }

    // Finds the root of the score Σ n·covariate·residual, which falls as γ rises. The search starts
    // at 0 and doubles its step until it brackets the root. A step is halved instead if it would
    // leave some policy with no finite mean.
    private static double Solve(ClaimCounts counts, ClaimRow[] rows, CancellationToken cancellation)
    {
        var riskiest = rows.Max(row => row.ExpectedCount);
        var (near, step) = (0.0, Math.CopySign(0.05, Score(0)));
        while (Math.Abs(step) > 1e-9)
        {
            var far = near + step;
            if (!Slopes.Contains(far) || riskiest > TiltedCounts.LargestMean(counts, far))
            {
                step /= 2;
            }
            else if (Score(far) * step > 0)
            {
                (near, step) = (far, 2 * step);
            }
            else if (
                Brent.TryFindRoot(
                    Score,
                    Math.Min(near, far),
                    Math.Max(near, far),
                    1e-12,
                    200,
                    out var gamma
                )
            )
            {
                return gamma;
            }
            else
            {
                break;
            }
        }

        throw ProblemException.Impossible(
            "no-estimate",
            "method",
            "Severity changes too steeply with the count for this law."
        );

        double Score(double slope)
        {
            cancellation.ThrowIfCancellationRequested();
            return Terms(counts, rows, slope).Average(t => t.Count * t.Covariate * t.Residual);
        }
    }

    // The covariate is the derivative of the row's log mean with respect to γ. The residual is the
    // row's ratio divided by that mean, minus 1. Both are centred with weights n, which takes the
    // place of fitting an intercept.
    private static (int Count, double Covariate, double Residual)[] Terms(
        ClaimCounts counts,
        ClaimRow[] rows,
        double gamma
    )
    {
        var raw = Array.ConvertAll(rows, row =>
        {
            var tilted = new TiltedCounts(counts, row.ExpectedCount, gamma);
            var logRatio = Math.Log(row.Ratio) - tilted.LogWeight(row.Count);
            return (row.Count, Covariate: row.Count - tilted.ZeroTruncatedMean, LogRatio: logRatio);
        });
        var (claims, largest) = (raw.Sum(t => (double)t.Count), raw.Max(t => t.LogRatio));
        var meanCovariate = raw.Sum(t => t.Count * t.Covariate) / claims;
        var level = raw.Sum(t => t.Count * Math.Exp(t.LogRatio - largest)) / claims;
        return Array.ConvertAll(raw, t =>
            (t.Count, t.Covariate - meanCovariate, Math.Exp(t.LogRatio - largest) / level - 1)
        );
    }

    private sealed class Model(Method method, Margins margins, double gamma)
        : FrequencySeverityModel(method, margins, gamma)
    {
        public override Bounds ExpectedCounts { get; } =
            margins.Counts.Means with
            {
                Upper = TiltedCounts.LargestMean(margins.Counts, gamma),
            };

        // The factor is c·E[N·e^(γN)]/(E[N]·E[e^(γN) | N > 0]). That equals c times E[N | N > 0]
        // under the tilted distribution, divided by E[N | N > 0] under the policy's own.
        public override double Factor(double expectedCount) =>
            Margins.Rebase
            * new TiltedCounts(Margins.Counts, expectedCount, gamma).ZeroTruncatedMean
            / new TiltedCounts(Margins.Counts, expectedCount, 0).ZeroTruncatedMean;

        public override double SeverityRatio(double expectedCount, int count) =>
            Margins.Rebase
            * Math.Exp(new TiltedCounts(Margins.Counts, expectedCount, gamma).LogWeight(count));

        public override double LogLikelihood(IReadOnlyList<ClaimRow> rows) =>
            rows.Sum(row =>
                ExpectedCounts.Contains(row.ExpectedCount)
                    ? LogDensity(row, SeverityRatio(row.ExpectedCount, row.Count))
                    : double.NegativeInfinity
            );
    }
}
