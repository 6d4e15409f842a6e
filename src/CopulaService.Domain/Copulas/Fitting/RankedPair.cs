using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>Two columns of ranks, with what the estimators derive from them.</summary>
internal sealed class RankedPair(Codes first, Codes second)
{
    private readonly Lazy<(PairSample Sample, double RoughTau)> _intervals = new(() =>
    {
        var weights = RowWeights.Equal(first.OfRow.Length);
        var (x, y) = (
            IntervalColumn.Rank(first, weights.Values),
            IntervalColumn.Rank(second, weights.Values)
        );
        return (new(x, y, weights), new NormalScores(x, weights).With(new(y, weights)).RoughTau);
    });

    private readonly Lazy<double> _kendallTau = new(() => Kendall.Tau(first, second));

    public Codes First => first;

    public Codes Second => second;

    public int Rows => first.OfRow.Length;

    /// <summary>Whether each column's lowest amount is 0.</summary>
    public (bool First, bool Second) HasZeros { get; private init; }

    /// <summary>The sample's tau-b.</summary>
    public double KendallTau => _kendallTau.Value;

    /// <summary>The rows for a likelihood, with ties as intervals.</summary>
    public PairSample Sample => _intervals.Value.Sample;

    /// <summary>
    /// Puts the rows in order of value, so that no sum depends on the order of the file.
    /// </summary>
    public static RankedPair Of(double[] x, double[] y)
    {
        var (first, second) = (Codes.Of(x), Codes.Of(y));
        var order = first.SortedRows(second.SortedRows());
        return new(first.At(order), second.At(order)) { HasZeros = (x.Min() == 0, y.Min() == 0) };
    }

    public PairFit FitByLikelihood(Candidate candidate, CancellationToken cancellation) =>
        PairFit.ByLikelihood(Sample, candidate, _intervals.Value.RoughTau, new(1, cancellation));
}
