namespace CopulaService.Domain.Copulas.Archimedean;

/// <summary>
/// The polynomial that appears in the k-th derivative of an inverse generator. No coefficient is
/// negative, so nothing cancels. The coefficients grow like k!, so they are stored as logarithms.
/// </summary>
internal sealed class DerivativePolynomial
{
    private readonly double[] _logCoefficients;

    /// <param name="first">The coefficients for order 1.</param>
    /// <param name="recurrence">
    /// Given the order k and the power j, returns a and b in the recurrence for the coefficients:
    /// c(k + 1, j) = a·c(k, j) + b·c(k, j − 1).
    /// </param>
    public DerivativePolynomial(
        int order,
        double[] first,
        Func<int, int, (double Same, double Lower)> recurrence
    )
    {
        var logs = Array.ConvertAll(first, Math.Log);
        for (var k = 1; k < order; k++)
        {
            double[] padded = [double.NegativeInfinity, .. logs, double.NegativeInfinity];
            logs = new double[logs.Length + 1];
            for (var j = 0; j < logs.Length; j++)
            {
                var (same, lower) = recurrence(k, j);
                var (a, b) = (
                    padded[j + 1] + Math.Log(Math.Max(same, 0)),
                    padded[j] + Math.Log(Math.Max(lower, 0))
                );
                logs[j] = double.IsInfinity(Math.Max(a, b))
                    ? a
                    : Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));
            }
        }

        _logCoefficients = logs;
    }

    /// <summary>ln P(x), from ln x.</summary>
    public Lanes LogAt(Lanes logX)
    {
        var (largest, sum) = (Splat(double.MinValue), Lanes.Zero);
        for (var power = 0; power < _logCoefficients.Length; power++)
        {
            largest = Max(largest, Fma(logX, power, _logCoefficients[power]));
        }

        for (var power = 0; power < _logCoefficients.Length; power++)
        {
            sum += Exp(Fma(logX, power, _logCoefficients[power]) - largest);
        }

        return largest + Log(sum);
    }
}
