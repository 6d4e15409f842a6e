using CopulaService.Domain.Distributions;
using CopulaService.Domain.Fitting;
using CopulaService.Domain.Fitting.Recorded;
using CopulaService.Domain.Pricing;
using MathNet.Numerics.Random;
using Exact = MathNet.Numerics.Distributions;

namespace CopulaService.Tests;

/// <summary>A true model of the perils a, b and c, and books that are drawn from it.</summary>
internal abstract record PlantedWorld
{
    protected static readonly string[] Perils = ["a", "b", "c"];

    public abstract VineModel Truth { get; }

    public abstract LossBook Draw(int rows, int seed);
}

/// <summary>
/// Perils on a Gaussian chain a–b–c, drawn with none of the product's arithmetic. Change a property
/// to plant a drift.
/// </summary>
internal sealed record ChainWorld : PlantedWorld
{
    private const double RhoOfBAndC = 0.3;
    private const double Mu = 8;
    private const double Sigma = 1.2;
    private const double LomaxScale = 3000;

    public double Chance { get; init; } = 0.06;

    public double RhoOfAAndB { get; init; } = 0.4;

    /// <summary>Multiplies the claim probability of c.</summary>
    public double RateOfC { get; init; } = 1;

    /// <summary>Multiplies the losses of a.</summary>
    public double SizeOfA { get; init; } = 1;

    /// <summary>If given, losses are Lomax with this shape, and otherwise lognormal.</summary>
    public double? LomaxShape { get; init; }

    /// <summary>Whether exposures run from a quarter to one.</summary>
    public bool HasExposures { get; init; }

    /// <summary>
    /// Whether a known factor moves each row's rates and sizes, twofold either way.
    /// </summary>
    public bool HasPredictions { get; init; }

    public override VineModel Truth =>
        Build.ModelOf(
            Build.VineOf(
                "abc",
                Build.Edge("ab", Build.Copula("gaussian", RhoOfAAndB)),
                Build.Edge("bc", Build.Copula("gaussian", RhoOfBAndC))
            ),
            [.. Perils.Select(_ => new Marginal(Chance, Severity))]
        );

    private Distribution Severity =>
        LomaxShape is { } shape
            ? Build.Severity("lomax", shape, LomaxScale)
            : Build.Severity("lognormal", Mu, Sigma);

    private double MeanSeverity =>
        LomaxScale / (LomaxShape - 1) ?? Math.Exp(Mu + Sigma * Sigma / 2);

    public override LossBook Draw(int rows, int seed)
    {
        var random = new MersenneTwister(seed, threadSafe: false);
        var exposures = Column(HasExposures, uniform => 0.25 + 0.75 * uniform);
        var risks = Column(HasPredictions, uniform => Math.Pow(2, 2 * uniform - 1));
        var chances = Array.ConvertAll(risks, risk => 1 - Math.Pow(1 - Chance, risk));
        var losses = Array.ConvertAll(Perils, _ => new double[rows]);
        for (var row = 0; row < rows; row++)
        {
            var b = Exact.Normal.Sample(random, 0, 1);
            var chance = 1 - Math.Pow(1 - chances[row], exposures[row]);
            losses[0][row] = SizeOfA * risks[row] * Loss(Given(b, RhoOfAAndB), chance);
            losses[1][row] = risks[row] * Loss(b, chance);
            losses[2][row] = risks[row] * Loss(Given(b, RhoOfBAndC), RateOfC * chance);
        }

        var predicted = new Predictions(
            chances,
            Array.ConvertAll(risks, risk => risk * MeanSeverity)
        );
        return new(
            Perils,
            losses,
            HasExposures ? exposures : null,
            HasPredictions ? [predicted, predicted, predicted] : null
        );

        double[] Column(bool varies, Func<double, double> value) =>
            [.. Enumerable.Range(0, rows).Select(_ => varies ? value(random.NextDouble()) : 1)];

        double Given(double score, double rho) =>
            Exact.Normal.Sample(random, rho * score, Math.Sqrt(1 - rho * rho));
    }

    private double Loss(double score, double chance) =>
        Exact.Normal.CDF(0, 1, -score) / chance is < 1 and var exceeding
            ? LomaxShape is { } shape
                ? LomaxScale * (Math.Pow(exceeding, -1 / shape) - 1)
                : Math.Exp(Mu - Sigma * Exact.Normal.InvCDF(0, 1, exceeding))
            : 0;
}

/// <summary>
/// The books of <see cref="PlantedRecords"/>: mixed exposures, deductibles and limits, with some
/// rows not covered.
/// </summary>
internal sealed record RecordedWorld(bool IsCompound) : PlantedWorld
{
    private const double Rho = 0.4;

    public override VineModel Truth =>
        Build.ModelOf(
            Build.VineOf(
                "abc",
                Build.Edge("ab", Build.Copula("gaussian", Rho)),
                Build.Edge("bc", Build.Copula("gaussian", Rho)),
                Build.Edge("ac|b", Build.Copula("gaussian", Rho / (1 + Rho)))
            ),
            MarginalOf(Frequency.Poisson(0.4), Build.Severity("lognormal", 8, 1)),
            MarginalOf(Frequency.NegativeBinomial(0.3, 0.5), Build.Severity("lognormal", 7.5, 1.2)),
            MarginalOf(Frequency.Poisson(0.2), Build.Severity("lomax", 3, 6000))
        );

    public override LossBook Draw(int rows, int seed)
    {
        double[] exposures = [0.5, 1, 2];
        var risks = RecordedStudies.MixedRisks(IsCompound);
        var perils = new PlantedRecords(risks, rows, seed, Rho, exposures).Years;
        return new(
            Perils,
            Array.ConvertAll(perils, years =>
                Array.ConvertAll(years, year => year.IsCovered ? year.Payments.Sum() : double.NaN)
            ),
            [.. Enumerable.Range(0, rows).Select(row => exposures[row % exposures.Length])]
        )
        {
            Recordings = Perils.Zip(perils.Select(RecordingOf)).ToDictionary(),
        };
    }

    private Marginal MarginalOf(Frequency frequency, Distribution size) =>
        IsCompound ? Marginal.Compound(frequency, size) : new(frequency.Mean, size);

    private Recording RecordingOf(RecordedYear[] years) =>
        new(
            IsCompound ? Array.ConvertAll(years, double (year) => year.Payments.Length) : null,
            Array.ConvertAll(years, year => year.Deductible),
            Array.ConvertAll(years, year => year.Limit),
            IsCompound
                ? Array.ConvertAll(years, double[] (year) => [.. year.Payments.Order()])
                : null
        );
}
