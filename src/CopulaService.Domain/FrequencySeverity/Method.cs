using CopulaService.Domain.Copulas.Families;
using CopulaService.Domain.FrequencySeverity.Methods;

namespace CopulaService.Domain.FrequencySeverity;

/// <summary>
/// A way to make a policy's average severity depend on its number of claims. To add a method, write
/// its class and list it in <see cref="All"/>.
/// </summary>
internal abstract class Method
{
    public static Method None { get; } = new NoDependence();

    public static Method Regression { get; } = new Conditional();

    public static Method SarmanovMethod { get; } = new Sarmanov();

    public static IReadOnlyList<Method> All { get; } =
    [
        None,
        SarmanovMethod,
        new CopulaMethod(new Gaussian(), new(-0.95, 0.95)),
        new CopulaMethod(new Fgm(), new(-1, 1)),
        Regression,
        new Exponential(),
    ];

    public abstract string Name { get; }

    public abstract IReadOnlyList<Parameter> Parameters { get; }

    public virtual bool UsesKernel => false;

    /// <summary>
    /// The number of parameters that it estimates, including the severity's level and dispersion.
    /// </summary>
    public virtual int ParameterCount => 3;

    /// <summary>The rough processor time of one factor.</summary>
    public virtual double FactorSeconds => 0.5e-6;

    public static Method Find(string name) =>
        All.FirstOrDefault(method => method.Name == name)
        ?? throw ProblemException.Impossible(
            "unknown-method",
            "method",
            $"'{name}' is not a method. Choose from "
                + $"{string.Join(", ", All.Select(method => method.Name))}."
        );

    public abstract FrequencySeverityModel Bind(Margins margins, double[] parameters);

    public abstract MethodEstimate Estimate(
        Margins margins,
        ClaimsBook book,
        CancellationToken cancellation
    );
}

/// <summary>An estimate of a method's parameter of dependence.</summary>
/// <param name="Estimate">The estimate.</param>
/// <param name="StandardError">Its standard error; null if the data cannot give one.</param>
/// <param name="Interval">A 95% confidence interval, within the bounds.</param>
internal sealed record ParameterEstimate(
    double Estimate,
    double? StandardError,
    IReadOnlyList<double> Interval
)
{
    public const double NormalQuantile = 1.959963984540054;

    public static ParameterEstimate Wald(double estimate, double error, Bounds bounds) =>
        new(
            Math.Clamp(estimate, bounds.Lower, bounds.Upper),
            error,
            [
                .. new[] { -NormalQuantile, NormalQuantile }.Select(z =>
                    Math.Clamp(estimate + z * error, bounds.Lower, bounds.Upper)
                ),
            ]
        );
}

/// <param name="Dependence">Null for independence.</param>
/// <param name="Bounds">
/// The values that the parameter may take on this book; null if it is free.
/// </param>
/// <param name="ByLikelihood">
/// The maximum-likelihood estimate, if the method uses a different estimator.
/// </param>
internal sealed record MethodEstimate(
    FrequencySeverityModel Model,
    ParameterEstimate? Dependence = null,
    Bounds? Bounds = null,
    ParameterEstimate? ByLikelihood = null
);
