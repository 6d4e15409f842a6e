using System.Text.Json;
using CopulaService.Api.Platform.Operations;
using CopulaService.Api.Platform.Pages;
using CopulaService.Domain;
using CopulaService.Domain.Pricing;
using CopulaService.Domain.Registry;
using CopulaService.Domain.Statistics;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Kinds;

/// <summary>Something that <see cref="PreparedModels"/> keeps in memory.</summary>
internal abstract class Prepared
{
    /// <summary>The memory that it needs to price.</summary>
    public virtual long Bytes => 1 << 20;

    /// <summary>The memory of its optional caches, which only make answers faster.</summary>
    public virtual long OptionalBytes => 0;

    public virtual void ClearOptionalCaches() { }
}

/// <summary>
/// A model's parsed document, with the results that are costly to derive from it. Versions whose
/// documents have the same hash share one.
/// </summary>
internal abstract class PreparedModel : Prepared
{
    /// <summary>
    /// Does the slow set-up for pricing, so that the first quote need not wait for it.
    /// </summary>
    public virtual Task PrepareToPriceAsync() => Task.CompletedTask;

    /// <summary>Fills its optional caches ahead of use, for as long as there is room.</summary>
    public virtual void Warm(Func<bool> hasRoom, CancellationToken cancellation) { }

    /// <summary>Adds this kind's fields to the diagnostics that every version has.</summary>
    public abstract Plan<Diagnostics> Diagnose(ModelVersion version, Diagnostics common);

    /// <summary>The sections of the report that are this kind's own.</summary>
    public abstract Plan<Section[]> Report(ModelVersion version);

    /// <summary>Adds what changed from this model to another of its kind.</summary>
    public abstract Plan<VersionComparison> Compare(PreparedModel other, VersionComparison common);

    /// <summary>
    /// Plans the model's likelihood on a dataset. The settings are those of a stored fit, and say
    /// which columns to read and how.
    /// </summary>
    /// <param name="listing">The claims listing, if the settings name one.</param>
    public abstract Plan<VersionScore> Score(
        StoredTable table,
        StoredTable? listing,
        JsonElement settings
    );
}

/// <summary>How well a version explains a dataset.</summary>
internal sealed record VersionScore(
    int Rows,
    double? LogLikelihood,
    double? Bic,
    IReadOnlyList<Warning> Warnings
)
{
    /// <summary>Which rows were scored.</summary>
    public Population Population { get; init; }

    /// <summary>Each row's part in the score, from which two versions are tested.</summary>
    public required RowScores ByRow { get; init; }

    /// <summary>The perils whose cells could make it leave a row out.</summary>
    public IReadOnlyList<string> RowsChosenBy { get; init; } = [];
}
