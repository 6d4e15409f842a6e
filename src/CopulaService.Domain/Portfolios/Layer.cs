using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// Reinsurance of the book's annual total. It pays share × min(max(total − attachment, 0), limit).
/// </summary>
/// <param name="Name">Your label for it.</param>
/// <param name="Attachment">The total above which it pays.</param>
/// <param name="Limit">The width of the layer; by default it has no limit.</param>
/// <param name="Share">The part of the layer that is placed.</param>
internal sealed record Layer(string Name, double Attachment, double? Limit = null, double Share = 1)
{
    private const int LongestName = 100;

    private double Width => Limit ?? double.PositiveInfinity;

    /// <summary>
    /// Refuses layers that are out of range, named twice, or that together cede more than all of
    /// some amount.
    /// </summary>
    public static void Require(IReadOnlyList<Layer> layers)
    {
        foreach (var (i, layer) in layers.Index())
        {
            Bounds.Amounts.Require(layer.Attachment, $"layers[{i}].attachment");
            Bounds.Positive.Require(layer.Limit ?? 1, $"layers[{i}].limit");
            new Bounds(0, 1, IncludesLower: false).Require(layer.Share, $"layers[{i}].share");
            if (
                string.IsNullOrWhiteSpace(layer.Name)
                || layer.Name.Length > LongestName
                || layers.Take(i).Any(earlier => earlier.Name == layer.Name)
            )
            {
                throw ProblemException.Impossible(
                    "invalid-name",
                    $"layers[{i}].name",
                    $"Give each layer a name of its own, of up to {LongestName} characters."
                );
            }
        }

        foreach (var (i, layer) in layers.Index())
        {
            // Test just above the attachment, so that a layer which ends there, give or take
            // rounding, does not count as overlapping.
            var amount = layer.Attachment + 1e-9 * (layer.Limit ?? layer.Attachment);
            if (
                layers
                    .Where(other =>
                        other.Attachment <= amount && amount < other.Attachment + other.Width
                    )
                    .Sum(other => other.Share)
                > 1 + 1e-9
            )
            {
                throw ProblemException.Impossible(
                    "overlapping-layers",
                    $"layers[{i}]",
                    $"Above {layer.Attachment} the layers cede more than the whole loss. "
                        + "Lower their shares."
                );
            }
        }
    }

    public double Ceded(double total) => Share * Math.Clamp(total - Attachment, 0, Width);

    /// <param name="missedCession">
    /// How much a scenario that the simulation missed might cede.
    /// </param>
    public LayerOutcome On(double[] totals, double missedCession)
    {
        var ceded = Array.ConvertAll(totals, Ceded);
        var mean = Estimate.OfReplicates(ceded);
        return new(
            mean.Value,
            RareEvents.ErrorOfMean(ceded, mean.StandardError, missedCession),
            (double)totals.Count(total => total > Attachment) / totals.Length,
            (double)totals.Count(total => total >= Attachment + Width) / totals.Length
        );
    }
}

/// <summary>What a layer pays.</summary>
/// <param name="Mean">Its expected annual loss, for the share placed.</param>
/// <param name="StandardError">
/// The simulation error of that mean, not the uncertainty of the model that was simulated.
/// </param>
/// <param name="AttachmentProbability">The chance that it pays anything.</param>
/// <param name="ExhaustionProbability">The chance that it pays in full.</param>
internal sealed record LayerOutcome(
    double Mean,
    double StandardError,
    double AttachmentProbability,
    double ExhaustionProbability
);

/// <summary>One layer, with and without dependence.</summary>
/// <param name="Name">The layer's name.</param>
/// <param name="Vine">Under the vine.</param>
/// <param name="Independent">With independent perils.</param>
internal sealed record LayerResult(string Name, LayerOutcome Vine, LayerOutcome Independent);
