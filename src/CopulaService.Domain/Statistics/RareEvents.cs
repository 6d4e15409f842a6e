namespace CopulaService.Domain.Statistics;

/// <summary>
/// Widens the standard error of a mean that rests on few events. A sample that happens to hold too
/// few events also understates their spread, and one that holds none has no spread at all. So the
/// error includes an allowance for events that the sample missed. If none is seen, the expected
/// number is below 3 with 95% confidence (the rule of three).
/// </summary>
internal static class RareEvents
{
    /// <summary>
    /// With this many events the sample's spread is reliable, and the allowance is 0.
    /// </summary>
    private const double Enough = 50;

    /// <summary>
    /// The extra error to allow in a sum of events, beyond what their spread shows. A sum of k
    /// equal events has a relative error of 1/√k. So the relative error tells roughly how many
    /// events there were, and how large each was.
    /// </summary>
    /// <param name="sum">The sum, and the error that its spread implies.</param>
    /// <param name="missedEvent">What one more event might add to it.</param>
    public static double Allowance(Estimate sum, Func<double> missedEvent)
    {
        // A spread at the level of rounding means that the sample saw nothing vary.
        var relative = sum.RelativeError;
        var events = relative < 1e-12 ? 0 : 1 / (relative * relative);
        if (events >= Enough)
        {
            return 0;
        }

        var seenEvent = sum.StandardError * Math.Min(relative, 1);
        return 2 * (1 - events / Enough) * Math.Max(seenEvent, missedEvent());
    }

    /// <summary>
    /// Returns √(error² + allowance²). An allowance below a tenth of the error is ignored. It would
    /// change the result by under 0.5%, and the error itself is far less precise than that.
    /// </summary>
    public static double Widen(double error, double allowance) =>
        allowance < error / 10 ? error : double.Hypot(error, allowance);

    /// <summary>
    /// The error of the mean of scenarios. If most of them are one amount, such as 0, then the
    /// others are the events.
    /// </summary>
    /// <param name="error">The error that their spread implies.</param>
    /// <param name="missedSize">How far from that amount a missed scenario might lie.</param>
    public static double ErrorOfMean(
        ReadOnlySpan<double> scenarios,
        double error,
        double missedSize
    )
    {
        var usual = MajorityCandidate(scenarios);
        var (events, distance) = (0, 0.0);
        foreach (var scenario in scenarios)
        {
            events += scenario == usual ? 0 : 1;
            distance += Math.Abs(scenario - usual) / scenarios.Length;
        }

        var missedEvent = missedSize / scenarios.Length;
        return 2 * events < scenarios.Length
            ? error + Allowance(new(distance, error), () => missedEvent)
            : error;
    }

    // The majority vote of Boyer and Moore, which finds any value that fills over half of a list.
    private static double MajorityCandidate(ReadOnlySpan<double> values)
    {
        var (candidate, lead) = (0.0, 0);
        foreach (var value in values)
        {
            candidate = lead == 0 ? value : candidate;
            lead += value == candidate ? 1 : -1;
        }

        return candidate;
    }
}
