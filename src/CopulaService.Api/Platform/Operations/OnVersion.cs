using CopulaService.Api.Platform.Versions;

namespace CopulaService.Api.Platform.Operations;

/// <summary>A request to a route that has <c>{name}/versions/{ref}</c> in its path.</summary>
internal interface IOnVersion
{
    ModelSpec Model { get; }

    object Body { get; }
}

/// <summary>The version that a route's path names, and the request's body.</summary>
internal sealed record OnVersion<TBody>(ModelSpec Model, TBody Body) : IOnVersion
    where TBody : class
{
    object IOnVersion.Body => Body;
}

/// <summary>The body of a request that has none.</summary>
internal sealed record NoBody;
