namespace CopulaService.Domain.Numerics;

/// <summary>
/// Maximises a costly function of one bounded variable, starting from a good guess. Each step goes
/// to the top of the parabola through the three best points. If that leaves the bracket or stops
/// making progress, it takes a golden-section step instead.
/// </summary>
internal static class LineMaximiser
{
    private const double Tolerance = 1e-6;
    private const double GoldenSection = 0.3819660112501051;
    private const int MaxEvaluations = 80;

    public static (double At, double Value) Maximise(
        Func<double, double> function,
        double lower,
        double upper,
        double start,
        SearchHints? hints = null
    )
    {
        hints ??= SearchHints.None;
        var (floor, step) = hints;
        var points = new List<(double At, double Value)>();
        start = Math.Clamp(start, lower, upper);
        Visit(start);
        if (points[0].Value + hints.MostGain < floor)
        {
            return points[0];
        }

        Visit(Math.Max(start + step <= upper ? start + step : start - step, lower));
        var (lastMove, moveBefore) = (double.PositiveInfinity, double.PositiveInfinity);
        while (
            points.Count < MaxEvaluations
            && !(points[0].Value < floor && UpperBound(points, lower, upper) < floor)
            && !(ExpectedGain(points) < hints.UsefulGain)
            && Propose(points, lower, upper, moveBefore / 2) is { } next
        )
        {
            (moveBefore, lastMove) = (lastMove, Math.Abs(next - points[0].At));
            Visit(next);
        }

        return points[0];

        // Keeps the points best first.
        void Visit(double at)
        {
            var value = function(at);
            value = double.IsNaN(value) ? double.NegativeInfinity : value;
            var rank = points.FindIndex(point => point.Value < value);
            points.Insert(rank < 0 ? points.Count : rank, (at, value));
        }
    }

    // An upper bound on the maximum, assuming that the function is concave. The maximum lies in one
    // of the two gaps beside the best point. Outside any two points, a concave function stays below
    // the line through them.
    private static double UpperBound(
        List<(double At, double Value)> points,
        double lower,
        double upper
    )
    {
        var sorted = points.Order().ToList();
        var best = sorted.IndexOf(points[0]);
        return Math.Max(InGapAfter(best - 1), InGapAfter(best));

        double InGapAfter(int i)
        {
            var (from, to) = (
                i < 0 ? lower : sorted[i].At,
                i + 1 < sorted.Count ? sorted[i + 1].At : upper
            );
            return from == to
                ? points[0].Value
                : Math.Min(Extended(i - 1, i, to), Extended(i + 2, i + 1, from));
        }

        double Extended(int far, int near, double to) =>
            Math.Min(far, near) < 0
            || Math.Max(far, near) >= sorted.Count
            || !double.IsFinite(sorted[near].Value - sorted[far].Value)
                ? double.PositiveInfinity
                : sorted[near].Value
                    + Math.Max(
                        0,
                        (sorted[near].Value - sorted[far].Value)
                            * (to - sorted[near].At)
                            / (sorted[near].At - sorted[far].At)
                    );
    }

    private static double? Propose(
        List<(double At, double Value)> points,
        double lower,
        double upper,
        double longestTrustedMove
    )
    {
        var best = points[0].At;
        var (left, right) = (double.NegativeInfinity, double.PositiveInfinity);
        foreach (var (at, _) in points)
        {
            left = at < best ? Math.Max(left, at) : left;
            right = at > best ? Math.Min(right, at) : right;
        }

        var vertex = points.Count < 3 ? double.NaN : Vertex(points[0], points[1], points[2]);
        if (double.IsInfinity(left) || double.IsInfinity(right))
        {
            var (inner, bound) = double.IsInfinity(left) ? (right, lower) : (left, upper);
            return double.IsInfinity(inner)
                ? null
                : ProposeAtEdge(best, inner, bound, vertex, points.Count);
        }

        var widerSide = right - best > best - left ? right - best : left - best;
        if (Math.Abs(widerSide) < 2 * Tolerance)
        {
            return null;
        }

        if (Math.Abs(vertex - best) < Tolerance)
        {
            // A parabola through distant points can agree with the best one by chance, so look
            // close by first.
            return Math.Abs(points[1].At - best) < 2e-3
                ? null
                : best + Math.CopySign(Math.Min(1e-3, Math.Abs(widerSide) / 2), widerSide);
        }

        return vertex > left && vertex < right && Math.Abs(vertex - best) < longestTrustedMove
            ? vertex
            : best + GoldenSection * widerSide;
    }

    // The best point so far is the outermost one, so the search continues outward. If that point is
    // on the bound, it looks just inside to check that the function is still rising there.
    private static double? ProposeAtEdge(
        double best,
        double inner,
        double bound,
        double vertex,
        int visited
    )
    {
        var stride = best - inner;
        var stridesToVertex = (vertex - best) / stride;
        if (best == bound)
        {
            return Math.Abs(stride) < 20 * Tolerance ? null
                : stridesToVertex is > -1 and < 0 && Math.Abs(vertex - best) > 10 * Tolerance
                    ? vertex
                : best - Math.CopySign(10 * Tolerance, stride);
        }

        var strides =
            visited < 3 ? 1
            : double.IsNaN(stridesToVertex) ? 4
            : Math.Clamp(stridesToVertex, -0.5, 30);
        var next =
            best
            + (
                Math.Abs(strides * stride) < 10 * Tolerance
                    ? Math.CopySign(10 * Tolerance, stride)
                    : strides * stride
            );
        return stride > 0 ? Math.Min(next, bound) : Math.Max(next, bound);
    }

    // How far the parabola through the three best points rises above the best; NaN if it has no
    // top.
    private static double ExpectedGain(List<(double At, double Value)> points)
    {
        if (points is not [var best, var second, var third, ..])
        {
            return double.NaN;
        }

        var distance = Vertex(best, second, third) - best.At;
        return -Curvature(best, second, third) * distance * distance;
    }

    // The top of the parabola through three points, or NaN if it has none.
    private static double Vertex(
        (double At, double Value) a,
        (double At, double Value) b,
        (double At, double Value) c
    )
    {
        var curvature = Curvature(a, b, c);
        return curvature < 0 && double.IsFinite(curvature)
            ? (a.At + b.At) / 2 - Slope(a, b) / (2 * curvature)
            : double.NaN;
    }

    private static double Curvature(
        (double At, double Value) a,
        (double At, double Value) b,
        (double At, double Value) c
    ) => (Slope(a, c) - Slope(a, b)) / (c.At - b.At);

    private static double Slope((double At, double Value) a, (double At, double Value) b) =>
        (b.Value - a.Value) / (b.At - a.At);
}
