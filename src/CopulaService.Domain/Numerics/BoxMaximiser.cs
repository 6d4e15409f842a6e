using MathNet.Numerics.LinearAlgebra;

namespace CopulaService.Domain.Numerics;

/// <summary>
/// Maximises a smooth function of a few bounded variables, by projected Newton steps on finite
/// differences.
/// </summary>
internal static class BoxMaximiser
{
    private const double DifferenceStep = 2e-4;
    private const double NegligibleGain = 1e-6;
    private const double LongestStep = 1;

    // When Newton's step is shorter than TrustedStep, the true gain is assumed to be at most
    // Optimism times the gain that the step predicts.
    private const double TrustedStep = 0.05;
    private const double Optimism = 4;

    private const int MaxIterations = 60;
    private const int ScanSteps = 16;
    private const double PromisingShortfall = 5;

    /// <summary>
    /// Maximises a function that may have several peaks. After a search from the start, it scans
    /// the first variable twice: with the others at their lower bounds, and then at their upper
    /// bounds. It searches again from each new peak that is nearly as high as the best.
    /// </summary>
    public static (double[] At, double Value) MaximiseMultiStart(
        Func<double[], double> function,
        double[] lower,
        double[] upper,
        double[] start
    )
    {
        var best = Maximise(function, lower, upper, start);
        var stride = start.Length == 0 ? 0 : (upper[0] - lower[0]) / ScanSteps;
        foreach (var corner in new[] { lower, upper }.Take(start.Length))
        {
            var points = Enumerable
                .Range(0, ScanSteps + 1)
                .Select(
                    double[] (step) =>
                        [step == ScanSteps ? upper[0] : lower[0] + step * stride, .. corner[1..]]
                )
                .ToArray();
            var values = Array.ConvertAll(points, point => function(point));
            foreach (var (i, value) in values.Index())
            {
                var isPeak =
                    (i == 0 || value > values[i - 1]) && (i == ScanSteps || value >= values[i + 1]);
                var isNew =
                    value > best.Value
                    || points[i]
                        .Zip(best.At)
                        .Any(pair => Math.Abs(pair.First - pair.Second) > stride);
                if (isPeak && isNew && value > best.Value - PromisingShortfall)
                {
                    var other = Maximise(function, lower, upper, points[i]);
                    best = other.Value > best.Value + NegligibleGain ? other : best;
                }
            }
        }

        return best;
    }

    public static (double[] At, double Value) Maximise(
        Func<double[], double> function,
        double[] lower,
        double[] upper,
        double[] start,
        SearchHints? hints = null
    )
    {
        if (start.Length == 1)
        {
            var (best, height) = LineMaximiser.Maximise(
                x => function([x]),
                lower[0],
                upper[0],
                start[0],
                hints
            );
            return ([best], height);
        }

        var at = Project(start);
        var value = function(at);
        if (value + hints?.MostGain < hints?.Floor)
        {
            return (at, value);
        }

        for (var iteration = 0; iteration < MaxIterations && at.Length > 0; iteration++)
        {
            var (gradient, hessian) = Derivatives(function, at, value, lower, upper);
            var free = Enumerable
                .Range(0, at.Length)
                .Where(i =>
                    !(at[i] <= lower[i] && gradient[i] < 0)
                    && !(at[i] >= upper[i] && gradient[i] > 0)
                )
                .ToArray();
            if (free.Length == 0 || !hessian.Cast<double>().All(double.IsFinite))
            {
                break;
            }

            var step = AscentStep(gradient, hessian, free);
            var gain = step.Zip(gradient, (move, slope) => move * slope).Sum() / 2;
            var isNearTop = free.All(i => hessian[i, i] < 0 && Math.Abs(step[i]) < TrustedStep);
            if (
                gain < Math.Max(NegligibleGain, hints?.UsefulGain ?? 0)
                || (isNearTop && value + Optimism * gain < hints?.Floor)
            )
            {
                break;
            }

            // Clipping Newton's step to the bounds can turn it downhill. A step along the gradient
            // still goes up.
            if (
                !TryStep(step)
                && !TryStep([
                    .. gradient.Select((slope, i) => slope / (Math.Abs(hessian[i, i]) + 1e-9)),
                ])
            )
            {
                break;
            }
        }

        return (at, value);

        double[] Project(IEnumerable<double> point) =>
            [.. point.Select((x, i) => Math.Clamp(x, lower[i], upper[i]))];

        bool TryStep(double[] step)
        {
            var longest = Math.Min(1, LongestStep / step.Max(Math.Abs));
            for (var share = longest; share > longest * 1e-4; share /= 3)
            {
                var trial = Project(at.Zip(step, (x, move) => x + share * move));
                var trialValue = function(trial);
                if (trialValue > value + NegligibleGain / 10)
                {
                    (at, value) = (trial, trialValue);
                    return true;
                }
            }

            return false;
        }
    }

    // Newton's step, with every eigenvalue of the Hessian treated as negative. The step then goes
    // uphill even where the function is not concave.
    private static double[] AscentStep(double[] gradient, double[,] hessian, int[] free)
    {
        var curvature = Matrix<double>
            .Build.Dense(free.Length, free.Length, (i, j) => hessian[free[i], free[j]])
            .Evd(Symmetricity.Symmetric);
        var step = new double[gradient.Length];
        for (var axis = 0; axis < free.Length; axis++)
        {
            var direction = curvature.EigenVectors.Column(axis);
            var length =
                free.Select((variable, i) => direction[i] * gradient[variable]).Sum()
                / (Math.Abs(curvature.D[axis, axis]) + 1e-9);
            for (var i = 0; i < free.Length; i++)
            {
                step[free[i]] += length * direction[i];
            }
        }

        return step;
    }

    // Finite differences, ordered so that the last variable changes least often. Changing that
    // variable costs the caller the most, as Student's degrees of freedom do.
    private static (double[] Gradient, double[,] Hessian) Derivatives(
        Func<double[], double> function,
        double[] at,
        double value,
        double[] lower,
        double[] upper
    )
    {
        var gradient = new double[at.Length];
        var hessian = new double[at.Length, at.Length];
        var near = at.Select(
                (x, i) => x + 2 * DifferenceStep <= upper[i] ? DifferenceStep : -DifferenceStep
            )
            .ToArray();
        var nearRise = new double[at.Length];
        for (var i = 0; i < at.Length; i++)
        {
            nearRise[i] = Rise((i, near[i]));
            for (var j = 0; j < i; j++)
            {
                hessian[i, j] = hessian[j, i] =
                    (Rise((i, near[i]), (j, near[j])) - nearRise[i] - nearRise[j])
                    / (near[i] * near[j]);
            }

            var far =
                at[i] - near[i] >= lower[i] && at[i] - near[i] <= upper[i] ? -near[i] : 2 * near[i];
            hessian[i, i] = 2 * (Rise((i, far)) / far - nearRise[i] / near[i]) / (far - near[i]);
            gradient[i] = nearRise[i] / near[i] - hessian[i, i] * near[i] / 2;
        }

        return (gradient, hessian);

        double Rise(params ReadOnlySpan<(int Variable, double By)> moves)
        {
            var point = (double[])at.Clone();
            foreach (var (variable, by) in moves)
            {
                point[variable] += by;
            }

            return function(point) - value;
        }
    }
}
