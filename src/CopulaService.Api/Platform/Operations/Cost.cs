namespace CopulaService.Api.Platform.Operations;

/// <summary>
/// An estimate of processor time, in seconds. It is used only to decide whether a request must run
/// as a job.
/// </summary>
/// <param name="SharedSeconds">The time that several threads can share.</param>
/// <param name="SerialSeconds">The time that one thread must spend alone.</param>
internal readonly record struct Cost(double SharedSeconds, double SerialSeconds = 0)
{
    public static Cost None => default;

    public static Cost operator +(Cost first, Cost second) =>
        new(first.SharedSeconds + second.SharedSeconds, first.SerialSeconds + second.SerialSeconds);

    public static Cost operator *(Cost cost, double times) =>
        new(cost.SharedSeconds * times, cost.SerialSeconds * times);

    /// <summary>The cost of formatting so many numbers as JSON or CSV.</summary>
    public static Cost OfWriting(double values) => new(0, 0.4e-6 * values);

    public double SecondsOn(int threads) =>
        SharedSeconds / Math.Min(threads, Environment.ProcessorCount) + SerialSeconds;
}
