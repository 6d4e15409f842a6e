using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Distributions.Families;

/// <summary>
/// A distribution on listed amounts, each with a probability proportional to its weight. It does
/// not interpolate between them, and never exceeds the largest.
/// </summary>
internal sealed class Empirical : Distribution
{
    private readonly StepTable _table;
    private readonly double _factor;

    public Empirical(IReadOnlyList<double>? values, IReadOnlyList<double>? weights)
        : this(
            new StepTable(
                CheckValues(values),
                weights is null ? null : CheckWeights(weights, values!.Count)
            ),
            1
        ) { }

    private Empirical(StepTable table, double factor)
        : base(Definition) => (_table, _factor) = (table, factor);

    public static DistributionFamily Definition { get; } =
        new("empirical", [], parts => new Empirical(parts.Values, parts.Weights))
        {
            TakesValues = true,
        };

    public override IReadOnlyList<double> Values =>
        field ??= [.. _table.Values.Select(value => value * _factor)];

    public override IReadOnlyList<double>? Weights => _table.Weights?.AsReadOnly();

    public override double Mean => _factor * _table.Mean;

    internal override double LayerMean(double attachment, double limit) =>
        _factor * _table.LayerMean(attachment / _factor, limit / _factor);

    internal override Probability Cdf(double x) =>
        _table.ShareOfFirst(_table.CountUpTo(x, _factor));

    internal override Probability CdfBelow(double x) => Cdf(Math.BitDecrement(x));

    internal override Lanes Quantile(ProbabilityLanes u) => _factor * _table.Quantile(u);

    internal override Distribution Scaled(double factor)
    {
        DistributionFamily.Amounts.Require(
            _table.Values[^1] * (_factor * factor),
            "parameters.values"
        );
        return new Empirical(_table, _factor * factor);
    }

    private static double[] CheckValues(IReadOnlyList<double>? given)
    {
        var values = Copy(
            given ?? throw ProblemException.Missing("parameters.values"),
            DistributionFamily.Amounts,
            "parameters.values"
        );
        for (var index = 1; index < values.Length; index++)
        {
            if (values[index] < values[index - 1])
            {
                throw ProblemException.Impossible(
                    "not-ascending",
                    $"parameters.values[{index}]",
                    "This value is below the one before it. List the values in ascending order."
                );
            }
        }

        return values.Length > 0
            ? values
            : throw ProblemException.Impossible(
                "wrong-length",
                "parameters.values",
                "Give at least one value."
            );
    }

    private static double[] CheckWeights(IReadOnlyList<double> given, int count) =>
        given.Count == count
            ? Copy(given, DistributionFamily.Scales, "parameters.weights")
            : throw ProblemException.Impossible(
                "wrong-length",
                "parameters.weights",
                $"There are {given.Count} weights for {count} values. Give one for each, or none."
            );

    private static double[] Copy(IReadOnlyList<double> given, Bounds bounds, string field)
    {
        double[] copy = [.. given];
        if (Array.FindIndex(copy, number => !bounds.Contains(number)) is >= 0 and var index)
        {
            bounds.Require(copy[index], $"{field}[{index}]");
        }

        return copy;
    }
}
