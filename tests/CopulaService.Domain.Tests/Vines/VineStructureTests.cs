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
        AssertProblem(
            "not-a-vine", $"edges[{culprit}]", () => VineOf("abcd", [.. edges.Split(' ').Select(e => Edge(e, Copula("frank", 2)))]));

    [Fact]
    public void An_unknown_or_repeated_peril_is_named()
    {
        AssertProblem("unknown-peril", "edges[0].given[0]", () => VineOf("abc", Edge("ab|z", PairCopula.Independent)));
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
                full.Perils, [.. full.Edges.Select(edge => kept.Contains(edge) ? edge : edge with { Copula = PairCopula.Independent })]);
            var data = Observations.Rank(full.Perils, Uniforms(full, 24, trial), null, new(1));
            Near.Absolute(Score(listed), Score(new(full.Perils, kept)), 1e-9, string.Join("; ", kept));

            double Score(Vine vine) => new VineLikelihood(vine, data).Score(new(1)).LogLikelihood;
        }
    }

    [Fact]
    public void Edges_take_a_fixed_order_whatever_order_they_came_in()
    {
        var vine = VineOf("cab", Edge("ca|b", Copula("joe", 2)), Edge("cb", Copula("joe", 3)), Edge("ba", Copula("joe", 4)));
        Assert.Equal(["b–a", "c–b", "c–a given b"], vine.Edges.Select(edge => edge.ToString()));
        Assert.Equal(["c", "a", "b"], vine.Perils);
    }
}
