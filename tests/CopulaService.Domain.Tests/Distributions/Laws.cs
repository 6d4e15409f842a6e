using System.Globalization;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Tests.Distributions;

/// <summary>
/// Distributions written as in the reference tables: the family, then its parameters in the
/// catalogue's order.
/// </summary>
internal static class Laws
{
    public static Distribution Parse(string text)
    {
        var outerAndBody = text.Split(" body ", 2);
        var numbersAndWeights = outerAndBody[0].Split(" weights ");
        var words = numbersAndWeights[0].Split(' ');
        var family = DistributionCatalogue.Find(words[0]);
        var numbers = Numbers(words[1..]);
        return Distribution.Create(
            family.Name,
            family
                .Parameters.Zip(numbers)
                .ToDictionary(pair => pair.First.Name, pair => pair.Second),
            family.TakesValues ? numbers : null,
            numbersAndWeights.Length > 1 ? Numbers(numbersAndWeights[1].Split(' ')) : null,
            outerAndBody.Length > 1 ? Parse(outerAndBody[1]) : null
        );
    }

    /// <summary>The distribution as it would come back from a stored document.</summary>
    public static Distribution Reloaded(this Distribution law) =>
        Distribution.Create(
            law.Family,
            law.Parameters,
            law.Values,
            law.Weights,
            law.Body?.Reloaded()
        );

    public static double[] Draw(string text, int count, long seed = 1)
    {
        var (law, stream) = (Parse(text), new RandomStream(seed));
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => law.Quantile(Probability.Of(stream.NextUniform()))),
        ];
    }

    private static double[] Numbers(string[] words) =>
        [.. words.Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
}
