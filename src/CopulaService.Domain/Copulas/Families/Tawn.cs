using CopulaService.Domain.Copulas.ExtremeValue;

namespace CopulaService.Domain.Copulas.Families;

/// <summary>
/// ℓ = (1 − ψ1)x + (1 − ψ2)y + ((ψ1x)^θ + (ψ2y)^θ)^(1/θ): a Gumbel that drives only a share ψ of
/// each variable. It is independent at θ = 1 or when either ψ is 0, and swapping its arguments
/// swaps the ψs.
/// </summary>
internal sealed class Tawn : CopulaFamily
{
    public override string Name => "tawn";

    public override string Tails => "Upper, and lopsided when psi1 and psi2 differ.";

    public override string WhenToChoose =>
        "A large loss on one peril brings a large loss on the other more often than the reverse.";

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [
        new(
            "psi1",
            Bounds.Unit,
            "The share of the first variable's extremes that come from the common cause; 0 is "
                + "independence."
        ),
        new(
            "psi2",
            Bounds.Unit,
            "The same for the second variable. With both at 1 the copula is Gumbel."
        ),
        new("theta", new(1, 100), "The strength of the common cause; 1 is independence."),
    ];

    public override IReadOnlyList<SearchAxis> SearchAxes { get; } =
    [
        SearchAxis.Logarithmic(0, 1, shift: 0.1),
        SearchAxis.Logarithmic(0, 1, shift: 0.1),
        SearchAxis.Logarithmic(1, 100),
    ];

    public override int StrengthAxis => 2;

    // With ψ1 = ψ2 = ψ, tau approaches ψ/(2 − ψ) as θ grows. The start keeps θ above 1, because at
    // θ = 1 the likelihood does not depend on ψ.
    public override double[] StartingPoint(double tau)
    {
        var psi = (4 + tau) / 5;
        return [psi, psi, 1 / (1 - Math.Clamp(tau * (2 - psi) / psi, 0.02, 0.99))];
    }

    public override PairKernel Bind(ReadOnlySpan<double> parameters) =>
        parameters is [0, _, _] or [_, 0, _] or [_, _, 1]
            ? Independence.Kernel
            : new Kernel(parameters[0], parameters[1], parameters[2]);

    internal sealed class Kernel(double psi1, double psi2, double theta) : ExtremeValueKernel
    {
        private readonly double _logScale = Math.Log(psi1) + Math.Log(theta - 1);

        public override PairKernel Transposed => field ??= new Kernel(psi2, psi1, theta);

        protected override double Kink { get; } = Math.Log(psi1) - Math.Log(psi2);

        // p = 1 − ψ1 + ψ1·g, where g = (1 + (ψ2y/ψ1x)^θ)^(1/θ − 1) is the Gumbel's own slope.
        public override Slopes SlopesAt(Lanes z)
        {
            var (power, exponent) = (theta * (z - Kink), (1 - theta) / theta);
            var rounding = Softplus(-Abs(power));
            var (first, second) = (Max(power, 0) + rounding, Max(-power, 0) + rounding);
            return new(
                Mixed(psi1, exponent * first),
                Mixed(psi2, exponent * second),
                _logScale + exponent * first - second
            );
        }

        private static Lanes Mixed(double psi, Lanes logSlope) =>
            psi == 1
                ? logSlope
                : Log(Fma(Exp(logSlope, out var minusOne), psi, 1 - psi), psi * minusOne);
    }
}
