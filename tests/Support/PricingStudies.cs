using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing;
using MathNet.Numerics.Distributions;

namespace CopulaService.Tests;

/// <summary>
/// Quotes and conditional means beside exact answers. Their points are fixed, so the seed draws
/// another model and other terms.
/// </summary>
internal static class PricingStudies
{
    /// <summary>Independent perils, with deductibles from usual to beyond every point.</summary>
    public static IEnumerable<Trial> IndependentGammas(int seed)
    {
        var random = new Random(seed);
        var (perils, chance) = (random.Next(2, 13), Math.Min(random.LogUniform(0.001, 10), 1));
        var shape = random.LogUniform(0.5, 5);
        var total = ExactTotal.Gammas(perils, chance, shape, 500);
        var deductible =
            total.StopLoss(0)
            + random.LogUniform(0.5, 10) * 500 * Math.Sqrt(shape * Math.Max(perils * chance, 2));
        return Quoted(seed, total, total, new(deductible, AnyLimit(random)));
    }

    public static IEnumerable<Trial> NormalChains(int seed)
    {
        var random = new Random(seed);
        var links = new double[random.Next(1, 12)];
        var independent = ExactTotal.NormalChain(links);
        var total = ExactTotal.NormalChain([.. links.Select(_ => 1.3 * random.NextDouble() - 0.5)]);
        var deductible =
            total.StopLoss(0) + 600 * random.NextDouble() * Math.Sqrt(links.Length + 1);
        return Quoted(seed, total, independent, new(deductible, AnyLimit(random)));
    }

    public static IEnumerable<Trial> Pairs(int seed)
    {
        var random = new Random(seed);
        var (first, second) = (ExactLoss.Any(random), ExactLoss.Any(random));
        return Quoted(
            seed,
            ExactTotal.Pair(first, second, ExactCopula.Any(random)),
            ExactTotal.Pair(first, second, ExactCopula.Independence),
            new(ExactLoss.Step * Math.Round(random.LogUniform(4, 1000)), AnyLimit(random))
        );
    }

    /// <summary>
    /// E[Y | X above x] = ∫ P(X > x, Y > y) dy / P(X > x), for any kinds of severity.
    /// </summary>
    public static IEnumerable<Trial> PairMeans(int seed)
    {
        const double End = 2000 * ExactLoss.Step;
        var random = new Random(seed);
        var (given, target, copula) = (
            ExactLoss.Any(random),
            ExactLoss.Any(random),
            ExactCopula.Any(random)
        );
        var amount = random.Next(2) * Math.Round(random.LogUniform(100, 9000));
        var chance = given.Survival(amount);
        var answer = new Pricer(ExactTotal.Pair(given, target, copula).Model).Expect(
            "b",
            [new("a", AboveAmount: amount)]
        );

        // Both ends are integrated over the logarithm of y.
        var truth =
            ExactTotal.Integral(OverLogarithm, -20, Math.Log(ExactLoss.Step), 40)
            + ExactTotal.Integral(Above, ExactLoss.Step, End, 1999)
            + ExactTotal.Integral(OverLogarithm, Math.Log(End), 40, 200);
        yield return Judged("conditional mean", seed, answer, truth);

        double Above(double y) => copula.BothAbove(chance, target.Survival(y)) / chance;

        double OverLogarithm(double logarithm) => Math.Exp(logarithm) * Above(Math.Exp(logarithm));
    }

