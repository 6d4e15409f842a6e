namespace CopulaService.Api.Features.Simulations;

/// <summary>A period loss table in the Open Results Data (ORD) format.</summary>
/// <param name="DatasetId">
/// The uploaded table, with the columns Period and Loss, and any of EventId, PeriodWeight,
/// SummaryId and SampleId.
/// </param>
/// <param name="Periods">
/// How many periods the model simulated, including those that have no loss and so no row.
/// </param>
/// <param name="SummaryId">The summary to use, if the table has several.</param>
/// <param name="SampleId">
/// The sample to use, if the table has several. -1 takes each event's mean loss.
/// </param>
/// <param name="Samples">
/// In place of sampleId, the number of samples that the model drew. All are then used, each as a
/// further run through the periods.
/// </param>
/// <param name="SampleType">
/// For a moment table, which MeanLoss to use: 1 is the analytical mean, and 2 the samples' mean.
/// </param>
/// <param name="RepeatedEvents">
/// What rows with the same period, event and date are. They are refused unless this says.
/// </param>
internal sealed record PeriodLossSpec(
    string DatasetId,
    int Periods,
    int? SummaryId = null,
    int? SampleId = null,
    int? Samples = null,
    int? SampleType = null,
    RepeatedEvents? RepeatedEvents = null
);

/// <summary>What several rows for one event are.</summary>
internal enum RepeatedEvents
{
    /// <summary>Parts of one loss, such as its coverages.</summary>
    Sum,

    /// <summary>Occurrences of their own.</summary>
    Separate,
}
