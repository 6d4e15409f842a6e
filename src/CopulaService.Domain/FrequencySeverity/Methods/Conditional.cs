using MathNet.Numerics.RootFinding;

namespace CopulaService.Domain.FrequencySeverity.Methods;

/// <summary>
/// E[S | N = n] = expectedSeverity × e^(β + γn), fitted by a gamma regression with weights n
/// (Garrido, Genest and Schulz 2016).
///
/// With expected count μ, the factor is e^(β + γ)·exp(μ(e^γ − 1)) for Poisson counts. For negative
/// binomial counts with dispersion α, it is e^(β + γ)·(1 − αμ(e^γ − 1))^(−1/α − 1).
/// </summary>
internal sealed class Conditional : Method
{
    private static readonly Bounds Slopes = new(-10, 10);

    public override string Name => "conditional";

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [
        new("intercept", new(-300, 300), "β, which takes the place of the rebase."),
        new("gamma", Slopes, "γ: the effect of one more claim."),
    ];

    public override FrequencySeverityModel Bind(Margins margins, double[] parameters) =>
        new Model(this, margins, parameters[0], parameters[1]);

    public override MethodEstimate Estimate(
        Margins margins,
        ClaimsBook book,
        CancellationToken cancellation
    )
    {
        // Eliminating β leaves one equation for γ. With r a row's ratio, the mean of n weighted by
        // n·r·e^(−γn) must equal the mean of n weighted by n.
        var groups = book
            .Claims.GroupBy(row => row.Count, row => row.Ratio)
            .Select(g => (N: g.Key, Total: g.Key * g.Sum()))
            .ToList();
        var meanCount = book.Claims.Sum(row => (double)row.Count * row.Count) / book.ClaimCount;
        if (
            !Brent.TryFindRoot(
                g => Tilted(g).Mean - meanCount,
                Slopes.Lower,
                Slopes.Upper,
                1e-12,
                200,
                out var gamma
            )
        )
        {
            throw ProblemException.Impossible(
                "no-estimate",
                "method",
                "Severity changes too steeply with the count for a regression."
            );
        }

        var intercept = Tilted(gamma).LogTotal - Math.Log(book.ClaimCount);

        // The sandwich (robust) standard error, which holds even if the variance is not a gamma's.
        var terms = book
            .Claims.Select(row =>
                (
                    Covariate: row.Count - meanCount,
                    row.Count,
                    Y: row.Ratio * Math.Exp(-intercept - gamma * row.Count)
                )
            )
            .ToList();
        var error =
            Math.Sqrt(terms.Sum(t => Math.Pow(t.Count * t.Covariate * (t.Y - 1), 2)))
            / terms.Sum(t => t.Count * t.Covariate * t.Covariate * t.Y);
        return new(Bind(margins, [intercept, gamma]), ParameterEstimate.Wald(gamma, error, Slopes));

        (double Mean, double LogTotal) Tilted(double slope)
        {
            var shift = groups.Max(group => -slope * group.N);
            var weights = groups.ConvertAll(group =>
                group.Total * Math.Exp(-slope * group.N - shift)
            );
            return (
                weights.Zip(groups, (weight, group) => weight * group.N).Sum() / weights.Sum(),
                shift + Math.Log(weights.Sum())
            );
        }
    }

    private sealed class Model(Method method, Margins margins, double intercept, double gamma)
        : FrequencySeverityModel(method, margins, intercept, gamma)
    {
        private readonly double _growth = Expm1(gamma);

        // If severity rises with the count, a negative binomial's premium is infinite once
        // αμ(e^γ − 1) reaches 1, and a Poisson's eventually overflows. The 0.01 stops short of
        // both.
        public override Bounds ExpectedCounts =>
            _growth > 0
                ? base.ExpectedCounts with
                {
                    Upper = Math.Min(
                        base.ExpectedCounts.Upper,
                        1 / (_growth * (Margins.Counts.Dispersion + 0.01))
                    ),
                }
                : base.ExpectedCounts;

        public override double Factor(double expectedCount)
        {
            var (alpha, x) = (Margins.Counts.Dispersion, expectedCount * _growth);
            return Math.Exp(
                intercept + gamma + (alpha == 0 ? x : -(1 / alpha + 1) * Log1p(-alpha * x))
            );
        }

        public override double SeverityRatio(double expectedCount, int count) =>
            Math.Exp(intercept + gamma * count);

        public override double LogLikelihood(IReadOnlyList<ClaimRow> rows) =>
            rows.Sum(row => LogDensity(row, SeverityRatio(0, row.Count)));
    }
}
