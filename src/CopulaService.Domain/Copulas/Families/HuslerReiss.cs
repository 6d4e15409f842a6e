using CopulaService.Domain.Copulas.ExtremeValue;
using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Families;

/// <summary>
/// The limiting copula of the maxima of Gaussian pairs, independent at θ = 0. Its slope is
/// p = Φ(1/θ + (θ/2) ln(x/y)).
/// </summary>
internal sealed class HuslerReiss : MatrixFamily
{
    private static readonly Parameter Theta = new(
        "theta",
        new(0, 100),
        "0 is independence. This is R's parameter; the lambda of some other tools is 1/theta.",
        "thetaMatrix"
    );

    public override string Name => "husler-reiss";

    public override string Tails => "Upper: large values coincide.";

    public override string WhenToChoose =>
        "Large losses that coincide, with a strength of its own for each pair, as across regions.";

    public override string MatrixRule =>
        $"{base.MatrixRule} 4/theta², with a zero diagonal, must be conditionally negative "
        + "definite.";

    public override IReadOnlyList<Parameter> Parameters { get; } = [Theta];

    public override IReadOnlyList<SearchAxis> SearchAxes { get; } =
    [TailScale.Axis(Theta.Bounds, theta => 2 * StandardNormal.Survival(1 / theta), FromTail)];

    public override double[] StartingPoint(double tau) => [FromTail(TailScale.RoughTail(tau))];

    public override PairKernel Bind(ReadOnlySpan<double> parameters) =>
        parameters[0] < Independence.Indistinguishable
            ? Independence.Kernel
            : new Kernel(parameters[0]);

    protected override JointCopula Join(
        double[] parameters,
        PairwiseMatrix matrix,
        Func<int, int, PairKernel> pairs
    ) => new HuslerReissCopula(matrix, pairs);

    private static double FromTail(double tail) =>
        -1 / StandardNormal.Quantile(Probability.Of(tail / 2));

    private sealed class Kernel(double theta) : ExtremeValueKernel
    {
        private readonly double _logScale = Math.Log(theta / 2) - StandardNormal.LogRootTwoPi;

        public override Slopes SlopesAt(Lanes z)
        {
            var (first, second) = (Fma(z, -theta / 2, 1 / theta), Fma(z, theta / 2, 1 / theta));
            return new(
                StandardNormal.LogCdf(first),
                StandardNormal.LogCdf(second),
                Fma(first * first, -0.5, _logScale)
            );
        }
    }
}
