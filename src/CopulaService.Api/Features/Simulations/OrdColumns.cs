using CopulaService.Domain;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Features.Simulations;

/// <summary>
/// Finds the columns of a period loss table by their ORD names, whatever their case, spaces and
/// underscores. An optional column is null if it is absent or empty.
/// </summary>
internal sealed class OrdColumns
{
    private static readonly string[] DateParts = ["Year", "Month", "Day", "Hour", "Minute"];
    private static readonly string[] TellingWords = ["weight", "sample", "summary"];

    private readonly IReadOnlyList<DatasetColumn> _all;

    public OrdColumns(StoredTable table)
    {
        _all = table.Dataset.Columns;
        if (Find("Quantile") is not null)
        {
            throw Refusal(
                "This is a quantile table (QPLT), whose rows are not losses that occurred. "
                    + "Upload the sample table (SPLT)."
            );
        }

        Period = Find("Period", "PeriodNo") ?? throw Lacks("Period");
        Loss = Find("Loss") ?? Find("MeanLoss") ?? throw Lacks("Loss");
        HasMoments = Find("Loss") is null;
        (Event, Weight, Summary) = (Find("EventId"), Find("PeriodWeight"), Find("SummaryId"));
        Sample = HasMoments ? Find("SampleType") : Find("SampleId", "sidx");
        Dates = [.. DateParts.Select(part => Find(part)).OfType<DatasetColumn>()];
    }

    public DatasetColumn Period { get; }

    public DatasetColumn Loss { get; }

    /// <summary>Whether this is a moment table (MPLT), which has each event's mean loss.</summary>
    public bool HasMoments { get; }

    public DatasetColumn? Event { get; }

    public DatasetColumn? Weight { get; }

    public DatasetColumn? Summary { get; }

    /// <summary>SampleId, or the SampleType of a moment table.</summary>
    public DatasetColumn? Sample { get; }

    public IReadOnlyList<DatasetColumn> Dates { get; }

    /// <summary>Points out columns that would change the answer under their ORD names.</summary>
    public IEnumerable<Warning> Warnings() =>
        from column in _all.Except([Weight, Summary, Sample]).OfType<DatasetColumn>()
        where
            column.Min is not null
            && TellingWords.Any(word =>
                column.Name.Contains(word, StringComparison.OrdinalIgnoreCase)
            )
        select new Warning(
            "column-not-used",
            $"The column '{column.Name}' is not used. If it holds weights, samples or summaries, "
                + "name it PeriodWeight, SampleId or SummaryId."
        );

    private static ProblemException Refusal(string reason) =>
        ProblemException.Impossible("not-a-period-loss-table", "datasetId", reason);

    private ProblemException Lacks(string name) =>
        Refusal(
            $"A period loss table needs values in a column named {name}. "
                + "The dataset's columns are "
                + $"{string.Join(", ", _all.Select(column => column.Name))}."
        );

    private DatasetColumn? Find(params string[] names) =>
        _all.Where(column =>
                (column.Type == ColumnType.Text || column.Min is not null)
                && names.Contains(
                    string.Concat(column.Name.Where(char.IsLetterOrDigit)),
                    StringComparer.OrdinalIgnoreCase
                )
            )
            .ToList() switch
        {
            [var first, var second, ..] => throw Refusal(
                $"Both '{first.Name}' and '{second.Name}' could be {names[0]}. Remove one."
            ),
            var found => found.FirstOrDefault(),
        };
}
