using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Security.Cryptography;

namespace CopulaService.Benchmarks;

/// <summary>
/// Times <see cref="Workloads"/> beside the peer, at ten times their size, and on narrower vectors.
/// </summary>
internal static class PeerBenchmarks
{
    private const string Only = "COPULA_ONLY";

    public static void Compare() => Time(scale: 1, Peer.Configured);

    public static void Tenfold() => Time(scale: 10, peer: null);

    /// <summary>
    /// The runtime fixes its instruction set as it starts, so each narrower one needs a process of
    /// its own.
    /// </summary>
    public static async Task CompareInstructionSetsAsync()
    {
        var results = new List<string>();
        foreach (var (avx512, avx2) in new[] { ("1", "1"), ("0", "1"), ("0", "0") })
        {
            var start = new ProcessStartInfo(Environment.ProcessPath!, ["peers"])
            {
                RedirectStandardOutput = true,
            };
            start.Environment[Peer.Variable] = "";
            (start.Environment["DOTNET_EnableAVX512"], start.Environment["DOTNET_EnableAVX2"]) = (
                avx512,
                avx2
            );
            using var process = Process.Start(start)!;
            var output = await process.StandardOutput.ReadToEndAsync();
            Console.Write(output);
            results.Add(string.Join(' ', output.Split().Where(word => word.StartsWith('#'))));
        }

        Console.WriteLine(
            results[0].Length > 0 && results.TrueForAll(results[0].Equals)
                ? "Every result is the same."
                : "RESULTS DIFFER."
        );
    }

    private static void Time(int scale, Peer? peer)
    {
        Console.WriteLine(
            Avx512F.IsSupported ? "with AVX-512"
            : Avx2.IsSupported ? "with AVX2"
            : "with neither AVX-512 nor AVX2"
        );
        foreach (
            var workload in Workloads
                .All(scale)
                .Where(entry => entry.Name.Contains(Environment.GetEnvironmentVariable(Only) ?? ""))
        )
        {
            // Three seconds of runs let the JIT finish. The median is of the next three seconds, or
            // three runs.
            var outcome = workload.Run();
            Repeat(workload, atLeast: 0);
            var seconds = Timing.Percentile(Repeat(workload, atLeast: 3), 0.5) / workload.Count;
            var hash = Convert.ToHexStringLower(
                SHA256.HashData(MemoryMarshal.AsBytes<double>([.. outcome.Numbers]))
            )[..8];
            var other = peer is null ? null : workload.OnPeer?.Invoke(peer);
            Timing.Report(
                workload.Name,
                seconds,
                $"#{hash}{BicOf(outcome.Bic)}"
                    + (
                        other is null
                            ? ""
                            : $"; peer {other.Seconds:G3} s{BicOf(other.Bic)}: "
                                + $"{other.Seconds / seconds:F1} times faster"
                    )
            );
        }
    }

    private static List<double> Repeat(Workload workload, int atLeast)
    {
        var runs = new List<double>();
        while (runs.Count < atLeast || runs.Sum() < 3)
        {
            runs.Add(Timing.Once(() => workload.Run()));
        }

        return runs;
    }

    private static string BicOf(double? bic) => bic is null ? "" : $", BIC {bic:F2}";
}
