using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Distributions;

/// <summary>The distribution of a number of events, which actuaries call the frequency.</summary>
internal sealed record CountDistribution(
    double Mean,
    double Variance,
    Func<RandomStream, double> Draw
)
{
    private static readonly Parameter MeanCount = new(
        "mean",
        new(0, 1e8),
        "The expected number of events."
    );

    private static readonly Dictionary<
        string,
        (Parameter[] Parameters, Func<double[], CountDistribution> Create)
    > Families = new()
    {
        ["poisson"] = ([MeanCount], p => new(p[0], p[0], random => random.NextPoisson(p[0]))),

        // A Poisson count whose mean is gamma.
        ["negative-binomial"] = (
            [
                MeanCount,
                new("dispersion", new(1e-9, 1000), "Variance = mean + dispersion × mean²."),
            ],
            p =>
                new(p[0], p[0] * (1 + p[1] * p[0]), random =>
                    random.NextPoisson(
                        p[0] * p[1] * Math.Exp(random.NextLogGamma(1 / p[1]).First())
                    )
                )
        ),
        ["binomial"] = (
            [
                new("trials", new(0, 1e9), "A whole number."),
                new("probability", Bounds.Unit, "The chance of each."),
            ],
            p =>
                double.IsInteger(p[0])
                    ? new(p[0] * p[1], p[0] * p[1] * (1 - p[1]), random =>
                        random.NextBinomial(p[0], p[1])
                    )
                    : throw ProblemException.Impossible(
                        "out-of-range",
                        "parameters.trials",
                        "Give a whole number."
                    )
        ),
    };

    public static bool IsFamily(string family) => Families.ContainsKey(family);

    public static CountDistribution Create(
        string family,
        IReadOnlyDictionary<string, double> parameters
    ) =>
        Families.TryGetValue(family, out var found)
            ? found.Create(Parameter.Read(family, found.Parameters, parameters))
            : throw ProblemException.Impossible(
                "unknown-family",
                "family",
                $"'{family}' is not a count. Choose from {string.Join(", ", Families.Keys)}."
            );
}
