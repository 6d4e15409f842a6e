using System.Text.Json;
using CopulaService.Api.Kinds.Vines;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Operations;
using CopulaService.Domain;
using CopulaService.Domain.Models.Documents;
using CopulaService.Domain.Pricing;
using CopulaService.Infrastructure.Datasets;

namespace CopulaService.Api.Features.Pricing;

/// <summary>
/// One policy of a batch. It is parsed only when it is priced, so a fault in it fails that policy
/// alone.
/// </summary>
internal sealed record BatchPolicy(string Id, Func<Pricer, Quote> Price);

/// <summary>
/// The policies of a batch request, from its JSON or from its dataset. A fault that affects every
/// policy refuses the whole request.
/// </summary>
internal sealed class BatchPolicies
{
    private readonly BatchRequest _request;
    private readonly VineModel _model;
    private readonly Terms _terms;
    private readonly Dictionary<string, MarginalOverride> _marginals;

    public BatchPolicies(BatchRequest request, VineModel model)
    {
        (_request, _model) = (request, model);
        (_terms, _marginals) = (
            TermsSpec.Read(request.Terms),
            MarginalSpec.ToOverrides(request.Marginals)
        );
        _terms.CoversOf(model.Vine);
        model.Resolver(_marginals);
        if (request.Quotes is null == request.DatasetId is null)
        {
            throw ProblemException.Malformed(
                "invalid-batch",
                null,
                "Give either quotes or datasetId."
            );
        }

        if (
            request.Quotes is not null
            && request is not { Id: null, Exposure: null, Predictions: null, TermColumns: null }
        )
        {
            throw ProblemException.Malformed(
                "invalid-batch",
                null,
                "id, exposure, predictions and termColumns name columns of a datasetId."
            );
        }
    }

    /// <summary>How many policies there are, and a way to read them one at a time.</summary>
    public async Task<(
        int Count,
        Func<CancellationToken, IAsyncEnumerable<BatchPolicy>> Read
    )> OpenAsync(CheckContext check)
    {
        if (_request.Quotes is { } quotes)
        {
            return quotes.ValueKind == JsonValueKind.Array
                ? (quotes.GetArrayLength(), _ =>
                    quotes.EnumerateArray().Select(FromJson).ToAsyncEnumerable()
                )
                : throw ProblemException.Malformed("wrong-type", "quotes", "Give a list.");
        }

        var table = await check.DatasetAsync(_request.DatasetId!, "datasetId");
        var rows = new RowStream(table);
        var predictions = PredictionColumns
            .ByPeril(_request.Predictions, _model.Vine.Perils)
            .Select(peril =>
                (
                    peril.Peril,
                    Probability: rows.Add(
                        peril.Columns.ClaimProbability,
                        $"{peril.Field}.claimProbability"
                    ),
                    Mean: rows.Add(peril.Columns.MeanSeverity, $"{peril.Field}.meanSeverity")
                )
            )
            .Where(peril => peril.Probability is not null || peril.Mean is not null)
            .ToList();
        var (id, exposure) = (rows.Add(_request.Id, "id"), rows.Add(_request.Exposure, "exposure"));
        var deductible = rows.Add(_request.TermColumns?.Deductible, "termColumns.deductible");
        var limit = rows.Add(_request.TermColumns?.Limit, "termColumns.limit");
        return (table.Rows, cancellation =>
            rows.ReadAsync(cancellation)
                .Select(row => new BatchPolicy(row.Text(id) ?? $"{row.Number}", pricer =>
                    pricer.Quote(
                        _terms with
                        {
                            Policy = Policy(row.Value(deductible), row.Value(limit)),
                        },
                        OnTopOfShared(
                            predictions.ToDictionary(
                                p => p.Peril,
                                p => new MarginalOverride(
                                    row.Value(p.Probability),
                                    null,
                                    row.Value(p.Mean)
                                )
                            )
                        ),
                        row.Value(exposure) ?? 1
                    )
                ))
        );
    }

    private Cover Policy(double? deductible, double? limit) =>
        ProblemException.Within("termColumns", () =>
            new Cover(deductible ?? _terms.Policy.Deductible, limit ?? _request.Terms?.Limit)
        );

    private BatchPolicy FromJson(JsonElement json, int index)
    {
        var id =
            json.ValueKind == JsonValueKind.Object && json.TryGetProperty("id", out var given)
                ? given.ToString()
                : "";
        return new(id.Length > 0 ? id : $"{index + 1}", pricer =>
        {
            JsonShape.Require(json, typeof(BatchQuote));
            var quote = json.Deserialize<BatchQuote>(ApiJson.Options)!;
            return pricer.Quote(
                quote.Terms is null ? _terms : TermsSpec.Read(quote.Terms),
                OnTopOfShared(MarginalSpec.ToOverrides(quote.Marginals)),
                quote.Exposure
            );
        });
    }

    private Dictionary<string, MarginalOverride> OnTopOfShared(
        Dictionary<string, MarginalOverride> own
    )
    {
        foreach (var (peril, shared) in _marginals)
        {
            own[peril] = own.TryGetValue(peril, out var change) ? shared.Then(change) : shared;
        }

        return own;
    }
}
