using CopulaService.Domain.FrequencySeverity;

namespace CopulaService.Domain.Tests.FrequencySeverity;

/// <summary>
/// Books drawn from a planted law, in classes of risk that differ in expected count.
/// </summary>
internal sealed class PlantedBooks(PlantedLaw law, params double[] means)
{
    private readonly PlantedRisk[] _risks = Array.ConvertAll(means, mean => new PlantedRisk(
        law,
        mean
    ));

    public ClaimCounts Counts =>
        law.Alpha == 0 ? new("poisson", null) : new("negative-binomial", law.Alpha);

    /// <summary>
    /// Each class's policies: their counts, and severities whose prediction is 1,000.
    /// </summary>
    public (int Count, double Severity)[][] Draw(int policiesInClass, int seed)
    {
        var random = new Random(seed);
        return Array.ConvertAll(_risks, risk =>
            Enumerable
                .Range(0, policiesInClass)
                .Select(_ => risk.Draw(random))
                .Select(policy => (policy.Count, 1000 * policy.Ratio))
                .ToArray()
        );
    }

    public ClaimsBook Book((int Count, double Severity)[][] classes) =>
        new(
            [.. classes.SelectMany(policies => policies.Select(policy => (double)policy.Count))],
            [.. classes.SelectMany(policies => policies.Select(policy => policy.Severity))],
            [.. classes.Zip(means).SelectMany(risk => risk.First.Select(_ => risk.Second))],
            [.. classes.SelectMany(policies => policies.Select(_ => 1000.0))]
        );

    public DependenceTest Test(ClaimsBook book) =>
        DependenceTest.Of(book, book.Margins(Counts, "gamma", new()), 1, 0, new(1));

    /// <summary>Fits with a gamma severity, whatever was planted.</summary>
    public FrequencySeverityFit Fit(ClaimsBook book, string? method = null) =>
        FrequencySeverityFit.Of(
            book,
            book.Margins(Counts, "gamma", new()),
            method is null ? null : Method.Find(method),
            Test(book),
            new(1)
        );
}
