using MathNet.Numerics.RootFinding;

namespace CopulaService.Domain.FrequencySeverity.Methods;

/// <summary>
/// Each further claim multiplies the mean severity by e^γ: E[y | n] = e^(γn)/E[e^(γN) | N > 0].
/// The divisor keeps each policy's mean given a claim where the severity model put it. That is the
/// difference from <see cref="Conditional"/>, which reads the prediction as the mean at n = 0.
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
    /// γ is from a gamma regression with weights n. It uses the mean alone, and its error is a
    /// sandwich, so neither rests on the severity's shape.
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
            Math.Sqrt(terms.Sum(t => Math.Pow(t.Count * t.Lever * t.Residual, 2)))
            / terms.Sum(t => t.Count * t.Lever * t.Lever);

        // About a flat mean, the trend itself would be counted as dispersion.
        var dispersion = terms.Average(t => t.Count * t.Residual * t.Residual);
        return new(
            Bind(margins.WithDispersion(dispersion), [gamma]),
            ParameterEstimate.Wald(gamma, error, Slopes)
        );
    }

    /// <summary>
    /// The regression's score at γ = 0 over its error: normal under independence.
    /// </summary>
    public static double TrendStatistic(ClaimCounts counts, ClaimRow[] rows)
    {
        var scores = Array.ConvertAll(Terms(counts, rows, 0), t => t.Count * t.Lever * t.Residual);
        return scores.Sum() / Math.Sqrt(scores.Sum(score => score * score));
    }

    // The root of the score Σ n·lever·residual, which falls as γ rises. Steps that double from 0
    // bracket it. One that ends where some policy has no finite mean is halved instead.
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
            return Terms(counts, rows, slope).Average(t => t.Count * t.Lever * t.Residual);
        }
    }

    // The lever is the derivative in γ of the row's log mean, and the residual is its ratio over
    // that mean, less 1. Both are centred with weights n, which solves for the regression's level.
    private static (int Count, double Lever, double Residual)[] Terms(
        ClaimCounts counts,
        ClaimRow[] rows,
        double gamma
    )
    {
        var raw = Array.ConvertAll(rows, row =>
        {
            var tilted = new TiltedCounts(counts, row.ExpectedCount, gamma);
            var logRatio = Math.Log(row.Ratio) - tilted.LogWeight(row.Count);
            return (row.Count, Lever: row.Count - tilted.MeanGivenAClaim, LogRatio: logRatio);
        });
        var (claims, largest) = (raw.Sum(t => (double)t.Count), raw.Max(t => t.LogRatio));
        var meanLever = raw.Sum(t => t.Count * t.Lever) / claims;
        var level = raw.Sum(t => t.Count * Math.Exp(t.LogRatio - largest)) / claims;
        return Array.ConvertAll(raw, t =>
            (t.Count, t.Lever - meanLever, Math.Exp(t.LogRatio - largest) / level - 1)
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

        // c·E[N·e^(γN)]/(E[N]·E[e^(γN) | N > 0]) is c times the mean count given a claim under the
        // tilted law, over the same mean under the policy's own.
        public override double Factor(double expectedCount) =>
            Margins.Rebase
            * new TiltedCounts(Margins.Counts, expectedCount, gamma).MeanGivenAClaim
            / new TiltedCounts(Margins.Counts, expectedCount, 0).MeanGivenAClaim;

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
