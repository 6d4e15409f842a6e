using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Pricing.Sampling;

/// <summary>Conditions turned into at most one restriction for each peril.</summary>
internal sealed class ConditionSet
{
    private readonly Restriction?[] _restrictions;

    public ConditionSet(Vine vine, Func<int, Marginal> marginalOf, IReadOnlyList<Condition> given)
    {
        _restrictions = new Restriction?[vine.Count];
        for (var i = 0; i < given.Count; i++)
        {
            var (condition, field) = (given[i], $"given[{i}]");
            var peril = vine.PositionOf(condition.Peril, $"{field}.peril");
            var marginal = marginalOf(peril);
            var restriction = ProblemException.Within(field, () =>
                condition.RestrictionOn(marginal, Warnings)
            );
            _restrictions[peril] = _restrictions[peril] is not { } earlier
                ? restriction
                : Intersect(earlier, restriction)
                    ?? throw Condition.Impossible(
                        field,
                        $"This contradicts an earlier condition on {condition.Peril}."
                    );
        }
    }

    /// <summary>By peril.</summary>
    public IReadOnlyList<Restriction?> Restrictions => _restrictions;

    public List<Warning> Warnings { get; } = [];

    public bool HasPoint => _restrictions.Any(restriction => restriction is { IsPoint: true });

    /// <summary>
    /// The restricted perils, rarest first. The first peril's restriction is met exactly, so
    /// starting with the rarest leaves the least to be done by weighting or rejection.
    /// </summary>
    public static int[] RarestFirst(IReadOnlyList<Restriction?> restrictions) =>
        [
            .. Enumerable
                .Range(0, restrictions.Count)
                .Where(peril => restrictions[peril] is not null)
                .OrderBy(peril => restrictions[peril]!.Value.Width),
        ];

    public static Restriction? Intersect(Restriction a, Restriction b)
    {
        var both = new Restriction(
            a.Lower - b.Lower > 0 ? a.Lower : b.Lower,
            a.Upper - b.Upper < 0 ? a.Upper : b.Upper
        );
        var (point, other) = a.IsPoint ? (a, b) : (b, a);
        return both.Width > 0 || (both == point && (a == b || point.Lower != other.Lower))
            ? both
            : null;
    }

    /// <summary>Whether each row of a vector meets every condition.</summary>
    public Lanes AreMet(VineSampler sampler, int vector)
    {
        var met = Lanes.AllBitsSet;
        for (var peril = 0; peril < _restrictions.Length; peril++)
        {
            if (_restrictions[peril] is { } restriction)
            {
                ProbabilityLanes u = sampler.Uniforms(peril)[vector];
                met &= (u - restriction.Lower > 0) & ~(u - restriction.Upper > 0);
            }
        }

        return met;
    }
}
