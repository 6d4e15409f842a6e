using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Tests.Numerics;

public class UnitQuadratureTests
{
    [Fact]
    public void It_integrates_singularities_at_both_ends()
    {
        Near.Relative(0.25, UnitQuadrature.Integrate(u => u.Value * u.Value * u.Value), 1e-14);
        Near.Relative(
            2 - Math.PI * Math.PI / 6,
            UnitQuadrature.Integrate(u => u.LogValue * u.LogComplement),
            1e-14
        );
        Near.Relative(
            Math.PI,
            UnitQuadrature.Integrate(u => 1 / Sqrt(u.Value * u.Complement)),
            1e-12
        );
    }

    [Fact]
    public void It_integrates_over_the_square() =>
        Near.Relative(
            Math.PI * Math.PI / 6,
            UnitQuadrature.Integrate((u, v) => 1 / (u.Complement + u.Value * v.Complement)),
            1e-12
        );
}
