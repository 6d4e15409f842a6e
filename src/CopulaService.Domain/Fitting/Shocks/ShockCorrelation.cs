using CopulaService.Domain.Models.Documents;
using MathNet.Numerics.LinearAlgebra;

namespace CopulaService.Domain.Fitting.Shocks;

/// <summary>How closely two perils' frequency shocks move together.</summary>
/// <param name="Perils">The two perils.</param>
/// <param name="Estimate">From the national and the regional draws together.</param>
/// <param name="StandardError">The estimate's; null if the data say nothing about it.</param>
/// <param name="InModel">
/// The Gaussian copula's correlation: the estimate, drawn towards 0 as far as it is unsure.
/// </param>
internal sealed record ShockCorrelation(
    string[] Perils,
    double Estimate,
    double? StandardError,
    double InModel
)
{
    // Before any data, a correlation is taken to be 0 give or take a half.
    private const double PriorPrecision = 4;

    private const double LeastEigenvalue = 0.05;

    /// <summary>Every pair's correlation, and the copula; null for fewer than two perils.</summary>
    /// <param name="perils">In the order of their names.</param>
    public static (ShockCorrelation[] Pairs, CopulaSpec? Copula) Among(
        IReadOnlyList<(string Name, VarianceSplit Split)> perils,
        Numerics.Work work
    )
    {
        if (perils.Count < 2)
        {
            return ([], null);
        }

        (int First, int Second)[] places = [.. Copulas.Joint.JointCopula.Pairs(perils.Count)];
        var pairs = work.Select(places, at => Of(perils[at.First], perils[at.Second]));
        var least = MatrixOf(pairs).Evd(Symmetricity.Symmetric).EigenValues.Min(root => root.Real);

        // Scaling every correlation moves each eigenvalue towards 1 in proportion.
        var scale = least < LeastEigenvalue ? (1 - LeastEigenvalue) / (1 - least) : 1;
        pairs = Array.ConvertAll(pairs, pair =>
            pair with
            {
                InModel = Math.Round(scale * pair.InModel, 4) + 0.0,
            }
        );
        var parameters = pairs is [var only]
            ? ParameterValues.Of(new Dictionary<string, double> { ["rho"] = only.InModel })
            : ParameterValues.Of(
                new Dictionary<string, double>(),
                ("correlation", MatrixOf(pairs).ToRowArrays())
            );
        return (pairs, new("gaussian", Parameters: parameters));

        Matrix<double> MatrixOf(ShockCorrelation[] entries)
        {
            var matrix = Matrix<double>.Build.DenseIdentity(perils.Count);
            foreach (var ((first, second), entry) in places.Zip(entries))
            {
                matrix[first, second] = matrix[second, first] = entry.InModel;
            }

            return matrix;
        }
    }

    private static ShockCorrelation Of(
        (string Name, VarianceSplit Split) first,
        (string Name, VarianceSplit Split) second
    )
    {
        var (a, b) = (first.Split, second.Split);
        var table = a.Cells.Table;
        var contrasts = new YearContrasts(
            table,
            table.ByCell(c => Math.Sqrt(a.Weights[c] * b.Weights[c]))
        );
        var noise = a.Cells.NoiseWith(b.Cells);
        var regional = contrasts.Regional(
            a.Cells.Values,
            b.Cells.Values,
            noise,
            table.ByCell(_ => 1)
        );
        var national = contrasts.National(
            a.Cells.Values,
            b.Cells.Values,
            table.ByCell(c => noise[c] + (regional?.Excess ?? 0)),
            Math.Sqrt(a.National.Variance * b.National.Variance)
        );

        // One copula joins both kinds of draw, so each gives an estimate, weighted by its
        // precision.
        var (sum, precision, clarity) = (0.0, 0.0, 0.0);
        Add(national, a.National, b.National);
        Add(regional, a.Regional, b.Regional);
        if (precision == 0)
        {
            return new([first.Name, second.Name], 0, null, 0);
        }

        var estimate = Math.Clamp(sum / precision, -1, 1);
        var credible = estimate * precision / (precision + PriorPrecision);
        return new(
            [first.Name, second.Name],
            estimate,
            (1 - credible * credible * clarity / precision) / Math.Sqrt(precision),
            credible
        );

        void Add(MeanSquare? product, VariancePart? ofFirst, VariancePart? ofSecond)
        {
            if (product is not null && ofFirst?.Variance > 0 && ofSecond?.Variance > 0)
            {
                var reliability = ofFirst.Reliability * ofSecond.Reliability;
                var weight = product.Freedom * reliability;
                sum += weight * product.Excess / Math.Sqrt(ofFirst.Variance * ofSecond.Variance);
                (precision, clarity) = (precision + weight, clarity + weight * reliability);
            }
        }
    }
}
