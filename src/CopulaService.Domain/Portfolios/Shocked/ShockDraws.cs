using CopulaService.Domain.Numerics;
using CopulaService.Domain.Shocks;

namespace CopulaService.Domain.Portfolios.Shocked;

/// <summary>
/// The shocks of a run of scenarios. A cell is one region in one scenario, and its number is
/// scenario × regions + region.
///
/// Frequency shocks come in up to two forms. The first is joined by the model's copula. The second,
/// for the comparison with independence, has the same sizes and is not joined.
/// </summary>
internal sealed class ShockDraws
{
    public const int JoinedForm = 0;

    // Keeps a certain claim certain, since its rate is finite here.
    private const double LeastShock = 1e-100;

    private readonly int _scenarios;
    private readonly int _regions;

    /// <param name="perils">The book's perils, by position.</param>
    public ShockDraws(
        ShockModel model,
        IReadOnlyList<string> perils,
        int scenarios,
        int regions,
        RandomStream random
    )
    {
        (_scenarios, _regions) = (scenarios, regions);
        var national = JoinedRanks(model, scenarios, random);
        var regional = JoinedRanks(model, model.VaryByRegion ? scenarios * regions : 0, random);
        Frequency = new double[]?[FormsOf(model)][];
        for (var form = 0; form < Frequency.Length; form++)
        {
            Frequency[form] = new double[]?[perils.Count];
            foreach (var (position, peril) in perils.Index())
            {
                if (model.Perils.GetValueOrDefault(peril)?.Frequency is { } shock)
                {
                    // The first peril keeps its draws in both forms, so that they err together.
                    Frequency[form][position] =
                        form == JoinedForm ? Sizes(shock, national[peril], regional[peril])
                        : peril == model.Joined[0] ? Frequency[JoinedForm][position]
                        : Independent(shock);
                }
            }
        }

        Severity =
        [
            .. perils.Select(peril =>
                model.Perils.GetValueOrDefault(peril)?.Severity is { } shock
                    ? Independent(shock)
                    : null
            ),
        ];

        double[] Independent(Shock shock) =>
            Sizes(
                shock,
                Ranks(scenarios, random),
                Ranks(shock.RegionalCv > 0 ? scenarios * regions : 0, random)
            );
    }

    /// <summary>By form, peril and cell; null for a peril that has none.</summary>
    public double[]?[][] Frequency { get; }

    /// <summary>By peril and cell; null for a peril that has none.</summary>
    public double[]?[] Severity { get; }

    public static int FormsOf(ShockModel model) => model.AreDependent ? 2 : 1;

    private static ProbabilityLanes[] Ranks(int count, RandomStream random)
    {
        var ranks = new ProbabilityLanes[VectorsFor(count)];
        random.Fill(ranks);
        return ranks;
    }

    private static Dictionary<string, ProbabilityLanes[]> JoinedRanks(
        ShockModel model,
        int count,
        RandomStream random
    )
    {
        var common = model.IsCommon ? Ranks(count, random) : null;
        var table = count > 0 ? model.Copula?.Draw(count, (long)random.NextBits(), new(1)) : null;
        return model
            .Joined.Index()
            .ToDictionary(
                peril => peril.Item,
                peril =>
                    table is null
                        ? common ?? Ranks(count, random)
                        : Array.ConvertAll(
                            Pack(table.Column(peril.Index), 0.5),
                            ProbabilityLanes.Of
                        )
            );
    }

    private double[] Sizes(
        Shock shock,
        ProbabilityLanes[] nationalRanks,
        ProbabilityLanes[] regionalRanks
    )
    {
        var national = Array
            .ConvertAll(nationalRanks, new Multiplier(shock.Family, shock.Cv).Quantile)
            .Scalars();
        var regional = Array
            .ConvertAll(regionalRanks, new Multiplier(shock.Family, shock.RegionalCv).Quantile)
            .Scalars();
        var sizes = new double[_scenarios * _regions];
        for (var cell = 0; cell < sizes.Length; cell++)
        {
            sizes[cell] = Math.Max(
                national[cell / _regions] * (regional.IsEmpty ? 1 : regional[cell]),
                LeastShock
            );
        }

        return sizes;
    }
}
