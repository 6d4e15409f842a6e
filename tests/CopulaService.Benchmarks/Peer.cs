using System.Diagnostics;
using System.Globalization;
using CopulaService.Api.Tests.Fixtures;
using CopulaService.Domain.Vines;
using CopulaService.Infrastructure.Documents.Vinecopulib;

namespace CopulaService.Benchmarks;

/// <summary>What the peer took, and for a fit the BIC that it reached.</summary>
internal sealed record PeerResult(double Seconds, double? Bic = null);

/// <summary>
/// Runs vinecopulib through a program of the user's, which docs/performance.md describes.
/// </summary>
internal sealed class Peer(string program)
{
    public const string Variable = "COPULA_PEER";

    public static Peer? Configured =>
        Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } program
            ? new(program)
            : null;

    public PeerResult Fit(LossTable table, IEnumerable<string> families, bool tiesAsIntervals)
    {
        var numbers = Run(
            tiesAsIntervals ? "fit-intervals" : "fit",
            table.ToCsv(),
            string.Join(',', families),
            threads: 2
        );
        return new(numbers[0], numbers[2] * Math.Log(table.Rows) - 2 * numbers[1]);
    }

    public PeerResult Draw(Vine vine, int rows, int threads) =>
        new(
            Enumerable
                .Range(0, 3)
                .Min(_ =>
                    Run("draw", VinecopulibWriter.Write(vine).ToJsonString(), $"{rows}", threads)[0]
                )
        );

    private double[] Run(string verb, string input, string argument, int threads)
    {
        using var folder = new TemporaryFolder();
        var file = Path.Combine(folder.Path, "input");
        File.WriteAllText(file, input);
        using var process = Process.Start(
            new ProcessStartInfo(program, [verb, file, argument, $"{threads}"])
            {
                RedirectStandardOutput = true,
            }
        )!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? Array.ConvertAll(output.Trim().Split(' '), number =>
                double.Parse(number, CultureInfo.InvariantCulture)
            )
            : throw new InvalidOperationException($"The peer failed to {verb}.");
    }
}
