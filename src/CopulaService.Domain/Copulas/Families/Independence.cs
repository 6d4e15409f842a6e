using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Copulas.Families;

/// <summary>
/// C(u, v) = uv. Other families use this kernel when their parameter means independence.
/// </summary>
internal sealed class Independence : CopulaFamily
{
    /// <summary>
    /// A parameter this close to its independent value is treated as independence. That changes no
    /// digit of any result, and the family's own formulas would underflow.
    /// </summary>
    public const double Indistinguishable = 1e-30;

    public static Independence Family { get; } = new();

    public static PairKernel Kernel { get; } = new Product();

    public override string Name => "independence";

    public override string Tails => "Neither.";

    public override string WhenToChoose => "One loss says nothing about the other.";

    public override string Dimensions => $"2 to {JointCopula.MaxDimension}";

    public override IReadOnlyList<Parameter> Parameters => [];

    public override IReadOnlyList<SearchAxis> SearchAxes => [];

    public override bool IsClosedUnderRotation => true;

    public override double[] StartingPoint(double tau) => [];

    public override PairKernel Bind(ReadOnlySpan<double> parameters) => Kernel;

    public override JointCopula Join(ReadOnlySpan<double> parameters, int dimension) =>
        new ProductCopula(dimension);

    private sealed class Product : PairKernel
    {
        public override double KendallTau => 0;

        public override double SpearmanRho => 0;

        public override Lanes Cdf(in Coordinate u, in Coordinate v) => u.U.Value * v.U.Value;

        public override Lanes LogDensity(in Coordinate u, in Coordinate v) => Lanes.Zero;

        public override ProbabilityLanes H1(in Coordinate u, in Coordinate v) => v.U;

        public override ProbabilityLanes InverseH1(in Coordinate u, ProbabilityLanes w) => w;
    }
}
