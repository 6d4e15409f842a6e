namespace CopulaService.Tests;

/// <summary>A reported figure and its standard error, beside the truth.</summary>
internal sealed record Trial(string Figure, int Seed, double Value, double Error, double Truth)
{
    public bool IsWarned { get; init; }

    /// <summary>
    /// The miss in standard errors. The truth itself is good to about nine digits.
    /// </summary>
    public double Deviations =>
        Value == Truth ? 0 : Math.Abs(Value - Truth) / (Error + 1e-9 * Math.Abs(Truth));
}

/// <summary>How well one figure's reported errors describe its real ones.</summary>
internal sealed record Coverage(string Figure, Trial[] Trials)
{
    /// <summary>The figure whose trials only say whether a 95% interval held the truth.</summary>
    public const string Interval = "varInterval";

    /// <summary>
    /// The trials that missed by over three errors. True errors leave about 3 in 1,000.
    /// </summary>
    public Trial[] Misses => Array.FindAll(Trials, trial => !(trial.Deviations <= 3));

    /// <summary>
    /// The root mean square of the deviations: 1 for true errors, less for cautious ones.
    /// </summary>
    public double Spread => Math.Sqrt(Trials.Average(trial => trial.Deviations * trial.Deviations));

    public static Coverage[] Of(int runs, Func<int, IEnumerable<Trial>> study) =>
        [
            .. Enumerable
                .Range(1, runs)
                .SelectMany(study)
                .GroupBy(
                    trial => trial.Figure,
                    (figure, trials) => new Coverage(figure, [.. trials])
                ),
        ];

    public override string ToString() =>
        Figure == Interval
            ? $"{Figure}: {Misses.Length} of {Trials.Length} miss the truth"
            : $"{Figure}: {Misses.Length} of {Trials.Length} beyond 3 errors "
                + $"({Misses.Count(trial => !trial.IsWarned)} with no warning), "
                + $"worst {Trials.Max(trial => trial.Deviations):G3}, root mean square "
                + $"{Spread:G3}, "
                + $"{Trials.Count(trial => trial.IsWarned)} warned";
}

internal static class RandomRanges
{
    public static double LogUniform(this Random random, double lower, double upper) =>
        lower * Math.Pow(upper / lower, random.NextDouble());
}
