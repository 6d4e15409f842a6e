using System.Text;
using System.Text.Json;

namespace CopulaService.Tests;

/// <summary>A book drawn from a planted law as a user would upload it, and its requests.</summary>
internal static class PlantedClaimsFile
{
    /// <summary>
    /// The policies take the expected counts in turn, and differ in expected severity.
    /// </summary>
    public static string Csv(PlantedLaw law, double[] expectedCounts, int policies, int seed)
    {
        var random = new Random(seed);
        var risks = Array.ConvertAll(expectedCounts, mean => new PlantedRisk(law, mean));
        var csv = new StringBuilder("claims,severity,count,size\n");
        for (var row = 0; row < policies; row++)
        {
            var (count, ratio) = risks[row % risks.Length].Draw(random);
            var size = random.Next(1000, 3000);
            csv.AppendJoin(',', count, ratio * size, expectedCounts[row % risks.Length], size)
                .Append('\n');
        }

        return csv.ToString();
    }

    /// <summary>
    /// Fits with the planted count. The rank tests decide nothing, so are cut short.
    /// </summary>
    public static string FitRequest(
        string model,
        string datasetId,
        PlantedLaw law,
        string severity,
        string method = "auto"
    ) =>
        JsonSerializer.Serialize(
            new
            {
                model,
                datasetId,
                method,
                permutations = 1,
                columns = new
                {
                    claimCount = "claims",
                    averageSeverity = "severity",
                    expectedCount = "count",
                    expectedSeverity = "size",
                },
                frequency = law.Alpha == 0
                    ? (object)new { family = "poisson" }
                    : new { family = "negative-binomial", dispersion = law.Alpha },
                severity = new { family = severity },
            }
        );

    public static string CorrectionsRequest(params double[] expectedCounts) =>
        JsonSerializer.Serialize(
            new
            {
                policies = expectedCounts.Select(expectedCount => new
                {
                    expectedCount,
                    expectedSeverity = 1,
                }),
            }
        );
}
