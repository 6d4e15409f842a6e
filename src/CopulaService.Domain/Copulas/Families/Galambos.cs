using CopulaService.Domain.Copulas.ExtremeValue;
using CopulaService.Domain.Copulas.Joint;

namespace CopulaService.Domain.Copulas.Families;

/// <summary>
/// An extreme-value copula with ℓ = x + y − (x^−θ + y^−θ)^(−1/θ), independent at θ = 0. Its slope
/// is p = 1 − (1 + (x/y)^θ)^(−1 − 1/θ).
/// </summary>
internal sealed class Galambos : CopulaFamily
{
    private static readonly Parameter Theta = new(
        "theta",
        new(0, 100),
        "0 is independence; the upper tail coefficient is 2^(-1/theta)."
    );

    public override string Name => "galambos";

    public override string Tails => "Upper: large values coincide.";

    public override string WhenToChoose =>
        "Each period's largest losses, as an alternative to Gumbel, which it closely resembles.";

    public override string Dimensions => $"2 to {JointCopula.MaxDimension}";

    public override IReadOnlyList<Parameter> Parameters { get; } = [Theta];

    public override IReadOnlyList<SearchAxis> SearchAxes { get; } =
    [TailScale.Axis(Theta.Bounds, theta => Math.Pow(2, -1 / theta), FromTail)];

    public override double[] StartingPoint(double tau) => [FromTail(TailScale.RoughTail(tau))];

    public override PairKernel Bind(ReadOnlySpan<double> parameters) =>
        parameters[0] < Independence.Indistinguishable
            ? Independence.Kernel
            : new Kernel(parameters[0]);

    public override JointCopula Join(ReadOnlySpan<double> parameters, int dimension) =>
        Bind(parameters) is Kernel pair
            ? new GalambosCopula(parameters[0], pair, dimension)
            : new ProductCopula(dimension);

    private static double FromTail(double tail) => -1 / Math.Log2(tail);

    private sealed class Kernel(double theta) : ExtremeValueKernel
    {
        private readonly double _exponent = 1 + 1 / theta;
        private readonly double _logExponent = Log1p(1 / theta);
        private readonly double _logScale = Log1p(theta);

        public override Slopes SlopesAt(Lanes z)
        {
            var power = theta * z;
            var rounding = Softplus(-Abs(power));
            var (first, second) = (Max(-power, 0) + rounding, Max(power, 0) + rounding);
            return new(
                LogSlope(first, power),
                LogSlope(second, -power),
                _logScale - _exponent * first - second
            );
        }

        // When (x/y)^θ is tiny the full formula would underflow, and p = (1 + 1/θ)(x/y)^θ to every
        // digit.
        private Lanes LogSlope(Lanes logBase, Lanes power) =>
            Where(power > 100, _logExponent - power, Log1mExp(-_exponent * logBase));
    }
}
