using CopulaService.Domain.Copulas.Joint;
using CopulaService.Domain.Shocks;

namespace CopulaService.Api.Kinds.Shocks;

/// <summary>What changed from one set of shocks to another.</summary>
/// <param name="Perils">Each peril of either version.</param>
/// <param name="Correlations">Each pair that has frequency shocks in either version.</param>
internal sealed record ShockChanges(
    IReadOnlyList<PerilShockChange> Perils,
    IReadOnlyList<CorrelationChange> Correlations
)
{
    public static ShockChanges Of(ShockModel from, ShockModel to)
    {
        string[] joined = [.. from.Joined.Union(to.Joined).Order(StringComparer.Ordinal)];
        return new(
            [
                .. from peril in @from
                    .Perils.Keys.Union(to.Perils.Keys)
                    .Order(StringComparer.Ordinal)
                let before = @from.Perils.GetValueOrDefault(peril)
                let after = to.Perils.GetValueOrDefault(peril)
                select new PerilShockChange(
                    peril,
                    ShockChange.Of(before?.Frequency, after?.Frequency),
                    ShockChange.Of(before?.Severity, after?.Severity)
                ),
            ],
            [
                .. JointCopula
                    .Pairs(joined.Length)
                    .Select(pair => (First: joined[pair.First], Second: joined[pair.Second]))
                    .Select(pair => new CorrelationChange(
                        [pair.First, pair.Second],
                        new(
                            CorrelationOf(from, pair.First, pair.Second),
                            CorrelationOf(to, pair.First, pair.Second)
                        )
                    ))
                    .Where(change => change.Correlation is not (null, null)),
            ]
        );
    }

    /// <summary>
    /// The correlation of the Gaussian copula that has this pair's Kendall's tau. It is null unless
    /// both perils have a frequency shock.
    /// </summary>
    public static double? CorrelationOf(ShockModel model, string first, string second)
    {
        List<string> joined = [.. model.Joined];
        var (i, j) = (joined.IndexOf(first), joined.IndexOf(second));
        if (i < 0 || j < 0)
        {
            return null;
        }

        if (i == j || model.IsCommon)
        {
            return 1;
        }

        var tau = model.Copula?.Pair?.Kernel.KendallTau
            ?? model.Copula?.Joint!.Margin(Math.Min(i, j), Math.Max(i, j)).KendallTau;
        return Math.Round(Math.Sin(Math.PI / 2 * (tau ?? 0)), 10);
    }
}

/// <summary>One peril's shocks in both versions.</summary>
/// <param name="Peril">Its name.</param>
/// <param name="Frequency">The shock to its claim rates.</param>
/// <param name="Severity">The shock to its amounts.</param>
internal sealed record PerilShockChange(string Peril, ShockChange Frequency, ShockChange Severity);

/// <summary>One shock in both versions. Where a version has none, its cvs are 0.</summary>
/// <param name="FromFamily">Its family in the first version, if it has one.</param>
/// <param name="ToFamily">Its family in the second version, if it has one.</param>
/// <param name="Cv">The national draw's coefficient of variation.</param>
/// <param name="RegionalCv">The regional draws'.</param>
internal sealed record ShockChange(
    ShockFamily? FromFamily,
    ShockFamily? ToFamily,
    Shift Cv,
    Shift RegionalCv
)
{
    public static ShockChange Of(Shock? from, Shock? to) =>
        new(
            from?.Family,
            to?.Family,
            new(from?.Cv ?? 0, to?.Cv ?? 0),
            new(from?.RegionalCv ?? 0, to?.RegionalCv ?? 0)
        );
}

/// <summary>How closely two perils' frequency shocks move together, in both versions.</summary>
/// <param name="Perils">The two perils.</param>
/// <param name="Correlation">
/// That of the Gaussian copula with the same Kendall's tau; null where either has no such shock.
/// </param>
internal sealed record CorrelationChange(string[] Perils, Shift Correlation);
