using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.FrequencySeverity;

/// <summary>
/// A method with its parameters fixed. It works only with ratios of actual to expected severity,
/// never with amounts, so no factor depends on the currency.
/// </summary>
internal abstract class FrequencySeverityModel(
    Method method,
    Margins margins,
    params double[] parameters
)
{
    private const int ChunkRows = 2048;

    public Method Method => method;

    public Margins Margins => margins;

    public IReadOnlyDictionary<string, double> Parameters =>
        method.Parameters.Zip(parameters).ToDictionary(p => p.First.Name, p => p.Second);

    /// <summary>The expected counts that have a finite factor.</summary>
    public virtual Bounds ExpectedCounts => margins.Counts.Means;

    /// <summary>
    /// The factor that corrects a policy's premium for dependence:
    /// E[N·S]/(expectedCount × expectedSeverity), for N claims of average severity S.
    /// </summary>
    public abstract double Factor(double expectedCount);

    /// <summary>E[S | N = count] over expectedSeverity.</summary>
    public abstract double SeverityRatio(double expectedCount, int count);

    /// <summary><see cref="SeverityRatio"/> at each row.</summary>
    public virtual double[] SeverityRatios(IReadOnlyList<ClaimRow> rows) =>
        [.. rows.Select(row => SeverityRatio(row.ExpectedCount, row.Count))];

    /// <summary>The log-density of the rows' ratios, given their counts.</summary>
    public abstract double LogLikelihood(IReadOnlyList<ClaimRow> rows);

    /// <summary><see cref="LogLikelihood"/> of each row.</summary>
    public virtual double[] LogLikelihoods(IReadOnlyList<ClaimRow> rows) =>
        [.. rows.Select(row => LogLikelihood([row]))];

    /// <summary>
    /// Returns this model, or refuses it if its parameters give no policy a valid density.
    /// </summary>
    public virtual FrequencySeverityModel Checked() => this;

    public virtual IEnumerable<Warning> Warnings(double[] expectedCounts) => [];

    public double[] Factors(double[] expectedCounts, Work work)
    {
        var factors = new double[expectedCounts.Length];
        work.ForChunks(factors.Length, ChunkRows, (_, first, end) =>
        {
            for (var row = first; row < end; row++)
            {
                factors[row] = Factor(expectedCounts[row]);
            }
        });
        return factors;
    }

    /// <summary>
    /// The log-density of a row's ratio, when its distribution is the <see cref="SeverityShape"/>
    /// scaled to this mean.
    /// </summary>
    protected double LogDensity(in ClaimRow row, double mean) =>
        margins.Severity.LogDensity(row.Count, row.Ratio / mean) - Math.Log(mean);
}
