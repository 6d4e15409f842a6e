using System.Diagnostics.Metrics;
using System.Text.Json;
using CopulaService.Api.Platform.Http;
using CopulaService.Api.Platform.Monitoring;
using CopulaService.Domain.Registry;

namespace CopulaService.Api.Platform.Operations;

/// <summary>
/// An operation whose types are known only at run time, as when a stored job names it.
/// </summary>
internal interface IOperation
{
    string Name { get; }

    /// <summary>
    /// This operation without its type parameters. It takes a request from
    /// <see cref="ReadRequest"/>, and returns the response to write in the format that is wanted.
    /// </summary>
    Operation<object, Answer> Untyped(WantedFormats wanted);

    object ReadRequest(ReadOnlySpan<byte> json, JsonSerializerOptions options);
}

/// <summary>
/// A piece of heavy work. It says how to check a request, what that will cost and how to run it.
/// <see cref="OperationRunner"/> does the rest, in the same way for a route and for a job.
/// </summary>
/// <remarks>Every subclass is found and registered at start-up.</remarks>
internal abstract class Operation<TRequest, TResult> : IOperation
    where TRequest : class
    where TResult : class
{
    /// <summary>
    /// The name in stored jobs and in metrics, which must therefore never change.
    /// </summary>
    public abstract string Name { get; }

    public Operation<object, Answer> Untyped(WantedFormats wanted) =>
        new UntypedOperation(this, wanted);

    /// <summary>
    /// Validates as much of the request as it can without reading a dataset's rows, and returns a
    /// plan for the work.
    /// </summary>
    public abstract Task<Plan<TResult>> CheckAsync(TRequest request, CheckContext check);

    /// <summary>
    /// Turns the result into a response. It is JSON unless an operation overrides this.
    /// </summary>
    public virtual Answer Present(TResult result, WantedFormats wanted) => Answer.Json(result);

    /// <summary>
    /// Whether the request stores something, which a repeat of it must not store again.
    /// </summary>
    public virtual bool Stores(TRequest request) => false;

    /// <summary>
    /// The result that an earlier request stored under the same idempotency key, or null.
    /// </summary>
    public virtual Task<TResult?> FindStoredAsync(
        Requester requester,
        CancellationToken cancellation
    ) => Task.FromResult<TResult?>(null);

    /// <summary>
    /// The part of a request that must be the same, as must its URL, whenever an idempotency key is
    /// used again.
    /// </summary>
    public virtual object ContentOf(TRequest request) =>
        request is IOnVersion onVersion ? onVersion.Body : request;

    /// <summary>
    /// A further histogram for its duration, beside the one that times every operation.
    /// </summary>
    public virtual Histogram<double>? HistogramIn(Telemetry telemetry) => null;

    public object ReadRequest(ReadOnlySpan<byte> json, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize<TRequest>(json, options)!;

    private sealed class UntypedOperation(Operation<TRequest, TResult> typed, WantedFormats wanted)
        : Operation<object, Answer>
    {
        public override string Name => typed.Name;

        public override async Task<Plan<Answer>> CheckAsync(object request, CheckContext check) =>
            (await typed.CheckAsync((TRequest)request, check)).Select(result =>
                typed.Present(result, wanted)
            );

        public override bool Stores(object request) => typed.Stores((TRequest)request);

        public override async Task<Answer?> FindStoredAsync(
            Requester requester,
            CancellationToken cancellation
        ) =>
            await typed.FindStoredAsync(requester, cancellation) is { } result
                ? typed.Present(result, wanted)
                : null;

        public override object ContentOf(object request) => typed.ContentOf((TRequest)request);

        public override Histogram<double>? HistogramIn(Telemetry telemetry) =>
            typed.HistogramIn(telemetry);
    }
}
