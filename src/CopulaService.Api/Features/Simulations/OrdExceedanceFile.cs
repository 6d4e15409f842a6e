using CopulaService.Api.Platform.Http;
using CopulaService.Domain;
using CopulaService.Domain.Simulations;

namespace CopulaService.Api.Features.Simulations;

/// <summary>Writes an exceedance probability table (EPT) of Open Results Data.</summary>
internal static class OrdExceedanceFile
{
    // In the order of EPType, which counts from 1.
    private static readonly Func<ExceedanceRow, double?>[] Types =
    [
        row => row.Oep,
        row => row.OepTvar,
        row => row.Aep,
        row => row.AepTvar,
    ];

    /// <summary>
    /// A SummaryId is a variable's place in the request, from 1. The format has no column for its
    /// name, so a header lists them.
    /// </summary>
    public static CsvTable Of(
        IReadOnlyList<Variable> variables,
        IReadOnlyList<ExceedanceRow> figures,
        SimulationTable table,
        IEnumerable<Warning> warnings
    )
    {
        var rows =
            from summary in variables.Index()
            from type in Types.Index()
            from row in figures
            where row.Variable == summary.Item.Name && type.Item(row) is not null
            select new object?[]
            {
                summary.Index + 1,
                (int)table.EvidenceOf(summary.Item).Basis,
                type.Index + 1,
                row.ReturnPeriod,
                type.Item(row),
            };
        var names = variables.Select(
            (variable, i) => $"{i + 1}={Uri.EscapeDataString(variable.Name)}"
        );
        return new(["SummaryId", "EPCalc", "EPType", "ReturnPeriod", "Loss"], rows.ToList())
        {
            Headers = [CsvTable.WarningCodes(warnings), ("Summary-Ids", string.Join(", ", names))],
        };
    }
}
