namespace CopulaService.Domain.Statistics;

/// <summary>The probability levels, such as 0.995, at which risk measures are reported.</summary>
internal static class TailLevels
{
    /// <summary>A tail figure that rests on fewer scenarios than this earns a warning.</summary>
    public const int FewScenarios = 20;

    private const int MostLevels = 100;

    /// <summary>The given levels, checked, or else the usual ones.</summary>
    public static IReadOnlyList<double> Read(IReadOnlyList<double>? levels) =>
        levels switch
        {
            null => [0.9, 0.95, 0.98, 0.99, 0.995],
            { Count: > MostLevels } => throw ProblemException.Impossible(
                "limit-exceeded",
                "levels",
                $"List at most {MostLevels}."
            ),
            _ =>
            [
                .. levels
                    .Select((level, i) => Bounds.Open(0, 1).Require(level, $"levels[{i}]"))
                    .Distinct(),
            ],
        };

    public static bool HasFewBeyond(double level, int scenarios) =>
        scenarios * (1 - level) < FewScenarios - 1e-6;

    public static IEnumerable<Warning> Warnings(IReadOnlyList<double> levels, int scenarios) =>
        levels
            .Where(level => HasFewBeyond(level, scenarios))
            .Select(level => new Warning(
                "few-tail-scenarios",
                $"Only {scenarios * (1 - level):0.#} scenarios lie beyond level {level}. "
                    + $"Use at least {FewScenarios / (1 - level):F0} for it."
            ));
}
