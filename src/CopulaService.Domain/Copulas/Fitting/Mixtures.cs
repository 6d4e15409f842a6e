namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>The likelihood of observations that may each lie in any of several cells.</summary>
internal static class Mixtures
{
    /// <summary>
    /// Returns the sum over observations of W·ln(Σ w·eᵗ / W). The inner sum is over an
    /// observation's run of successive cells, and W is the total of their weights w.
    /// </summary>
    /// <param name="terms">Each cell's log-likelihood t. They are overwritten.</param>
    /// <param name="cellsPerRun">The number of cells in each observation.</param>
    public static double LogLikelihood(Span<Lanes> terms, Span<Lanes> weights, int cellsPerRun)
    {
        var runs = terms.Length * Width / cellsPerRun;
        Span<Lanes> means = stackalloc Lanes[VectorsFor(runs)];
        Span<Lanes> totals = stackalloc Lanes[means.Length];
        Span<Lanes> highest = stackalloc Lanes[means.Length];

        // Each run's highest term is subtracted first, so that no exponential overflows or
        // underflows.
        for (var run = 0; run < runs; run++)
        {
            var cells = terms.Scalars().Slice(run * cellsPerRun, cellsPerRun);
            var top = cells[0];
            foreach (var term in cells)
            {
                top = term > top ? term : top;
            }

            highest.Scalars()[run] = top;
            foreach (ref var term in cells)
            {
                term = term == top ? 0 : term - top;
            }
        }

        for (var i = 0; i < terms.Length; i++)
        {
            terms[i] = weights[i] * Exp(Max(terms[i], -700));
        }

        for (var run = 0; run < runs; run++)
        {
            var (sum, total) = (0.0, 0.0);
            for (var cell = run * cellsPerRun; cell < (run + 1) * cellsPerRun; cell++)
            {
                (sum, total) = (sum + terms.Scalars()[cell], total + weights.Scalars()[cell]);
            }

            (means.Scalars()[run], totals.Scalars()[run]) = (sum / total, total);
        }

        var result = Lanes.Zero;
        for (var i = 0; i < means.Length; i++)
        {
            result += Where(totals[i] > 0, totals[i] * (highest[i] + Log(means[i])), Lanes.Zero);
        }

        return result.Total();
    }
}
