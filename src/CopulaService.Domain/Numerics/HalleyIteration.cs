using System.Runtime.CompilerServices;

namespace CopulaService.Domain.Numerics;

/// <summary>
/// Halley's method on lanes, for an increasing convex function approached from above its root.
/// A lane stops moving once it has converged, so its result does not depend on its neighbours.
/// </summary>
internal struct HalleyIteration
{
    private const int MaxSteps = 60;

    // Convergence is cubic, so after a step this small the error is below rounding.
    private const double LastStep = 1e-5;

    private Lanes _converged;
    private int _steps;

    public readonly bool Continues => _steps < MaxSteps && !All(_converged);

    /// <summary>
    /// Returns the step to subtract from the estimate. A lane has converged once its step is small
    /// compared with <paramref name="scale"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Step(Lanes value, Lanes slope, Lanes curvature, Lanes scale)
    {
        // The lower limit on the denominator keeps the step within twice Newton's step.
        var slopeSquared = slope * slope;
        var step =
            (value * slope / Max(Fma(value * curvature, -0.5, slopeSquared), 0.5 * slopeSquared))
            & ~_converged;
        _converged |= ~(Abs(step) > LastStep * scale);
        _steps++;
        return step;
    }
}
