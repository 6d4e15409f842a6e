using System.Text;
using CopulaService.Api.Kinds.FrequencySeverity;
using CopulaService.Domain.Numerics;

namespace CopulaService.Api.Demo;

/// <summary>
/// An invented motor book with a rating model's predictions. Drivers who claim often have smaller
/// claims.
/// </summary>
internal static class MotorBook
{
    public static ClaimColumns Columns { get; } =
        new("claims", "severity", "expected_count", "expected_severity");

    public static string Csv(int policies)
    {
        var random = new RandomStream(3);
        var csv = new StringBuilder("policy,claims,severity,expected_count,expected_severity");
        for (var row = 0; row < policies; row++)
        {
            var (frequency, size) = (
                Math.Round(0.04 * Math.Pow(10, random.NextUniform()), 4),
                1500 + 100 * random.NextIndex(11)
            );

            // Claims arrive as a Poisson process over the year.
            var claims = 0;
            for (
                var time = -Math.Log(random.NextUniform());
                time < frequency;
                time -= Math.Log(random.NextUniform())
            )
            {
                claims++;
            }

            var severity =
                claims == 0
                    ? 0
                    : size
                        * Math.Exp(0.15 * (1.1 - claims) + random.NextLogGamma(claims).First())
                        / claims;
            csv.Append("\nM")
                .Append(row + 1)
                .Append(',')
                .AppendJoin(',', claims, Math.Ceiling(severity), frequency, size);
        }

        return csv.Append('\n').ToString();
    }
}
