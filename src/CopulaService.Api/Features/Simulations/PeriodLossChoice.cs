using CopulaService.Domain;
using CopulaService.Domain.Simulations;

namespace CopulaService.Api.Features.Simulations;

/// <summary>
/// Which summary and sample of a period loss table a request means. It never picks among several.
/// </summary>
internal sealed class PeriodLossChoice
{
    private const int MeanSampleId = -1;
    private const int MostListed = 12;

    private readonly PeriodLossSpec _spec;

    public PeriodLossChoice(PeriodLossSpec spec, OrdColumns columns)
    {
        _spec = spec;
        if (Fault(spec, columns) is var (code, field, reason))
        {
            throw ProblemException.Impossible(code, field, reason);
        }
    }

    public LossBasis Basis =>
        _spec switch
        {
            { SampleId: MeanSampleId } or { SampleType: 1 } => LossBasis.AnalyticalMeans,
            { SampleType: 2 } => LossBasis.SampleMeans,
            _ => LossBasis.Samples,
        };

    /// <summary>The summary to use, given those that the table has.</summary>
    public double Summary(HashSet<double> found) => One(found, _spec.SummaryId, "summaryId", "");

    /// <summary>
    /// Given the table's samples, maps each to its run through the periods: from 0, or −1 for one
    /// that is not used.
    /// </summary>
    public Func<double, int> Runs(HashSet<double> found)
    {
        if (_spec.Samples is { } samples)
        {
            return found.Any(id => id > samples || id == 0)
                ? throw ProblemException.Impossible(
                    "out-of-range",
                    "samples",
                    $"The table has the samples {List(found.Where(id => id >= 0))}. "
                        + $"They must be numbered from 1 to {samples}."
                )
                : id => id > 0 ? (int)id - 1 : -1;
        }

        var chosen = _spec switch
        {
            { SampleType: { } type } => One(found, type, "sampleType", ""),
            { SampleId: { } id } => One(found, id, "sampleId", ""),
            _ => One(
                [.. found.Where(id => id >= 0)],
                null,
                "sampleId",
                ", or set samples to their number to use them all"
            ),
        };
        return id => id == chosen ? 0 : -1;
    }

    private static (string Code, string Field, string Reason)? Fault(
        PeriodLossSpec spec,
        OrdColumns columns
    ) =>
        (spec, columns) switch
        {
            ({ SampleId: not null, Samples: not null }, _) => (
                "out-of-range",
                "samples",
                "Give either sampleId or samples, and not both."
            ),
            ({ SampleType: not (1 or 2) }, { HasMoments: true }) => (
                "only-statistics",
                "sampleType",
                "This is a moment table (MPLT), which has means and no samples. Upload the sample "
                    + "table (SPLT), or use the means: sampleType 1 is analytical, and 2 is "
                    + "sampled."
            ),
            ({ SampleType: not null }, { HasMoments: false }) => Absent(
                "sampleType",
                "MeanLoss in place of Loss"
            ),
            ({ SummaryId: not null }, { Summary: null }) => Absent("summaryId", "SummaryId"),
            ({ SampleId: not null }, { Sample: null } or { HasMoments: true }) => Absent(
                "sampleId",
                "SampleId"
            ),
            ({ Samples: not null }, { Sample: null } or { HasMoments: true }) => Absent(
                "samples",
                "SampleId"
            ),
            ({ SampleId: < MeanSampleId }, _) => (
                "out-of-range",
                "sampleId",
                "A negative SampleId is a statistic and not a sample. Only -1, the mean, is a loss."
            ),
            ({ SampleId: null }, { HasMoments: false, Sample.Max: < 0 }) => (
                "only-statistics",
                "sampleId",
                "Every SampleId is negative, so the table has statistics and no samples. "
                    + "Set sampleId to -1 to use each event's mean loss."
            ),
            _ => null,
        };

    private static (string, string, string) Absent(string field, string column) =>
        ("unknown-column", field, $"The table has no {column}. Leave out {field}.");

    private static double One(HashSet<double> found, int? asked, string field, string orElse) =>
        asked switch
        {
            { } id when found.Contains(id) => id,
            { } id => throw ProblemException.Impossible(
                "out-of-range",
                field,
                $"No row has the {field} {id}. The table has {List(found)}."
            ),
            null when found.Count == 1 => found.Single(),
            null => throw ProblemException.Impossible(
                "ambiguous-table",
                field,
                $"The table has {found.Count} values of {field}: {List(found)}. Choose one{orElse}."
            ),
        };

    private static string List(IEnumerable<double> ids) =>
        ids.Order().ToList() is var all && all.Count > MostListed
            ? $"{string.Join(", ", all.Take(MostListed - 1))} and others up to {all[^1]}"
            : string.Join(", ", all);
}
