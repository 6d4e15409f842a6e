using CopulaService.Domain.Portfolios.Shocked;
using CopulaService.Domain.Shocks;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Portfolios;

/// <summary>
/// The ways in which one book is simulated, which are the totals of its year-loss table, in order:
/// the model; independence; for attribution, each edge made independent; and then, under shocks,
/// the whole vine made independent, and the model with no shocks.
/// </summary>
internal sealed class Variants
{
    private readonly List<(Vine Vine, int Form)> _drawnTogether;

    private Variants(Vine vine) => _drawnTogether = [(vine, ShockDraws.JoinedForm)];

    public Variants(Vine vine, ShockModel? shocks, bool attribution)
        : this(vine)
    {
        var independent = vine.WithIndependent(vine.Edges);
        _drawnTogether.Add((independent, shocks is null ? 0 : ShockDraws.FormsOf(shocks) - 1));
        Edges = attribution
            ? [.. vine.Edges.Where(edge => edge.Tree == 1 && !edge.Copula.IsIndependence)]
            : null;
        _drawnTogether.AddRange(
            (Edges ?? []).Select(edge => (vine.WithIndependent([edge]), ShockDraws.JoinedForm))
        );
        if (attribution && shocks is not null)
        {
            (WithoutVine, WithoutShocks) = (_drawnTogether.Count, _drawnTogether.Count + 1);
            _drawnTogether.Add((independent, ShockDraws.JoinedForm));
        }
    }

    /// <summary>The edges of the totals after the first two; null without attribution.</summary>
    public IReadOnlyList<VineEdge>? Edges { get; }

    /// <summary>The total with the shocks as they are, and an independent vine.</summary>
    public int? WithoutVine { get; }

    /// <summary>The total with the vine and no shocks, which is drawn on its own.</summary>
    public int? WithoutShocks { get; }

    public int Count => (WithoutShocks + 1) ?? _drawnTogether.Count;

    /// <summary>The vines that are drawn on the same random numbers.</summary>
    public IEnumerable<Vine> Vines => _drawnTogether.Select(variant => variant.Vine);

    /// <summary>The form of the shocks that each of those takes.</summary>
    public int[] Forms => [.. _drawnTogether.Select(variant => variant.Form)];

    /// <summary>Only the model itself, whose totals are the same as beside the others.</summary>
    public static Variants Only(Vine vine) => new(vine);
}
