namespace CopulaService.Domain.Numerics;

/// <summary>
/// Finds the root of an increasing function in each lane, by Newton's method. It bisects instead
/// whenever a step leaves the bracket or fails to shrink. A lane stops moving once it has
/// converged, so its result does not depend on the other lanes.
/// </summary>
internal struct BracketedNewton(Lanes start, double lower, double upper)
{
    private const int MaxSteps = 150;

    // Convergence is quadratic, so after a step this small the error is below rounding.
    private const double LastStep = 1e-9;

    private Lanes _lower = Splat(lower);
    private Lanes _upper = Splat(upper);
    private Lanes _lastMove = Splat(double.PositiveInfinity);
    private Lanes _moveBefore = Splat(double.PositiveInfinity);
    private Lanes _converged;
    private int _steps;

    public Lanes Estimate { get; private set; } = Clamp(start, lower, upper);

    public readonly bool Continues => _steps < MaxSteps && !All(_converged);

    /// <summary>
    /// Takes one step, given the function's value and slope at <see cref="Estimate"/>.
    /// </summary>
    public void Step(Lanes value, Lanes slope)
    {
        var x = Estimate;
        (_lower, _upper) = (Where(value < 0, x, _lower), Where(value < 0, _upper, x));
        var newton = value / slope;
        var isLast = (Abs(newton) < LastStep) & (Abs(value) < 1e-4);
        var isSafe =
            (x - newton > _lower) & (x - newton < _upper) & (Abs(newton) < 0.6 * _moveBefore);
        var next = Where(isLast | isSafe, x - newton, 0.5 * (_lower + _upper));
        (_moveBefore, _lastMove) = (_lastMove, Abs(next - x));
        Estimate = Where(_converged, x, next);
        _converged |= isLast | (_upper - _lower < 1e-15 * (1 + Abs(x)));
        _steps++;
    }
}
