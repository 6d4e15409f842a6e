using CopulaService.Domain.Copulas;
using CopulaService.Domain.Vines;

namespace CopulaService.Domain.Tests.Vines;

public class VineStructureTests
{
    [Theory]
    [InlineData("ab bc ca", 2)]
    [InlineData("ab ba", 1)]
    [InlineData("aa", 0)]
    [InlineData("ab|a", 0)]
    [InlineData("ab bc cd ad|b", 3)]
    [InlineData("ab bc ab|c", 2)]
    [InlineData("ab ac ad bc|a cd|a bd|a", 5)]
    [InlineData("ab bc cd ac|b bd|c ab|cd", 5)]
    [InlineData("ab ac|b ad|c bd", 2)]
    public void Edges_that_no_vine_holds_are_refused_by_position(string edges, int culprit) =>
        AssertProblem("not-a-vine", $"edges[{culprit}]", () =>
            VineOf("abcd", [.. edges.Split(' ').Select(e => Edge(e, Copula("frank", 2)))])
        );

    [Fact]
    public void An_unknown_or_repeated_peril_is_named()
    {
        AssertProblem("unknown-peril", "edges[0].given[0]", () =>
            VineOf("abc", Edge("ab|z", PairCopula.Independent))
        );
        AssertProblem("duplicate-peril", "perils[2]", () => VineOf("abA"));
        AssertProblem("out-of-range", "perils", () => VineOf("a"));
    }

    [Fact]
    public void Leaving_edges_out_is_the_same_as_making_them_independent()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 150; trial++)
        {
            var perils = random.Next(3, 10);
            var full = RandomVine(random, perils, trees: perils - 1);
            var keep = random.NextDouble();
            var kept = full.Edges.Where(_ => random.NextDouble() < keep).ToList();
            var listed = new Vine(
                full.Perils,
                [
                    .. full.Edges.Select(edge =>
                        kept.Contains(edge) ? edge : edge with { Copula = PairCopula.Independent }
                    ),
                ]
            );
            var data = Observations.Rank(full.Perils, Uniforms(full, 24, trial), null, new(1));
            Near.Absolute(
                Score(listed),
                Score(new(full.Perils, kept)),
                1e-9,
                string.Join("; ", kept)
            );

            double Score(Vine vine) => new VineLikelihood(vine, data).Score(new(1)).LogLikelihood;
        }
    }

    [Theory]
    [InlineData(20, 0.1)]
    [InlineData(32, 0.1)]
    [InlineData(64, 0.02)]
    [InlineData(64, 0.5)]
    public void A_large_vine_is_completed_however_many_edges_are_left_out(int perils, double keep)
    {
        var random = new Random(perils);
        var links = new List<Link>();
        for (var allowed = Link.Among([.. Enumerable.Range(0, perils)], default); allowed.Any(); )
        {
            var tree = Forest.Span([.. allowed.OrderBy(_ => random.Next())]);
            links.AddRange(tree.Where(_ => random.NextDouble() < keep));
            allowed = Link.Above(tree);
        }

        var all = VineStructure.Complete(perils, links)!;
        Assert.All(links, link => Assert.Equal(link, all[link.Span]));
        Assert.Equal(
            perils * (perils - 1) / 2,
            all.Values.DistinctBy(link => PerilSet.Of(link.First, link.Second)).Count()
        );
        Assert.All(all.Values, link =>
            Assert.True(link.Given.Count == 0 || all.ContainsKey(link.FirstNode))
        );
        Assert.All(all.Values, link =>
            Assert.True(link.Given.Count == 0 || all.ContainsKey(link.SecondNode))
        );
    }

    [Fact]
    public void Edges_are_accepted_exactly_when_one_of_the_480_vines_on_five_perils_holds_them()
    {
        var vines = Vines([.. Link.Among([0, 1, 2, 3, 4], default)], 4)
            .Select(vine => vine.ToHashSet())
            .ToList();
        Assert.Equal(480, vines.Count);
        var links = vines.SelectMany(vine => vine).Distinct().ToArray();
        var random = new Random(2);
        for (var trial = 0; trial < 3000; trial++)
        {
            random.Shuffle(links);
            var listed = links[..random.Next(2, 6)];
            Assert.Equal(
                vines.Exists(vine => vine.IsSupersetOf(listed)),
                VineStructure.Complete(5, listed) is not null
            );
        }

        static IEnumerable<List<Link>> Vines(List<Link> allowed, int size) =>
            size == 0
                ?
                [
                    [],
                ]
                : Enumerable
                    .Range(0, 1 << allowed.Count)
                    .Select(mask => allowed.Where((_, i) => (mask >> i & 1) != 0).ToList())
                    .Where(tree => tree.Count == size && Forest.Span(tree).Count == size)
                    .SelectMany(tree =>
                        Vines([.. Link.Above(tree)], size - 1)
                            .Select(above => tree.Concat(above).ToList())
                    );
    }

    [Fact]
    public void Edges_take_a_fixed_order_whatever_order_they_came_in()
    {
        var vine = VineOf(
            "cab",
            Edge("ca|b", Copula("joe", 2)),
            Edge("cb", Copula("joe", 3)),
            Edge("ba", Copula("joe", 4))
        );
        Assert.Equal(["b–a", "c–b", "c–a given b"], vine.Edges.Select(edge => edge.ToString()));
        Assert.Equal(["c", "a", "b"], vine.Perils);
    }
}
