using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Simulations;

/// <summary>The chances of a table's periods, where they are not all the same.</summary>
internal sealed class PeriodWeights
{
    private const double Tolerance = 1e-4;

    private readonly double[] _weights;

    /// <param name="listed">
    /// Each period's weight, or NaN if it has no row. Those periods share what the others leave.
    /// </param>
    public PeriodWeights(double[] listed, string field)
    {
        double[] known = [.. listed.Where(weight => !double.IsNaN(weight))];
        var (sum, unlisted) = (known.Sum(), listed.Length - known.Length);
        var slack = Tolerance + known.Sum(RoundingOf);
        if (sum > 1 + slack || (unlisted == 0 && sum < 1 - slack))
        {
            throw ProblemException.Impossible(
                "invalid-weights",
                field,
                $"The weights of the {known.Length} periods that have rows add up to {sum:G6}. "
                    + $"Those of all {listed.Length} periods must add up to 1."
            );
        }

        var scale = unlisted == 0 ? sum : Math.Max(sum, 1);
        var rest = sum < 1 - 1e-12 ? (1 - sum) / Math.Max(unlisted, 1) : 0;
        _weights = Array.ConvertAll(listed, weight => double.IsNaN(weight) ? rest : weight / scale);
    }

    /// <summary>Whether a weight is one over the number of periods, as a file writes it.</summary>
    public static bool IsEqualShare(double weight, int periods) =>
        Math.Abs(weight - 1.0 / periods) <= Tolerance / periods + RoundingOf(weight);

    /// <summary>
    /// The variance of a weighted mean is at most the heaviest weight times that of one year, and
    /// resampling adds its own.
    /// </summary>
    public Evidence EvidenceFor(int simulations, int samples) =>
        new(
            Math.Max((int)(1 / (_weights.Max() + 1.0 / simulations)), 1),
            Math.Min(simulations, samples / _weights.Where(weight => weight > 0).Min())
        );

    public Warning Resampling(string name, int simulations, int samples)
    {
        var light = _weights.Count(weight => weight > 0 && weight * simulations < 0.999 * samples);
        return new(
            "unequal-weights",
            $"The periods of '{name}' have unequal weights, so they are resampled: each is used in "
                + "proportion to its weight, to within one simulation."
                + (
                    light == 0
                        ? ""
                        : $" {light} of them are too light to be sure of one. Add simulations."
                )
        );
    }

    /// <summary>
    /// A year for each simulation, by systematic resampling, in random order. The stream depends on
    /// the weights, so two summaries of one table pick the same years and other tables do not.
    /// </summary>
    public int[] Resample(int simulations, int samples, RandomStream random)
    {
        random = _weights.Aggregate(random, (stream, weight) =>
            stream.Substream(BitConverter.DoubleToInt64Bits(weight))
        );
        var years = new int[simulations];
        var last =
            (samples - 1) * _weights.Length + Array.FindLastIndex(_weights, weight => weight > 0);
        var (offset, year, reached) = (random.NextUniform(), 0, _weights[0] / samples);
        for (var i = 0; i < simulations; i++)
        {
            while (year < last && reached <= (i + offset) / simulations)
            {
                reached += _weights[++year % _weights.Length] / samples;
            }

            years[i] = year;
        }

        random.Shuffle(years);
        return years;
    }

    // Oasis writes weights with six decimals, so one in 30,000 is 0.000033.
    private static double RoundingOf(double weight) => Math.Round(weight, 6) == weight ? 5e-7 : 0;
}
