namespace CopulaService.Domain.FrequencySeverity.Methods;

/// <summary>
/// A Sarmanov density for the count and severity of the policies that claim. Severity is divided by
/// its mean, so it has no unit. A positive ω makes severity rise with the count.
/// </summary>
internal sealed class Sarmanov : Method
{
    public override string Name => "sarmanov";

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [new("omega", new(-1e12, 1e12), "0 is independence.")];

    public override bool UsesKernel => true;

    public override FrequencySeverityModel Bind(Margins margins, double[] parameters) =>
        new Model(this, margins, new(margins), parameters[0]);

    public override MethodEstimate Estimate(
        Margins margins,
        ClaimsBook book,
        CancellationToken cancellation
    )
    {
        var terms = new SarmanovTerms(margins);
        var bounds = terms.Admissible(book.ExpectedCounts.Min(), book.ExpectedCounts.Max());
        var (omega, error) = terms.MeanEquation(book.Claims);
        if (!double.IsFinite(omega + error))
        {
            throw ProblemException.Impossible(
                "no-estimate",
                "kernel.count",
                "The kernel has died away at these counts. Make it smaller."
            );
        }

        var estimate = ParameterEstimate.Wald(omega, error, bounds);
        var products = Array.ConvertAll(book.Claims, terms.Product);
        var byLikelihood = ProfileLikelihood.Of(
            w => products.Sum(product => Math.Log(Math.Max(1 + w * product, 0))),
            bounds
        );
        return new(
            new Model(this, margins, terms, estimate.Estimate),
            estimate,
            bounds,
            byLikelihood
        );
    }

    private sealed class Model(Method method, Margins margins, SarmanovTerms terms, double omega)
        : FrequencySeverityModel(method, margins, omega)
    {
        private Bounds? _admissibleMeans;

        public override double Factor(double expectedCount) =>
            Margins.Rebase * (1 + omega * terms.Of(expectedCount).Effect);

        public override double SeverityRatio(double expectedCount, int count) =>
            Margins.Rebase * (1 + omega * terms.Shift(expectedCount, count));

        public override double LogLikelihood(IReadOnlyList<ClaimRow> rows) =>
            rows.Sum(row =>
                LogDensity(row, Margins.Rebase) + Math.Log(1 + omega * terms.Product(row))
            );

        public override FrequencySeverityModel Checked() =>
            (_admissibleMeans ??= AdmissibleMeans()).Upper > 0
                ? this
                : throw ProblemException.Impossible(
                    "out-of-range",
                    "parameters.omega",
                    $"{omega} makes the density negative. At an expected count of 0.1, give a "
                        + $"number {terms.Admissible(0.1, 0.1)}."
                );

        public override IEnumerable<Warning> Warnings(double[] expectedCounts)
        {
            var means = _admissibleMeans ??= AdmissibleMeans();
            if (expectedCounts.Count(mean => !means.Contains(mean)) is > 0 and var outside)
            {
                yield return new(
                    "outside-admissible-range",
                    $"For {outside} of the policies omega is beyond its bounds, "
                        + "so their factors extrapolate a density that is negative in places."
                );
            }
        }

        // Each bound on ω is monotone in the centre m, so the expected counts at which ω is
        // admissible form one interval. A grid search finds a point inside it, and bisection finds
        // its ends.
        private Bounds AdmissibleMeans()
        {
            var all = ExpectedCounts;
            var inside = Enumerable
                .Range(0, 201)
                .Select(i => all.Lower * Math.Pow(all.Upper / all.Lower, i / 200.0))
                .FirstOrDefault(Admits);
            return inside > 0 ? new(Edge(all.Lower), Edge(all.Upper)) : new(0, 0);

            bool Admits(double mean) => terms.Admissible(mean, mean).Contains(omega * (1 - 1e-6));

            double Edge(double outside)
            {
                var good = Admits(outside) ? outside : inside;
                for (var step = 0; step < 40 && good != outside; step++)
                {
                    var middle = Math.Sqrt(good * outside);
                    (good, outside) = Admits(middle) ? (middle, outside) : (good, middle);
                }

                return good;
            }
        }
    }
}
