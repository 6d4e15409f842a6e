using CopulaService.Benchmarks;

var workloads = new Dictionary<string, Func<Task>>
{
    ["peers"] = () => Task.Run(PeerBenchmarks.Compare),
    ["tenfold"] = () => Task.Run(PeerBenchmarks.Tenfold),
    ["first-request"] = FirstRequestBenchmarks.TimeAsync,
    ["instruction-sets"] = PeerBenchmarks.CompareInstructionSetsAsync,
    ["large-files"] = LargeFileBenchmarks.TimeAsync,
    ["totals"] = () => Task.Run(TotalsStudy.Measure),
    ["severities"] = () => Task.Run(SeverityStudy.Measure),
    ["severity-signs"] = () => Task.Run(SeveritySignsStudy.Measure),
    ["pricing"] = () => Task.Run(PricingBenchmarks.Time),
    ["compound"] = () => Task.Run(CompoundBenchmarks.Time),
    ["recorded-losses"] = RecordedLossStudy.MeasureAsync,
    ["accuracy"] = () => Task.Run(PricingAccuracy.Measure),
    ["error-coverage"] = () => Task.Run(ErrorCoverage.Measure),
    ["interval-coverage"] = () => Task.Run(IntervalCoverage.Measure),
    ["replicates"] = () => Task.Run(ReplicateBenchmarks.Time),
    ["vuong"] = () => Task.Run(VuongStudy.Measure),
    ["backtests"] = () => Task.Run(BacktestStudy.Measure),
    ["goodness-of-fit"] = () => Task.Run(GoodnessOfFitBenchmark.Time),
    ["http"] = HttpBenchmarks.QuoteLoadAsync,
    ["batch"] = HttpBenchmarks.BatchAsync,
    ["planted-vines"] = VineRoundTrips.PlantedAsync,
    ["planted-home"] = VineRoundTrips.HomeAsync,
    ["random-vines"] = VineRoundTrips.RandomAsync,
    ["frequency-severity"] = FrequencySeverityBenchmarks.TimeAsync,
    ["frequency-severity-round-trip"] = FrequencySeverityRoundTrip.MeasureAsync,
    ["shock-fits"] = () => Task.Run(ShockFitStudy.Measure),
    ["jobs"] = JobBenchmarks.MeasureAsync,
    ["portfolio"] = PortfolioBenchmarks.TimeAsync,
    ["shocks"] = () => Task.Run(ShockBenchmarks.Time),
    ["shock-round-trip"] = ShockRoundTrips.MeasureAsync,
    ["simulation"] = SimulationBenchmarks.TimeAsync,
    ["period-losses"] = PeriodLossBenchmark.TimeAsync,
};

if (args.FirstOrDefault(name => !workloads.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no workload '{unknown}'. Name any of "
            + $"{string.Join(", ", workloads.Keys)}, or none for all."
    );
    return 2;
}

foreach (var name in args.Length > 0 ? args : [.. workloads.Keys])
{
    Console.WriteLine($"== {name}");
    await workloads[name]();
}

return 0;
