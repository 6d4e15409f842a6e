using CopulaService.Api.Platform.Pages;
using CopulaService.Domain.Copulas;
using CopulaService.Domain.Numerics;
using static CopulaService.Api.Platform.Pages.Wording;

namespace CopulaService.Api.Kinds.Vines;

/// <summary>The candidates of a comparison of copulas: a ranked table, and a panel each.</summary>
internal static class CandidateSections
{
    private static readonly string[] Header =
    [
        "Copula",
        "Parameters",
        "p-value",
        "BIC",
        "Log-likelihood",
        "τ",
        "Lower tail",
        "Upper tail",
    ];

    public static Section[] Of(ComparedCopulas? compared, Work work)
    {
        if (compared is null)
        {
            return [];
        }

        var ranked = compared
            .Candidates.Where(row => row.Error is null)
            .OrderByDescending(compared.IsSelected)
            .ThenByDescending(row => row.PValue)
            .ThenBy(row => row.Bic ?? double.PositiveInfinity)
            .Select((row, i) => new Ranked(i + 1, row, row.Copula.ToPair()))
            .ToList();
        var panels = new CandidatePanels(compared);
        var figures = work.Unreported.Select(ranked, entry => new Figure(
            Caption(entry),
            panels.Draw(entry.Copula, isSelected: entry.Rank == 1)
        ));
        return
        [
            Ranking(compared, ranked),
            new(
                "The data over each candidate",
                [
                    .. panels.Legend([.. ranked.Select(entry => entry.Copula)]),
                    new Figures(3, figures),
                ]
            ),
        ];
    }

    private static Section Ranking(ComparedCopulas compared, List<Ranked> ranked) =>
        new(
            "Candidates",
            [
                new Paragraph(
                    $"{BasisOf(ranked[0].Row)} Independence has a log-likelihood and BIC of 0, "
                        + "and a lower BIC is better."
                ),
                new Table(2, Header, ranked.ConvertAll(entry => Describe(entry, compared))),
                .. compared.Candidates.Where(row => row.Error is not null).Select(Failure),
            ]
        );

    private static string BasisOf(CandidateRow selected) =>
        selected switch
        {
            { PValue: not null } =>
                "They are ranked by the p-value of the test of fit, and then by BIC. A p-value "
                    + "below 0.05 rejects a candidate.",
            { Statistic: null } =>
                "They are ranked by BIC. There are no p-values, because one value fills over a "
                    + "fifth of a column, and the test of fit would mislead. Those ties hide each "
                    + "figure marked *, so it is the family's extrapolation.",
            _ => "They are ranked by BIC. There are no p-values, because the request asked for no "
                + "replicates.",
        };

    private static Notice Failure(CandidateRow row) =>
        new(
            CopulaCatalogue.Find(row.Copula.Family, "family").NameAt(row.Copula.Rotation)
                + " has no fit.",
            row.Error!.Detail
        );

    private static string?[] Describe(Ranked entry, ComparedCopulas compared)
    {
        var hasHeavyTies = entry.Row.Statistic is null;
        return
        [
            entry.Title,
            Parameters(entry.Copula.Parameters),
            entry.PValue ?? (hasHeavyTies ? "too many ties" : "not tested"),
            Fixed(entry.RuledOut is null ? entry.Row.Bic : null, 1),
            entry.RuledOut ?? Fixed(entry.Row.LogLikelihood, 1),
            Fixed(entry.Copula.Kernel.KendallTau, 2) + (hasHeavyTies ? "*" : ""),
            Fixed(entry.Row.LowerTail, 2) + (hasHeavyTies && compared.HasZeros ? "*" : ""),
            Fixed(entry.Row.UpperTail, 2),
        ];
    }

    // A figure is tied to its name by spaces that do not break.
    private static string Caption(Ranked entry) =>
        string.Join(
            ", ",
            new[]
            {
                entry.Title,
                entry.PValue is { } p ? $"p\u00A0=\u00A0{p}"
                : entry.RuledOut is null ? $"BIC\u00A0{Fixed(entry.Row.Bic, 1)}"
                : null,
                entry.RuledOut,
            }.OfType<string>()
        );

    private sealed record Ranked(int Rank, CandidateRow Row, PairCopula Copula)
    {
        public string Title => $"{Rank}. {Copula.RotatedName}{(Rank == 1 ? " (selected)" : "")}";

        public string? PValue => Row.PValue is { } p ? Number(p) : null;

        public string? RuledOut =>
            Row.ImpossibleRows is > 0 and var rows
                ? $"rules out {rows:N0} {(rows == 1 ? "row" : "rows")}"
                : null;
    }
}
