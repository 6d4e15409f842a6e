using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.FrequencySeverity;

/// <summary>A policy that claimed.</summary>
/// <param name="Ratio">Its average severity over the expected one, which has no unit.</param>
internal readonly record struct ClaimRow(
    int Count,
    double ExpectedCount,
    double Ratio,
    double ExpectedSeverity,
    double Severity
);

/// <summary>
/// A book's claim counts and average severities, with their predictions. The caller has already
/// validated each row.
/// </summary>
internal sealed class ClaimsBook
{
    private const int FewestClaimRows = 10;

    private readonly double[] _counts;

    /// <param name="expectedCounts">Null for the book's mean.</param>
    /// <param name="expectedSeverities">Null for the mean over the policies that claimed.</param>
    public ClaimsBook(
        double[] counts,
        double[] severities,
        double[]? expectedCounts,
        double[]? expectedSeverities
    )
    {
        _counts = counts;
        var claiming = Enumerable.Range(0, counts.Length).Where(row => counts[row] > 0).ToList();
        if (claiming.Count < FewestClaimRows)
        {
            throw ProblemException.Impossible(
                "too-few-rows",
                "datasetId",
                $"{claiming.Count} policies have a claim, and at least {FewestClaimRows} are "
                    + "needed."
            );
        }

        ExpectedCounts = expectedCounts ?? [.. Enumerable.Repeat(counts.Average(), counts.Length)];
        ExpectedSeverities = expectedSeverities
            ??
            [
                .. Enumerable.Repeat(
                    claiming.Select(row => severities[row]).Order().Average(),
                    counts.Length
                ),
            ];

        // The rows are sorted, so that the file's order changes no estimate and no permutation
        // test.
        Claims =
        [
            .. claiming
                .Select(row => new ClaimRow(
                    (int)counts[row],
                    ExpectedCounts[row],
                    severities[row] / ExpectedSeverities[row],
                    ExpectedSeverities[row],
                    severities[row]
                ))
                .OrderBy(row => (row.Count, row.ExpectedCount, row.Severity, row.ExpectedSeverity)),
        ];
    }

    public int Policies => _counts.Length;

    public ClaimRow[] Claims { get; }

    public double[] ExpectedCounts { get; }

    public double[] ExpectedSeverities { get; }

    public long ClaimCount => Claims.Sum(row => (long)row.Count);

    /// <summary>Whether the severity of different claim counts can be compared at all.</summary>
    public bool CountsVary => Claims[0].Count != Claims[^1].Count;

    /// <summary>
    /// Estimates the rebase c as the mean of the rows' ratios. With y = ratio/c and n claims, it
    /// estimates the dispersion d as the mean of n(y − 1)².
    /// </summary>
    public Margins Margins(ClaimCounts counts, string severityFamily, SarmanovKernel kernel)
    {
        var rebase = Claims.Average(row => row.Ratio);
        var dispersion = Claims.Average(row => row.Count * Math.Pow(row.Ratio / rebase - 1, 2));
        if (!SeverityShape.Dispersions.Contains(dispersion))
        {
            throw ProblemException.Impossible(
                "out-of-range",
                "columns.averageSeverity",
                $"One claim's variance over its squared mean is {dispersion:G3}, "
                    + $"and must be {SeverityShape.Dispersions}. Cap extreme claims."
            );
        }

        return new(
            counts,
            ProblemException.Within("severity", () => SeverityShape.Of(severityFamily, dispersion)),
            rebase,
            kernel.Checked()
        );
    }

    /// <summary>
    /// The part of the full log-likelihood that is the same for every method: the probability of
    /// the counts, and the term that converts a density of ratios into a density of amounts.
    /// </summary>
    public double SharedLogLikelihood(ClaimCounts counts) =>
        _counts.Select((count, row) => counts.LogProbability(ExpectedCounts[row], (int)count)).Sum()
        - Claims.Sum(row => Math.Log(row.ExpectedSeverity));

    public FitScore Score(FrequencySeverityModel model, double sharedLogLikelihood) =>
        new(
            sharedLogLikelihood + model.LogLikelihood(Claims),
            model.Method.ParameterCount,
            Policies
        );

    /// <summary>
    /// Each policy's full log-likelihood: first the <see cref="Claims"/>, and then the policies
    /// with none.
    /// </summary>
    public RowScores ScoreRows(FrequencySeverityModel model)
    {
        var counts = model.Margins.Counts;
        double[] rows =
        [
            .. Claims.Zip(model.LogLikelihoods(Claims), (row, ofRatio) =>
                counts.LogProbability(row.ExpectedCount, row.Count)
                + ofRatio
                - Math.Log(row.ExpectedSeverity)
            ),
            .. ExpectedCounts
                .Where((_, row) => _counts[row] == 0)
                .Select(counts.LogProbabilityOfZero),
        ];
        var impossible = rows.Count(row => !double.IsFinite(row));
        return new(
            new(rows.Sum(), model.Method.ParameterCount, Policies, impossible),
            rows,
            RowWeights.Equal(Policies)
        );
    }

    /// <summary>
    /// Measures how far a model's mean severities are from the book's, without assuming a shape for
    /// the severity. It is the gamma deviance, 2Σn(q − 1 − ln q)/d. Here q is actual over modelled
    /// severity, scaled so that its count-weighted mean is 1. The result is null if any row's
    /// modelled severity is not a positive number.
    /// </summary>
    public double? MeanDeviance(FrequencySeverityModel model, double dispersion)
    {
        var rows = Claims
            .Zip(model.SeverityRatios(Claims), (row, mean) => (row.Count, Q: row.Ratio / mean))
            .ToList();
        var level = rows.Sum(row => row.Count * row.Q) / ClaimCount;

        // After that scaling Σn(q − 1) = 0, so only the logarithms remain.
        var deviance = 2 * rows.Sum(row => row.Count * Math.Log(level / row.Q)) / dispersion;
        return double.IsFinite(deviance) ? deviance : null;
    }

    public IEnumerable<Warning> Warnings(ClaimCounts counts)
    {
        if (Policies < 1000 || ClaimCount < 500)
        {
            yield return new(
                "small-book",
                $"{Policies} policies with {ClaimCount} claims are too few to rely on: 1,000 and "
                    + "500 are the least."
            );
        }

        if (Claims.Count(row => row.Count > 1) is < 30 and var repeats)
        {
            yield return new(
                "few-repeat-claims",
                $"Only {repeats} policies have more than one claim, and the dependence shows only "
                    + "in those."
            );
        }

        var expected = ExpectedCounts.Sum();
        if (
            Math.Abs(ClaimCount - expected)
            > Math.Max(
                0.05 * expected,
                4 * Math.Sqrt(ExpectedCounts.Sum(mean => mean * (1 + counts.Dispersion * mean)))
            )
        )
        {
            yield return new(
                "predictions-miss",
                $"There are {ClaimCount} claims where {expected:F0} are expected. "
                    + "expectedCount must include each policy's exposure."
            );
        }
    }
}
