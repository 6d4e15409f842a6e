namespace CopulaService.Domain.Statistics;

/// <summary>The penalty by which models are compared. Lower scores are better.</summary>
internal enum Criterion
{
    Bic,
    Aic,
}

/// <summary>A log-likelihood with the number of parameters that it cost, on a sample of the given effective size.</summary>
internal sealed record FitScore(double LogLikelihood, int ParameterCount, double EffectiveRows)
{
    public double Bic => ParameterCount * Math.Log(EffectiveRows) - 2 * LogLikelihood;

    public double Aic => 2 * ParameterCount - 2 * LogLikelihood;

    public double By(Criterion criterion) => criterion == Criterion.Bic ? Bic : Aic;
}
