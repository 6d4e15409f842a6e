using System.Text.Json.Serialization;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Versions;
using CopulaService.Domain.Models.Documents;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Kinds.Books;

/// <summary>
/// The fields that describe a book, in an aggregate or in a step of a simulation.
/// </summary>
internal interface IBookRequest
{
    int? Policies { get; }

    PortfolioColumns? Portfolio { get; }

    double SystemicShare { get; }

    TermsSpec? Terms { get; }

    IReadOnlyDictionary<string, MarginalSpec>? Marginals { get; }

    ShocksSpec? Shocks { get; }

    ModelSpec? ShockModel { get; }
}

/// <summary>A table of policies, and the columns in which they differ.</summary>
/// <param name="DatasetId">The uploaded table.</param>
/// <param name="Exposure">The column of exposures.</param>
/// <param name="Predictions">
/// The columns of predictions, by peril. What is left out comes from the model.
/// </param>
/// <param name="Missing">
/// With drop, a policy that has an empty cell is left out. Otherwise an empty cell is refused.
/// A term's cell may always be empty.
/// </param>
/// <param name="TermColumns">The columns of each policy's own terms.</param>
/// <param name="Region">The column that names each policy's region, for regional shocks.</param>
internal sealed record PortfolioColumns(
    string DatasetId,
    string? Exposure = null,
    IReadOnlyDictionary<string, PredictionColumns>? Predictions = null,
    CellRule Missing = CellRule.Refuse,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        TermColumns? TermColumns = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Region = null
);
