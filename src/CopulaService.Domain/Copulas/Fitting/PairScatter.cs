using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Copulas.Fitting;

/// <summary>An amount that repeats so often that its ranks are a visible interval.</summary>
/// <param name="From">A normal score; null if no amount is lower.</param>
internal sealed record TiedBand(double? From, double To, int Rows, bool IsZero)
{
    // The lowest band has no end, and this much of it is drawn.
    private const double OpenWidth = 0.6;

    public double Start() => From ?? To - OpenWidth;
}

/// <summary>Rows that are drawn at one place. A row in a band is put at its middle.</summary>
internal sealed record ScatterMark(double X, double Y, int Rows, bool IsInBand);

/// <summary>
/// Two columns as a picture shows them: the normal scores of their ranks, rounded, and thinned if
/// there are many. It holds no amount.
/// </summary>
/// <param name="RuledOut">The rows that a copula makes impossible, by its rotated name.</param>
internal sealed record PairScatter(
    IReadOnlyList<TiedBand> FirstBands,
    IReadOnlyList<TiedBand> SecondBands,
    IReadOnlyList<ScatterMark> Marks,
    IReadOnlyDictionary<string, IReadOnlyList<ScatterMark>> RuledOut
)
{
    public const int MostPoints = 700;

    private const int MostRuledOut = 100;
    private const int MostInBand = 100;

    public static PairScatter Of(RankedPair data, IEnumerable<FittedCandidate> fits)
    {
        var (x, y) = (
            new Axis(data.First, data.HasZeros.First),
            new Axis(data.Second, data.HasZeros.Second)
        );

        // Each band is thinned on its own, or zeros would crowd out the joint claims.
        var mostInBand = Math.Min(MostInBand, MostPoints / (1 + x.Bands.Length + y.Bands.Length));
        var shown = Enumerable
            .Range(0, data.Rows)
            .GroupBy(row => (x.BandOf(row), y.BandOf(row)))
            .SelectMany(rows =>
                rows.Key switch
                {
                    (null, null) => Thinned([.. rows], MostPoints),
                    (null, _) or (_, null) => Thinned([.. rows], mostInBand),
                    _ => rows,
                }
            );
        return new(
            x.Bands,
            y.Bands,
            MarksOf(shown),
            fits.Where(fit => fit.Score.ImpossibleRows > 0)
                .ToDictionary(fit => fit.Copula.RotatedName, fit => RuledOutBy(fit.Copula))
        );

        IReadOnlyList<ScatterMark> RuledOutBy(PairCopula copula)
        {
            using var likelihood = new PairLikelihood(data.Sample);
            return MarksOf(Thinned([.. likelihood.ImpossibleRows(copula)], MostRuledOut));
        }

        ScatterMark[] MarksOf(IEnumerable<int> rows) =>
            [
                .. rows.CountBy(row =>
                        (
                            X: x.Of(row),
                            Y: y.Of(row),
                            InBand: (x.BandOf(row) ?? y.BandOf(row)) is not null
                        )
                    )
                    .Select(at => new ScatterMark(at.Key.X, at.Key.Y, at.Value, at.Key.InBand)),
            ];
    }

    // The rows are in order of value, so even steps keep the shape of the whole.
    private static IEnumerable<int> Thinned(int[] rows, int most) =>
        rows.Length <= most
            ? rows
            : Enumerable.Range(0, most).Select(i => rows[(int)((i + 0.5) * rows.Length / most)]);

    /// <summary>Where each row of one column is drawn.</summary>
    private sealed class Axis
    {
        private const int FewestRowsInBand = 5;
        private const double NarrowestBand = 0.1;

        private readonly IntervalColumn _ranks;
        private readonly SortedList<int, TiedBand> _bandsByCode = [];

        public Axis(Codes codes, bool hasZeros)
        {
            _ranks = IntervalColumn.Rank(codes, RowWeights.Equal(codes.OfRow.Length).Values);
            foreach (var (code, rows) in codes.Frequencies().Index())
            {
                var isZero = code == 0 && hasZeros;
                if (rows >= (isZero ? 2 : FewestRowsInBand))
                {
                    var to = Score(_ranks.Upper[code]);
                    double? from = code == 0 ? null : Score(_ranks.Lower[code]);
                    if (!(to - from < NarrowestBand))
                    {
                        _bandsByCode[code] = new(from, to, rows, isZero);
                    }
                }
            }
        }

        public TiedBand[] Bands => [.. _bandsByCode.Values];

        public TiedBand? BandOf(int row) => _bandsByCode.GetValueOrDefault(_ranks.Codes.OfRow[row]);

        public double Of(int row)
        {
            var code = _ranks.Codes.OfRow[row];
            return BandOf(row) is { } band
                ? Math.Round((band.Start() + band.To) / 2, 2)
                : Score(Probability.Midpoint(_ranks.Lower[code], _ranks.Upper[code]));
        }

        private static double Score(Probability rank) =>
            Math.Round(StandardNormal.Quantile(rank), 2);
    }
}
