using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Statistics;

/// <summary>Which of two models describes some data better, by more than chance.</summary>
internal enum ScoreVerdict
{
    /// <summary>The data cannot tell them apart.</summary>
    Inconclusive,
    FromBetter,
    ToBetter,
}

/// <summary>
/// Vuong's test of whether two models are equally close to the law of the data. The difference in
/// log-likelihood is a weighted sum over independent rows, so it is nearly normal, and the rows'
/// spread gives its variance. Neither model need be right.
/// </summary>
/// <param name="Difference">The log-likelihood of the model "to" minus that of "from".</param>
/// <param name="Correction">The part of the difference that is put down to fitting.</param>
/// <param name="StandardError">It includes the numerical error.</param>
internal sealed record VuongTest(
    double Difference,
    double Correction,
    double StandardError,
    double NumericalError
)
{
    public const double Significance = 0.05;

    /// <summary>
    /// Whether the difference is surely less than one unit of log-likelihood. Scaling two models'
    /// gap down leaves z as it is, so z would find a winner between two roundings of one model.
    /// </summary>
    public bool AreAlike => Math.Abs(Difference) + 2 * StandardError < 1;

    public double? Z => AreAlike ? null : (Difference - Correction) / StandardError;

    public double? PValue => Z is { } z ? 2 * StandardNormal.Survival(Math.Abs(z)) : null;

    public ScoreVerdict Verdict =>
        !(PValue < Significance) ? ScoreVerdict.Inconclusive
        : Z > 0 ? ScoreVerdict.ToBetter
        : ScoreVerdict.FromBetter;

    /// <summary>Both must have the same rows and weights, and no impossible row.</summary>
    /// <param name="fromWasFitted">Whether that model was fitted to these same rows.</param>
    public static VuongTest Of(
        RowScores from,
        RowScores to,
        bool fromWasFitted = false,
        bool toWasFitted = false
    )
    {
        var difference = to.Score.LogLikelihood - from.Score.LogLikelihood;
        double[] gaps = [.. to.Influences.Zip(from.Influences, (after, before) => after - before)];

        // One model scored twice has the same numerical error twice, which cancels.
        var numericalVariance = gaps.AsSpan().ContainsAnyExcept(0)
            ? from.NumericalVariance
                + to.NumericalVariance
                + Math.Pow(to.NumericalBias - from.NumericalBias, 2)
            : 0;

        // The correction may use up a lead, but never makes or widens one. Between nested models
        // the standard error can be near 0, and a lead made by the correction would look certain.
        var optimism = (toWasFitted ? Optimism(to) : 0) - (fromWasFitted ? Optimism(from) : 0);
        return new(
            difference,
            Math.Clamp(optimism, Math.Min(difference, 0), Math.Max(difference, 0)),
            Math.Sqrt(VarianceOfSum(gaps, to.Weights) + numericalVariance),
            Math.Sqrt(numericalVariance)
        );
    }

    // Akaike's estimate: a model scores one unit more for each parameter on its own data than on
    // new data. Uneven weights raise that.
    private static double Optimism(RowScores fitted) =>
        fitted.Score.ParameterCount / fitted.Weights.EffectiveShare;

    // Σw²(x − x̄)². A weight is not a count of rows, so it enters squared. The terms are sorted so
    // that the order of the rows changes no bit.
    private static double VarianceOfSum(double[] values, RowWeights weights)
    {
        var mean = Sum((value, weight) => weight * value) / weights.Rows;
        return Sum((value, weight) => Math.Pow(weight * (value - mean), 2));

        double Sum(Func<double, double, double> term) =>
            RadixSort.Sorted([.. values.Zip(weights.Values, term)]).Sum();
    }
}
