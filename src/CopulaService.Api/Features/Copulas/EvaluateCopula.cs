using CopulaService.Api.Platform.Operations;
using CopulaService.Domain.Copulas.Joint;

namespace CopulaService.Api.Features.Copulas;

/// <summary>Evaluates a copula at points, and measures its dependence.</summary>
internal sealed class EvaluateCopula : Operation<EvaluateRequest, EvaluateResponse>
{
    public override string Name => "evaluate-copula";

    public override async Task<Plan<EvaluateResponse>> CheckAsync(
        EvaluateRequest request,
        CheckContext check
    )
    {
        var copula = await check.CopulaAsync(request.Copula, "copula");
        var measures = copula.Joint is { } joint ? PairwiseMeasures.RoughSeconds(joint) : 0;
        return Plan.Computing(new(request.Points.Count * copula.PointSeconds + measures), work =>
            copula.Pair is { } pair
                ? EvaluateResponse.Of(pair, request.Points)
                : EvaluateResponse.Of(copula.Joint!, request.Points, work)
        );
    }
}
