using CopulaService.Api.Platform.Access;
using CopulaService.Api.Platform.Swagger;
using CopulaService.Domain.Registry;
using Microsoft.AspNetCore.Http.HttpResults;

namespace CopulaService.Api.Features.Reviews;

/// <summary>A verdict on a version.</summary>
/// <param name="Decision">
/// approve or reject. It replaces your earlier verdict, which stays in the history.
/// </param>
/// <param name="Comment">Your reasons.</param>
internal sealed record ReviewRequest(Decision Decision, string? Comment = null);

internal static class ReviewRoutes
{
    public static void MapReviews(this IEndpointRouteBuilder routes) =>
        routes
            .MapPost("/v1/models/{name}/versions/{ref}/reviews", ReviewAsync)
            .WithName("ReviewVersion")
            .WithTags("Registry")
            .WithSummary("Approve or reject a version")
            .WithDescription(
                "Give the version's number, so that you approve the one that you read. "
                    + "An author cannot approve their own."
            )
            .WithParameter("ref", "A version number, 'latest' or an alias.", "1")
            .WithExample(
                """{"decision": "approve", "comment": "Agreed by the pricing committee"}"""
            );

    private static async Task<Created<Review>> ReviewAsync(
        string name,
        string @ref,
        ReviewRequest request,
        Caller caller,
        IModelRegistry registry,
        CancellationToken cancellation
    ) =>
        TypedResults.Created(
            $"/v1/models/{Uri.EscapeDataString(name)}/versions/{Uri.EscapeDataString(@ref)}",
            await registry.AddReviewAsync(
                name,
                ModelReference.Parse(@ref),
                request.Decision,
                request.Comment,
                caller.Requesting(request),
                cancellation
            )
        );
}