    /// <summary>
    /// Lognormal perils that a Gaussian hub joins. Given the hub's normal score they are
    /// independent, so a conditional mean is an integral over that score.
    /// </summary>
    public static IEnumerable<Trial> ConditionalMeans(int seed)
    {
        var random = new Random(seed);
        var spokes = Enumerable
            .Range(0, 3)
            .Select(_ => new Spoke(
                1.4 * random.NextDouble() - 0.5,
                random.LogUniform(0.002, 0.9),
                random.LogUniform(0.4, 2)
            ))
            .ToArray();
        var model = Build.ModelOf(
            Build.VineOf(
                "abch",
                [
                    .. spokes.Select(
                        (spoke, i) =>
                            Build.Edge($"{"abc"[i]}h", Build.Copula("gaussian", spoke.Rho))
                    ),
                ]
            ),
            [
                .. spokes
                    .Append(spokes[0])
                    .Select(spoke => ExactLoss.Lognormal(spoke.Chance, 0, spoke.Sigma).Marginal),
            ]
        );

        // The target is a, given a claim on b and perhaps a claim, or none, on c.
        var kind = seed % 3;
        Condition onC = kind == 1 ? new("c", AboveAmount: 0) : new("c", EqualsAmount: 0);
        Condition onB = new("b", AboveAmount: 0);
        Condition[] given = kind == 0 ? [onB] : [onB, onC];
        var truth =
            ExactTotal.Integral(hub => Weight(hub) * spokes[0].Mean(hub), -9, 9, 36)
            / ExactTotal.Integral(Weight, -9, 9, 36);
        yield return Judged("conditional mean", seed, new Pricer(model).Expect("a", given), truth);
        if (spokes[1].Chance * (kind == 1 ? spokes[2].Chance : 1) > 0.01)
        {
            var query = new ConditionalQuery(model, "a", given, null);
            yield return Judged(
                "accept-reject",
                seed,
                query.AcceptReject(50_000, seed, Work.Default),
                truth
            );
        }

        double Weight(double hub) =>
            Normal.PDF(0, 1, hub)
            * spokes[1].Claims(hub)
            * (
                kind == 0 ? 1
                : kind == 1 ? spokes[2].Claims(hub)
                : 1 - spokes[2].Claims(hub)
            );
    }

    private static Trial Judged(
        string figure,
        int seed,
        ConditionalExpectation answer,
        double truth
    )
    {
        var error = answer.StandardError!.Value * answer.UnconditionalMean;
        var isWarned = answer.Warnings.Any(w => w.Code is "imprecise" or "unreliable-error");
        return new(figure, seed, answer.ConditionalMean, error, truth) { IsWarned = isWarned };
    }

    private static double? AnyLimit(Random random) =>
        random.Next(2) == 0 ? ExactLoss.Step * Math.Round(random.LogUniform(10, 2000)) : null;

    private static IEnumerable<Trial> Quoted(
        int seed,
        ExactTotal total,
        ExactTotal independent,
        Cover cover
    )
    {
        var quote = new Pricer(total.Model).Quote(new(cover));
        var truth = total.Payout(cover);
        yield return new(
            "expectedPayout",
            seed,
            quote.ExpectedPayout,
            quote.ExpectedPayoutStandardError,
            truth
        )
        {
            IsWarned = quote.Warnings.Any(warning => warning.Code == "imprecise-payout"),
        };
        if (quote.LoadingFactor is { } factor && !total.Model.Vine.IsIndependence)
        {
            yield return new(
                "loadingFactor",
                seed,
                factor,
                quote.StandardError!.Value,
                truth / independent.Payout(cover)
            )
            {
                IsWarned = quote.Warnings.Any(warning => warning.Code == "imprecise"),
            };
        }
    }

    private sealed record Spoke(double Rho, double Chance, double Sigma)
    {
        private double Residual => Math.Sqrt(1 - Rho * Rho);

        public double Claims(double hub) =>
            ExactLoss.NormalAbove((-Normal.InvCDF(0, 1, Chance) - Rho * hub) / Residual);

        // E[loss | hub] = ∫ P(loss > y | hub) dy, with y = exp(σz).
        public double Mean(double hub) =>
            ExactTotal.Integral(
                z =>
                    Sigma
                    * Math.Exp(Sigma * z)
                    * ExactLoss.NormalAbove(
                        (-Normal.InvCDF(0, 1, Chance * ExactLoss.NormalAbove(z)) - Rho * hub)
                            / Residual
                    ),
                -40,
                12,
                104
            );
    }
}
