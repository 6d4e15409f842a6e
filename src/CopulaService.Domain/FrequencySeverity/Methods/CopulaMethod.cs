using System.Runtime.Intrinsics;
using CopulaService.Domain.Copulas;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.FrequencySeverity.Methods;

/// <summary>
/// Joins the claim count, given at least one claim, to the severity's rank by a copula. The copula
/// shifts the mean severity, but the user's severity model has already estimated that mean. So each
/// policy's severity is divided by the shift, to avoid counting the dependence twice.
/// </summary>
internal sealed class CopulaMethod(CopulaFamily family, Bounds bounds) : Method
{
    private const int MostRounds = 12;

    public override string Name => family.Name;

    public override double FactorSeconds => 6e-6;

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [family.Parameters[0] with { Bounds = bounds }];

    public override FrequencySeverityModel Bind(Margins margins, double[] parameters) =>
        At(margins, new(margins.Severity), parameters[0]);

    /// <summary>
    /// Under a copula, the mean of n(y − 1)² differs from the dispersion d. So two steps alternate:
    /// maximise the likelihood over the copula's parameter, then adjust d until the model gives the
    /// observed mean.
    /// </summary>
    public override MethodEstimate Estimate(
        Margins margins,
        ClaimsBook book,
        CancellationToken cancellation
    )
    {
        var (observed, parameter) = (margins.Severity.Dispersion, 0.0);
        var (nodes, sample) = (
            new SeverityNodes(margins.Severity),
            new Sample(margins.Counts, book.Claims)
        );
        for (var round = 0; round < MostRounds; round++)
        {
            parameter = LineMaximiser
                .Maximise(LogLikelihood, bounds.Lower, bounds.Upper, parameter)
                .At;
            var change = observed / At(margins, nodes, parameter).Dispersion(sample);
            if (Math.Abs(change - 1) < 1e-3)
            {
                break;
            }

            margins = margins.WithDispersion(margins.Severity.Dispersion * change);
            nodes = new(margins.Severity);
        }

        var estimate = ProfileLikelihood.Of(LogLikelihood, bounds, parameter);
        return new(At(margins, nodes, estimate.Estimate), estimate, bounds);

        double LogLikelihood(double value)
        {
            cancellation.ThrowIfCancellationRequested();
            return At(margins, nodes, value).LogLikelihood(sample);
        }
    }

    private Model At(Margins margins, SeverityNodes nodes, double parameter) =>
        new(this, margins, new PairCopula(family, [parameter]).Kernel, nodes, parameter);

    // The count's interval of ranks, [F(n − 1), F(n)]. A count of negligible probability takes the
    // interval of the nearest count whose probability is not negligible.
    private static (Probability Lower, Probability Upper) Interval(
        ClaimCounts counts,
        double expectedCount,
        int count
    )
    {
        var cdf = CopulaMoments.Cdf(counts.ZeroTruncated(expectedCount));
        var n = Math.Clamp(
            count,
            Array.FindIndex(cdf, u => !u.IsEnd && u.Value > 1e-30 || u.Value > 0.5),
            cdf.Length - 1
        );
        return (cdf[n - 1], cdf[n]);
    }

    /// <summary>
    /// The rows packed into vectors, with the values that do not depend on the copula's parameter.
    /// </summary>
    private sealed class Sample
    {
        public Sample(ClaimCounts counts, IReadOnlyList<ClaimRow> rows)
        {
            Rows = rows;
            LogMeans = Pack(
                [.. rows.Select(row => Math.Log(row.ExpectedCount))],
                Math.Log(rows[0].ExpectedCount)
            );
            (Lower, Upper) = (
                ProbabilityLanes.Allocate(rows.Count),
                ProbabilityLanes.Allocate(rows.Count)
            );
            foreach (var (i, row) in rows.Index())
            {
                (Lower.Scalars()[i], Upper.Scalars()[i]) = Interval(
                    counts,
                    row.ExpectedCount,
                    row.Count
                );
            }
        }

        public IReadOnlyList<ClaimRow> Rows { get; }

        public Lanes[] LogMeans { get; }

        public ProbabilityLanes[] Lower { get; }

        public ProbabilityLanes[] Upper { get; }

