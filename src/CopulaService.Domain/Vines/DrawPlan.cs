using CopulaService.Domain.Copulas;

namespace CopulaService.Domain.Vines;

/// <summary>
/// One h-function, <c>Above = h1(Partner, Below)</c>, where all three are slots of a
/// <see cref="DrawPlan"/>. Above is the peril of Below, conditioned on the partner as well.
/// </summary>
internal readonly record struct DrawStep(RotatedKernel Kernel, int Partner, int Below, int Above);

/// <summary>How one peril is drawn, given those before it.</summary>
/// <param name="Preparation">
/// The steps that compute the conditional ranks of earlier perils that the chain needs.
/// </param>
/// <param name="Chain">
/// The peril's dependent edges, from tree 1 up. A draw inverts their h-functions from the top tree
/// down.
/// </param>
/// <param name="Innovation">
/// The slot that holds the peril's rank given all earlier perils. That rank is uniform and
/// independent of them, so it is where the random number enters.
/// </param>
internal sealed record DrawStage(
    int Peril,
    DrawStep[] Preparation,
    DrawStep[] Chain,
    int Innovation
);

/// <summary>
/// The steps that draw from a vine, worked out once. They read and write numbered slots. Each slot
/// holds one peril's rank given some set of others, and slot p holds peril p's own rank.
///
/// Any peril can be drawn first. The top link joins two perils, and removing either leaves a
/// smaller vine. So remove one that is not the chosen peril, draw it last, and repeat.
/// </summary>
internal sealed class DrawPlan
{
    private readonly IVineLinks _vine;
    private readonly Dictionary<(int Peril, PerilSet Given), int> _slots = [];
    private readonly List<DrawStep> _pending = [];
    private readonly int _lead = -1;

    /// <param name="early">
    /// Perils to draw as early as the vine allows. The first of them is drawn first.
    /// </param>
    /// <param name="onlyThese">Leave out every peril that is not needed to draw those.</param>
    public DrawPlan(Vine vine, IReadOnlyList<int> early, bool onlyThese = false)
    {
        _vine = vine;
        _lead = early.Count > 0 ? early[0] : -1;
        Slots = vine.Count;
        var relevant = onlyThese
            ? PerilSet.Of(
                early.Select(vine.ComponentOf).Distinct().SelectMany(component => component.Members)
            )
            : PerilSet.FirstOf(vine.Count);
        var order = Order(vine, PerilSet.FirstOf(vine.Count), early);
        var drawn = onlyThese ? order.FindLastIndex(early.Contains) + 1 : order.Count;
        Stages =
        [
            .. Enumerable
                .Range(0, drawn)
                .Where(i => relevant.Contains(order[i]))
                .Select(i => Stage(order[i], PerilSet.Of(order.Take(i)))),
        ];
    }

    /// <summary>
    /// A plan that draws only the perils in a link's span. It also computes the ranks of the link's
    /// two perils conditional on its given perils.
    /// </summary>
    public DrawPlan(IVineLinks vine, Link link, IReadOnlyList<int> early)
    {
        _vine = vine;
        Slots = vine.Count;
        var order = Order(vine, link.Span, early);
        Stages = [.. order.Select((peril, i) => Stage(peril, PerilSet.Of(order.Take(i))))];
        Conditioned = [Stage(link.First, link.Given), Stage(link.Second, link.Given)];
    }

    public int Slots { get; private set; }

    public IReadOnlyList<DrawStage> Stages { get; }

    /// <summary>
    /// In a link's plan, the steps that compute the conditional ranks of its two perils.
    /// </summary>
    public IReadOnlyList<DrawStage> Conditioned { get; } = [];

    /// <summary>
    /// Whether each peril takes the same random numbers wherever it comes in the order. Vines with
    /// different trees then give draws that are alike, and their results can be compared closely.
    /// </summary>
    public bool IsAligned { get; init; }

    /// <summary>
    /// Which random numbers the peril drawn at this position takes. A lead takes 0.
    /// </summary>
    public int DimensionOf(int position) =>
        Stages[position].Peril switch
        {
            _ when !IsAligned => position,
            var peril when peril == _lead => 0,
            var peril => peril < _lead ? peril + 1 : peril,
        };

    private static List<int> Order(IVineLinks vine, PerilSet remaining, IReadOnlyList<int> early)
    {
        var order = new List<int>();
        while (remaining.Count > 1)
        {
            var top = vine.LinkOver(remaining);
            order.Insert(0, Lateness(top.First) > Lateness(top.Second) ? top.First : top.Second);
            remaining = remaining.Without(order[0]);
        }

        return [remaining.Members.Single(), .. order];

        int Lateness(int peril) =>
            early.Contains(peril)
                ? early.TakeWhile(other => other != peril).Count()
                : early.Count + peril;
    }

    private DrawStage Stage(int peril, PerilSet earlier)
    {
        var links = new Stack<Link>();
        for (var given = earlier; given.Count > 0; given = links.Peek().Given)
        {
            links.Push(_vine.LinkOver(given.With(peril)));
        }

        var chain = new List<DrawStep>();
        var slot = peril;
        foreach (var link in links)
        {
            var partner = link.Partner(peril);
            if (_vine.KernelOf(link, partner) is { } kernel)
            {
                chain.Add(new(kernel, SlotOf(partner, link.Given), slot, slot = Slots++));
            }

            _slots[(peril, link.Given.With(partner))] = slot;
        }

        var stage = new DrawStage(peril, [.. _pending], [.. chain], slot);
        _pending.Clear();
        return stage;
    }

    private int SlotOf(int peril, PerilSet given)
    {
        if (given.Count == 0)
        {
            return peril;
        }

        if (!_slots.TryGetValue((peril, given), out var slot))
        {
            var link = _vine.LinkOver(given.With(peril));
            var partner = link.Partner(peril);
            slot = SlotOf(peril, link.Given);
            if (_vine.KernelOf(link, partner) is { } kernel)
            {
                _pending.Add(new(kernel, SlotOf(partner, link.Given), slot, slot = Slots++));
            }

            _slots[(peril, given)] = slot;
        }

        return slot;
    }
}
