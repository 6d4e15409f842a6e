namespace CopulaService.Domain.Statistics;

/// <summary>
/// The error of a mean that rests on few events. A sample that happens to hold too few of them has
/// too small a spread as well, and one that holds none has no spread at all. So the error also
/// allows for events that the sample missed: seeing none puts their expected number below 3, at
/// 95%.
/// </summary>
internal static class RareEvents
{
    /// <summary>
    /// With this many events the spread is to be trusted, and the allowance has faded to 0.
    /// </summary>
    private const double Enough = 50;

    /// <summary>
    /// The error of a sum of events that its spread cannot show. For k equal events the relative
    /// error is 1/√k, which tells how many there were, and what each was worth.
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
    /// Adds an allowance in quadrature. One below a tenth of the error would change that by under
    /// 0.5%, which is far less than the error's own precision, so it is left out.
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
        var usual = Commonest(scenarios);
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
    private static double Commonest(ReadOnlySpan<double> values)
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
