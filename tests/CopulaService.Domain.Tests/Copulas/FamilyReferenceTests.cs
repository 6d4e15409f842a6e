using CopulaService.Domain.Copulas;

namespace CopulaService.Domain.Tests.Copulas;

/// <summary>
/// Every family of the catalogue against values computed to many digits elsewhere.
/// </summary>
public class FamilyReferenceTests
{
    private const double Tolerance = 1e-9;

    private static readonly string[] Files =
    [
        "pair-copulas.csv",
        "more-copulas.csv",
        "extreme-copulas.csv",
        "extreme-value-copulas.csv",
    ];

    public static TheoryData<string> Families =>
        [
            .. CopulaCatalogue
                .All.Where(family => family.Parameters.Count > 0)
                .Select(family => family.Name),
        ];

    internal static IEnumerable<(CsvRow Row, PairCopula Copula)> RowsOf(
        string family,
        params string[] files
    ) =>
        files
            .SelectMany(ReferenceFiles.Rows)
            .Where(row => row.Text("family") == family)
            .Select(row =>
                (
                    row,
                    Copula(
                            family,
                            [
                                .. new[] { "p1", "p2", "p3" }
                                    .Where(row.Has)
                                    .Select(column => row[column]),
                            ]
                        )
                        .Rotated(row.Has("rotation") ? (int)row["rotation"] : 0)
                )
            );

    [Theory]
    [MemberData(nameof(Families))]
    public void Matches_every_reference_row(string family)
    {
        var rows = RowsOf(family, Files).ToList();
        Assert.NotEmpty(rows);
        foreach (var (row, copula) in rows)
        {
            var at = PairEvaluation.Of(
                copula,
                [
                    [row["u1"], row["u2"]],
                ]
            );
            Near.Absolute(
                row["pdf"],
                at.Density[0]!.Value,
                Math.Max(Tolerance * row["pdf"], 1e-14),
                $"density of {row}"
            );
            (string Column, double? Actual)[] others =
            [
                ("cdf", at.Cdf[0]),
                ("hfunc1", at.H1[0]),
                ("hfunc2", at.H2[0]),
                ("hinv1", at.H1Inverse[0]),
                ("hinv2", at.H2Inverse[0]),
                ("tau", copula.Kernel.KendallTau),
                ("lower_tail", copula.Kernel.LowerTail),
                ("upper_tail", copula.Kernel.UpperTail),
            ];
            foreach (var (column, actual) in others.Where(other => row.Has(other.Column)))
            {
                Near.Absolute(row[column], actual!.Value, Tolerance, $"{column} of {row}");
            }
        }
    }

    // From the Debye function, in mpmath at 50 digits.
    [Theory]
    [InlineData(-1e-5, -1.11111111111e-6)]
    [InlineData(-1, -0.11001853644899311)]
    public void Frank_tau_keeps_its_digits_near_independence(double theta, double tau) =>
        Near.Relative(tau, Copula("frank", theta).Kernel.KendallTau, 1e-13);

    [Theory]
    [InlineData("independence")]
    [InlineData("gumbel", 1.0)]
    [InlineData("joe", 1.0)]
    [InlineData("clayton", 0.0)]
    [InlineData("frank", 1e-300)]
    [InlineData("gaussian", 0.0)]
    public void The_independent_parameter_gives_the_product_copula(
        string family,
        params double[] parameters
    )
    {
        var at = PairEvaluation.Of(
            Copula(family, parameters),
            [
                [0.3, 0.2],
            ]
        );
        Assert.Equal(
            [1, 0.06, 0.2, 0.3, 0.2, 0.3],
            new[] { at.Density[0], at.Cdf[0], at.H1[0], at.H2[0], at.H1Inverse[0], at.H2Inverse[0] }
        );
    }

    [Theory]
    [InlineData(0.84883482405, "gumbel", 3.0)]
    [InlineData(0.4766611556, "gumbel", 1.5)]
    [InlineData(0.84668996686, "clayton", 4.0)]
    public void Spearman_rho_matches_quadrature(double rho, string family, double theta) =>
        Near.Absolute(rho, Copula(family, theta).Kernel.SpearmanRho, Tolerance);

    [Fact]
    public void The_edge_of_the_square_has_a_cdf_but_no_density()
    {
        var at = PairEvaluation.Of(
            Copula("clayton", 2).Rotated(90),
            [
                [0, 0.4],
                [0.25, 1],
            ]
        );
        Assert.Equal([0, 0.25], at.Cdf);
        Assert.Equal([null, null], at.Density);
        Assert.Equal([null, 1], at.H1);
        Assert.Equal([0, null], at.H2);
        Assert.Equal("point-on-edge", Assert.Single(at.Warnings).Code);
    }
}
