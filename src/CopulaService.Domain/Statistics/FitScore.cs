namespace CopulaService.Domain.Statistics;

/// <summary>The penalty by which models are compared. Lower scores are better.</summary>
internal enum Criterion
{
    Bic,
    Aic,
}

/// <summary>
/// A model's log-likelihood, with the number of parameters and the effective sample size that AIC
/// and BIC need.
/// </summary>
/// <param name="ImpossibleRows">
/// The number of rows to which the model gives no probability. If there are any, the log-likelihood
/// is −∞.
/// </param>
internal sealed record FitScore(
    double LogLikelihood,
    int ParameterCount,
    double EffectiveRows,
    int ImpossibleRows = 0
)
{
    public double LogLikelihood { get; } =
        ImpossibleRows > 0 ? double.NegativeInfinity : LogLikelihood;

    public double Bic => ParameterCount * Math.Log(EffectiveRows) - 2 * LogLikelihood;

    public double Aic => 2 * ParameterCount - 2 * LogLikelihood;

    public double By(Criterion criterion) => criterion == Criterion.Bic ? Bic : Aic;

    public IEnumerable<Warning> Warnings(string model) =>
        ImpossibleRows == 0
            ? []
            :
            [
                new(
                    "impossible-rows",
                    $"Under {model}, {ImpossibleRows} of the rows could never occur, as in the "
                        + "zero set of power-divergence. "
                        + "Its log-likelihood is minus infinity, so that and its BIC are null."
                ),
            ];
}
