using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Tests.Copulas;

/// <summary>What the shared suites' absolute tolerances cannot see.</summary>
public class ExtremeValueTests
{
    private const string File = "extreme-value-copulas.csv";

    public static TheoryData<string> Families =>
        [.. ReferenceFiles.Rows(File).Select(row => row.Text("family")).Distinct()];

    [Theory]
    [MemberData(nameof(Families))]
    public void Tiny_densities_both_tails_of_h_and_rho_keep_their_digits(string family)
    {
        foreach (var (row, copula) in FamilyReferenceTests.RowsOf(family, File))
        {
            var kernel = copula.Kernel;
            var (u, v) = (
                kernel.First(Probability.Of(row["u1"])),
                kernel.Second(Probability.Of(row["u2"]))
            );
            if (row.Has("log_pdf"))
            {
                Near.Absolute(
                    row["log_pdf"],
                    kernel.LogDensity(u, v).First(),
                    1e-9,
                    $"log density of {row}"
                );
            }

            if (row.Has("hfunc1_folded"))
            {
                Near.Relative(
                    Math.Abs(row["hfunc1_folded"]),
                    kernel.H1(u, v).First.Tail,
                    1e-9,
                    $"tail of h1 of {row}"
                );
            }

            if (row.Has("rho"))
            {
                Near.Absolute(row["rho"], kernel.SpearmanRho, 1e-9, $"rho of {row}");
            }
        }
    }

    [Theory]
    [InlineData("tawn", 0.0, 0.5, 3.0)]
    [InlineData("tawn", 0.5, 0.0, 3.0)]
    [InlineData("tawn", 0.5, 0.5, 1.0)]
    [InlineData("tawn-mixed", 0.0)]
    [InlineData("galambos", 0.0)]
    [InlineData("husler-reiss", 0.0)]
    [InlineData("mm1", 1.0, 1.0)]
    public void The_independent_parameter_is_recognised(
        string family,
        params double[] parameters
    ) => Assert.True(Copula(family, parameters).IsIndependence);
}
