using CopulaService.Domain.Copulas.ExtremeValue;
using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Families;

/// <summary>
/// The limiting copula of the maxima of Student pairs. Its slope is
/// p = T(ν + 1; b((x/y)^(1/ν) − ρ)), where T is Student's cdf and b² = (ν + 1)/(1 − ρ²). Its
/// dependence is positive for every ρ, and fades as ρ nears −1 or ν grows.
/// </summary>
internal sealed class ExtremalT : CorrelationFamily
{
    private const double StartingDf = 4;

    public override string Name => "extremal-t";

    public override string Tails =>
        "Upper, equal to that of the Student copula with the same rho and df.";

    public override string WhenToChoose =>
        "Each period's largest losses, when single losses follow a Student copula. "
        + "A negative rho gives weak positive dependence.";

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [Gaussian.Rho, Student.DegreesOfFreedom];

    // The search scale of rho is 0 at rho = −1, which is where this family is independent.
    public override IReadOnlyList<SearchAxis> SearchAxes { get; } =
    [
        new(-0.9999, 0.99999, rho => -Math.Log((1 - rho) / 2), x => 1 - 2 * Math.Exp(-x)),
        SearchAxis.Logarithmic(1, 50),
    ];

    // Solves for ρ in the upper tail coefficient λ = 2T(ν + 1; −s), where
    // s² = (ν + 1)(1 − ρ)/(1 + ρ).
    public override double[] StartingPoint(double tau)
    {
        var s = StudentT
            .Of(StartingDf + 1)
            .Quantile(Probability.Of(TailScale.RoughTail(tau) / 2))
            .First();
        return [(StartingDf + 1 - s * s) / (StartingDf + 1 + s * s), StartingDf];
    }

    public override PairKernel Bind(ReadOnlySpan<double> parameters) =>
        new Kernel(parameters[0], parameters[1]);

    protected override JointCopula Join(
        double[] parameters,
        PairwiseMatrix matrix,
        Func<int, int, PairKernel> pairs
    ) => new ExtremalTCopula(matrix, Factor(matrix), parameters[1], pairs);

    private sealed class Kernel(double rho, double df) : ExtremeValueKernel
    {
        private readonly double _scale = Math.Sqrt((df + 1) / ((1 - rho) * (1 + rho)));

        private StudentT Residual => field ??= StudentT.Of(df + 1);

        public override Slopes SlopesAt(Lanes z)
        {
            var power = z * (1 / df);
            var first = Score(-power);
            return new(
                Residual.LogCdf(first),
                Residual.LogCdf(Score(power)),
                Residual.LogDensity(first) - power + Math.Log(_scale / df)
            );
        }

        private Lanes Score(Lanes power) => _scale * (Expm1(power) + (1 - rho));
    }
}