        /// <summary>
        /// Evaluates a smooth but costly function of the expected count at every row, by
        /// interpolation.
        /// </summary>
        public double[] Tabulate(Func<double, double> function)
        {
            var (lowest, highest) = (
                LogMeans.Scalars().ToArray().Min(),
                LogMeans.Scalars().ToArray().Max() + 1e-6
            );
            var table = new PiecewisePolynomial(
                logMean =>
                    Vector512.Create([
                        .. Enumerable
                            .Range(0, Width)
                            .Select(lane => function(Math.Exp(logMean[lane]))),
                    ]),
                lowest,
                highest,
                (int)Math.Ceiling(highest - lowest)
            );
            return Array.ConvertAll(LogMeans, table.Evaluate).Scalars()[..Rows.Count].ToArray();
        }
    }

    private sealed class Model(
        Method method,
        Margins margins,
        RotatedKernel kernel,
        SeverityNodes nodes,
        double parameter
    ) : FrequencySeverityModel(method, margins, parameter)
    {
        private readonly CopulaMoments _moments = new(kernel, margins.Counts, nodes);

        public override double Factor(double expectedCount) =>
            _moments.Of(expectedCount) is var moments
                ? Margins.Rebase * moments.CountWeightedMean / moments.Mean
                : 0;

        public override double SeverityRatio(double expectedCount, int count)
        {
            var (lower, upper) = Interval(Margins.Counts, expectedCount, count);
            return Margins.Rebase
                * _moments.MeanGiven(count, lower, upper)
                / _moments.Of(expectedCount).Mean;
        }

        public override double[] SeverityRatios(IReadOnlyList<ClaimRow> rows)
        {
            var sample = new Sample(Margins.Counts, rows);
            var shifts = sample.Tabulate(mean => _moments.Of(mean).Mean);
            return
            [
                .. rows.Select(
                    (row, i) =>
                        Margins.Rebase
                        / shifts[i]
                        * _moments.MeanGiven(
                            row.Count,
                            sample.Lower.Scalars()[i],
                            sample.Upper.Scalars()[i]
                        )
                ),
            ];
        }

        public override double LogLikelihood(IReadOnlyList<ClaimRow> rows) =>
            LogLikelihood(new Sample(Margins.Counts, rows));

        public override double[] LogLikelihoods(IReadOnlyList<ClaimRow> rows)
        {
            var (densities, ratios) = Terms(new Sample(Margins.Counts, rows));
            return [.. densities.Select((density, i) => density + ratios.Scalars()[i])];
        }

        public double Dispersion(Sample sample) =>
            sample.Tabulate(mean => _moments.Of(mean).Dispersion).Average();

        public double LogLikelihood(Sample sample)
        {
            var (densities, ratios) = Terms(sample);
            var total = densities.Sum();
            for (var i = 0; i < ratios.Length; i++)
            {
                total += (ratios[i] & (LaneIndices < densities.Length - i * Width)).Total();
            }

            return total;
        }

        // Given n, the density is gₙ(y) times [h(F(n) | v) − h(F(n − 1) | v)]/[F(n) − F(n − 1)],
        // with v = Gₙ(y). These are the logarithms of the two factors.
        private (double[] Densities, Lanes[] Ratios) Terms(Sample sample)
        {
            var shifts = sample.Tabulate(mean => _moments.Of(mean).Mean);
            var levels = ProbabilityLanes.Allocate(shifts.Length);
            var (densities, ratios) = (new double[shifts.Length], new Lanes[levels.Length]);
            foreach (var (i, row) in sample.Rows.Index())
            {
                densities[i] = LogDensity(row, Margins.Rebase / shifts[i]);
                levels.Scalars()[i] = Margins
                    .Severity.Law(row.Count)
                    .Cdf(row.Ratio * shifts[i] / Margins.Rebase);
            }

            for (var i = 0; i < levels.Length; i++)
            {
                var v = kernel.Second(levels[i]);
                var mass =
                    kernel.H2(kernel.First(sample.Upper[i]), v)
                    - kernel.H2(kernel.First(sample.Lower[i]), v);
                ratios[i] = Log(
                    Max(mass, Probability.SmallestTail) / (sample.Upper[i] - sample.Lower[i])
                );
            }

            return (densities, ratios);
        }
    }
}
