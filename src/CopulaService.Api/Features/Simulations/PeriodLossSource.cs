using CopulaService.Api.Platform.Hosting;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain;
using CopulaService.Domain.Simulations;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Features.Simulations;

/// <summary>
/// A step's period loss table, checked as far as the dataset's summary allows without its rows.
/// </summary>
internal sealed class PeriodLossSource
{
    private const int FewestResampled = 10_000;
    private const int MostResampled = 1_000_000;

    public PeriodLossSource(PeriodLossSpec spec, StoredTable table, Limits limits)
    {
        limits.RequireScenarios(spec.Periods, "periods");
        Limits.Require(
            (double)spec.Periods * (spec.Samples ?? 1),
            "samples",
            "years",
            limits.Scenarios,
            nameof(limits.Scenarios)
        );
        (Spec, Table, Columns) = (spec, table, new(table));
        Choice = new(spec, Columns);
        if (Columns.Period.Max > spec.Periods)
        {
            throw ProblemException.Impossible(
                "out-of-range",
                "periods",
                $"The table has a period {Columns.Period.Max}, and periods is {spec.Periods}. "
                    + "Give the number that the model simulated. Periods are numbered from 1."
            );
        }

        IsWeighted =
            Columns.Weight is { } weight
            && !(
                weight is { Type: ColumnType.Number, Missing: 0 }
                && IsEqual(weight.Min)
                && IsEqual(weight.Max)
            );
        if (Columns.Weight is { Min: { } same } && same == Columns.Weight.Max && !IsEqual(same))
        {
            throw ProblemException.Impossible(
                "invalid-weights",
                "periods",
                $"Every PeriodWeight is {same}, but each of {spec.Periods} equally likely periods "
                    + $"weighs {1.0 / spec.Periods:G6}. Give the number that the model simulated, "
                    + "including those with no loss, or correct the weights."
            );
        }

        bool IsEqual(double? share) => PeriodWeights.IsEqualShare(share ?? 0, spec.Periods);
    }

    public PeriodLossSpec Spec { get; }

    public StoredTable Table { get; }

    public OrdColumns Columns { get; }

    public PeriodLossChoice Choice { get; }

    public bool IsWeighted { get; }

    public int Samples => Spec.Samples ?? 1;

    public int Years => Spec.Periods * Samples;

    /// <summary>Enough simulations to use every year, unless some are extremely light.</summary>
    public int WantedSimulations =>
        IsWeighted
            ? Math.Max(
                Years,
                (int)
                    Math.Clamp(
                        Math.Round(Samples / (Columns.Weight!.Min ?? 1)),
                        FewestResampled,
                        MostResampled
                    )
            )
            : Years;

    public Cost CostWith(int layers) => new(1e-8 * layers * Table.Rows, 1e-6 * Table.Rows);

    /// <summary>Refuses a number of simulations that would favour some periods.</summary>
    public void RequireWholeRuns(int simulations)
    {
        if (!IsWeighted && simulations % Years != 0)
        {
            throw ProblemException.Impossible(
                "wrong-length",
                "periodLosses.periods",
                $"The table has {Years} equally likely years, and there are {simulations} "
                    + $"simulations. Set simulations to a multiple of {Years}, so that each "
                    + "year is "
                    + "used equally often."
            );
        }
    }

    public IEnumerable<Warning> Warnings(string name)
    {
        IEnumerable<Warning> found = [.. Table.Dataset.Warnings, .. Columns.Warnings()];
        return Choice.Basis == LossBasis.Samples
            ? found
            : found.Append(
                new(
                    "mean-losses",
                    $"'{name}' takes each event at its mean loss. That leaves out the spread of "
                        + "an event's loss, which usually understates the tail and high layers."
                )
            );
    }
}
