using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// What each row does to the other rows' log-likelihood by moving their ranks. Ranks are estimated
/// from the data that are scored, and a variance that leaves this out is wrong.
///
/// A row raises the empirical cdf at every value above its own. So its effect is the sum, over the
/// rows above it, of the slopes of their log-likelihoods in their ranks. The slopes are finite
/// differences, taken one peril at a time on a sample of the rows.
/// </summary>
internal sealed class RankEffects(Vine vine, Observations data, Work work)
{
    private const int RowsOverAllPerils = 1 << 15;
    private const int FewestRows = 512;
    private const int Points = 1 << 13;

    // A rank is moved by this share of its distance from 0 or 1.
    private const double Step = 1e-3;

    public static int SampleSize(int perils) => Math.Max(RowsOverAllPerils / perils, FewestRows);

    /// <summary>The effect of each merged row, for each unit of its weight.</summary>
    /// <param name="givenChances">See <see cref="VineRowScores.Of"/>.</param>
    public double[] Sum(IReadOnlyDictionary<string, double[]> givenChances)
    {
        var effects = new double[data.RowCounts.Count];
        var (rows, sample) = Sample();
        foreach (var group in VineLikelihood.GroupsOf(vine))
        {
            var before = LogLikelihoods(sample, group);
            foreach (var peril in group.Members)
            {
                var scale = new RankScale(
                    data,
                    peril,
                    givenChances.GetValueOrDefault(data.Names[peril])
                );
                var moves = MovesOf(sample.Columns[peril]);
                var after = LogLikelihoods(Moved(sample, peril, moves), group);
                var slopes =
                    from i in Enumerable.Range(0, rows.Length)
                    let move = moves[sample.Columns[peril].Codes.OfRow[i]]
                    let slope = sample.Weights.Values[i] * (after[i] - before[i]) / move.Size
                    where double.IsFinite(slope)
                    from end in move.Ends
                    select scale.Convert(rows[i], end, slope / move.Ends.Length);
                scale.AddEffects(new(slopes), effects);
            }
        }

        return effects;
    }

    private double[] LogLikelihoods(Observations sample, PerilSet group) =>
        new VineLikelihood(vine, sample) { AddsPointsIfUneven = false, Points = Points }.OfRows(
            group,
            work
        );

    // Takes a row at each even step through the total weight, so a heavy row is always kept.
    private (int[] Rows, Observations Sample) Sample()
    {
        var (weights, size) = (data.Weights.Values, SampleSize(data.Names.Count));
        if (weights.Length <= size)
        {
            return ([.. Enumerable.Range(0, weights.Length)], data);
        }

        var heavy = 2.0 * data.Weights.Rows / size;
        var step = weights.Where(weight => weight <= heavy).Sum() / size;
        var (kept, carried) = (new List<int>(), step / 2);
        foreach (var (row, weight) in weights.Index())
        {
            carried += Math.Min(weight, step);
            if (carried >= step)
            {
                kept.Add(row);
                carried -= step;
            }
        }

        int[] rows = [.. kept];
        var scaled = Array.ConvertAll(rows, row => Math.Max(weights[row], step));
        var columns = data.Columns.Select(column => column.Subset(rows));
        return (rows, new(data.Names, [.. columns], data.Weights with { Values = scaled }, work));
    }

    // No row can move a rank of 0, or the top of the highest tie, which is n/(n + 1).
    private Move[] MovesOf(IntervalColumn column) =>
        [
            .. column.Lower.Select(
                (lower, code) =>
                    column.UpperOf(code) is var upper && column.IsPoint(code)
                        ? new Move(lower, upper, true, true)
                        : new Move(
                            lower,
                            upper,
                            !lower.IsEnd,
                            upper.Complement * data.Weights.Rows > 1
                        )
            ),
        ];

    // The codes are kept, so each row keeps its place and its random points.
    private Observations Moved(Observations sample, int peril, Move[] moves)
    {
        IntervalColumn[] columns = [.. sample.Columns];
        columns[peril] = new(
            columns[peril].Codes,
            Array.ConvertAll(moves, move => move.Shift(move.Lower, move.LowerMoves)),
            Array.ConvertAll(moves, move => move.Shift(move.Upper, move.UpperMoves))
        );
        return new(sample.Names, columns, sample.Weights, work);
    }

    /// <summary>If both ends of an interval move, each takes half of the slope.</summary>
    private sealed record Move(
        Probability Lower,
        Probability Upper,
        bool LowerMoves,
        bool UpperMoves
    )
    {
        public Probability[] Ends { get; } =
            LowerMoves && UpperMoves ? [Lower, Upper]
            : LowerMoves ? [Lower]
            : UpperMoves ? [Upper]
            : [];

        // Downwards if only the lower end moves, so that no interval closes.
        public double Size =>
            (UpperMoves ? Step : -Step) * Ends.Select(end => end.Tail).DefaultIfEmpty().Min();

        public Probability Shift(Probability end, bool moves) =>
            moves ? Probability.Of(end.Value + Size, end.Complement - Size) : end;
    }
}
