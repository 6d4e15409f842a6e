using System.Net.Mime;
using System.Security.Cryptography;
using System.Text;
using CopulaService.Api.Http;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;

namespace CopulaService.Api.Reports.Pages;

/// <summary>A page that holds all that it shows, so it can be saved, attached and printed.</summary>
internal sealed record HtmlPage(string Title, string Subtitle, IReadOnlyList<Section> Sections) : IResult
{
    public static string Styles { get; } = ReadStyles();

    /// <summary>Allows the one stylesheet and the empty icon. The page repeats it, so that it holds for a saved copy too.</summary>
    public static string Policy { get; } =
        $"default-src 'none'; style-src 'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Styles)))}'; "
        + "img-src data:; base-uri 'none'; form-action 'none'";

    /// <summary>Whether the Accept header prefers HTML to both JSON and CSV.</summary>
    public static bool IsWanted(HttpRequest request) => request.QualityOf(MediaTypeNames.Text.Html)
        > Math.Max(request.QualityOf(MediaTypeNames.Application.Json), request.QualityOf(MediaTypeNames.Text.Csv));

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var services = httpContext.RequestServices;
        await using var renderer = new HtmlRenderer(services, services.GetRequiredService<ILoggerFactory>());
        var parameters = ParameterView.FromDictionary(new Dictionary<string, object?> { [nameof(PageTemplate.Content)] = this });
        var html = await renderer.Dispatcher.InvokeAsync(
            async () => (await renderer.RenderComponentAsync<PageTemplate>(parameters)).ToHtmlString());
        var headers = httpContext.Response.Headers;
        headers.ContentType = $"{MediaTypeNames.Text.Html}; charset=utf-8";
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions) = ($"{Policy}; frame-ancestors 'none'", "nosniff");
        await httpContext.Response.Body.WriteAsync(Encoding.UTF8.GetBytes(html), httpContext.RequestAborted);
    }

    private static string ReadStyles()
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("page.css")!);

        // A browser turns line endings into line feeds before it checks the hash.
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
