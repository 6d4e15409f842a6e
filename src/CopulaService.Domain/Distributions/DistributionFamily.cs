namespace CopulaService.Domain.Distributions;

/// <summary>
/// A family's entry in the catalogue: its name, its parameters, and how to build a distribution
/// from them.
/// </summary>
/// <param name="Estimate">
/// Fits the family by maximum likelihood, and returns the distribution with its log-likelihood per
/// claim. It is null for a family that cannot be fitted on its own.
/// </param>
internal sealed record DistributionFamily(
    string Name,
    IReadOnlyList<Parameter> Parameters,
    Func<DistributionParts, Distribution> Build,
    Func<ClaimSample, (Distribution Severity, double MeanLogLikelihood)>? Estimate = null
)
{
    /// <summary>
    /// The range of a scale parameter. It is wide enough for any currency, and narrow enough that
    /// no finite mean overflows.
    /// </summary>
    public static Bounds Scales => new(1e-50, 1e50);

    public static Bounds Amounts => new(0, Scales.Upper);

    public bool TakesValues { get; init; }

    public bool TakesBody { get; init; }

    public Distribution Create(
        IReadOnlyDictionary<string, double>? parameters,
        IReadOnlyList<double>? values,
        IReadOnlyList<double>? weights,
        Distribution? body
    )
    {
        RefuseIf(values is not null && !TakesValues, "parameters.values");
        RefuseIf(weights is not null && !TakesValues, "parameters.weights");
        RefuseIf(body is not null && !TakesBody, "body");
        return Build(new(Parameter.Read(Name, Parameters, parameters), values, weights, body));
    }

    private void RefuseIf(bool isUnwanted, string field)
    {
        if (isUnwanted)
        {
            throw ProblemException.Malformed(
                "unknown-parameter",
                field,
                $"{Name} does not take this field. Leave it out."
            );
        }
    }
}

/// <summary>
/// The inputs of a distribution, indexed by the position of a parameter in its family's list.
/// </summary>
internal sealed record DistributionParts(
    double[] Parameters,
    IReadOnlyList<double>? Values,
    IReadOnlyList<double>? Weights,
    Distribution? Body
)
{
    public double this[int index] => Parameters[index];
}
