using System.Diagnostics;

namespace CopulaService.Benchmarks;

internal static class Timing
{
    /// <summary>
    /// The median seconds of the runs, each given its number, after one that is not counted.
    /// </summary>
    public static double Median(int runs, Action<int> run)
    {
        run(runs);
        return Percentile([.. Enumerable.Range(0, runs).Select(i => Once(() => run(i)))], 0.5);
    }

    public static double Once(Action run)
    {
        var start = Stopwatch.GetTimestamp();
        run();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public static double Percentile(IReadOnlyCollection<double> values, double level) =>
        values.Order().ElementAt((int)Math.Ceiling(level * values.Count) - 1);

    public static void Report(string what, double seconds, string note = "") =>
        Console.WriteLine(
            $"{what, -72} {(seconds < 1 ? $"{1000 * seconds:G3} ms" : $"{seconds:G3} s"), 10}  {note}"
        );
}
