namespace CopulaService.Api.Platform.Http;

internal static class RouteCache
{
    /// <summary>
    /// Call this after the last route is mapped. Authorization and routing each ask for the routes,
    /// and ASP.NET Core would compile every handler again for each of them.
    /// </summary>
    public static void CompileRoutesOnce(this IEndpointRouteBuilder app)
    {
        // A composite keeps the routes that it has built.
        var all = new CompositeEndpointDataSource([.. app.DataSources]);
        app.DataSources.Clear();
        app.DataSources.Add(all);
    }
}
