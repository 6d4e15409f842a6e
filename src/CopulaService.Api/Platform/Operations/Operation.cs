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
    /// The same operation, for a request from <see cref="ReadRequest"/>. Its result is the answer.
    /// </summary>
    Operation<object, Answer> Untyped { get; }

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
    /// <summary>Names it in stored jobs and in metrics, so it never changes.</summary>
    public abstract string Name { get; }

    public Operation<object, Answer> Untyped => new UntypedOperation(this);

    /// <summary>
    /// Refuses all that can be refused without reading a row, and plans the rest.
    /// </summary>
    public abstract Task<Plan<TResult>> CheckAsync(TRequest request, CheckContext check);

    /// <summary>The result as a response: JSON, unless an operation offers more.</summary>
    public virtual Answer Present(TResult result, WantedFormats wanted) => Answer.Json(result);

    /// <summary>
    /// Whether the request stores something, which a repeat of it must not store again.
    /// </summary>
    public virtual bool Stores(TRequest request) => false;

    /// <summary>
    /// The result of an earlier request with the requester's key, if one stored anything.
    /// </summary>
    public virtual Task<TResult?> FindStoredAsync(
        Requester requester,
        CancellationToken cancellation
    ) => Task.FromResult<TResult?>(null);

    /// <summary>The part of a request that an idempotency key is tied to, beside its URL.</summary>
    public virtual object ContentOf(TRequest request) =>
        request is IOnVersion onVersion ? onVersion.Body : request;

    /// <summary>A histogram of its own, beside the one that times every operation.</summary>
    public virtual Histogram<double>? HistogramIn(Telemetry telemetry) => null;

    public object ReadRequest(ReadOnlySpan<byte> json, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize<TRequest>(json, options)!;

    private sealed class UntypedOperation(Operation<TRequest, TResult> typed)
        : Operation<object, Answer>
    {
        public override string Name => typed.Name;

        public override async Task<Plan<Answer>> CheckAsync(object request, CheckContext check) =>
            (await typed.CheckAsync((TRequest)request, check)).Select(result =>
                typed.Present(result, check.Wanted)
            );

        public override bool Stores(object request) => typed.Stores((TRequest)request);

        // What stores something answers only in JSON.
        public override async Task<Answer?> FindStoredAsync(
            Requester requester,
            CancellationToken cancellation
        ) =>
            await typed.FindStoredAsync(requester, cancellation) is { } result
                ? typed.Present(result, new())
                : null;

        public override object ContentOf(object request) => typed.ContentOf((TRequest)request);

        public override Histogram<double>? HistogramIn(Telemetry telemetry) =>
            typed.HistogramIn(telemetry);
    }
}
