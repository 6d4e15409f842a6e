using System.Net.Mime;
using System.Security.Cryptography;
using System.Text;
using CopulaService.Api.Platform.Http;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Net.Http.Headers;

namespace CopulaService.Api.Platform.Pages;

/// <summary>A self-contained page, which can be saved, attached and printed.</summary>
internal sealed class HtmlPage : Answer
{
    // The templates use no services.
    private static readonly IServiceProvider NoServices =
        new ServiceCollection().BuildServiceProvider();

    public HtmlPage(string title, string subtitle, IReadOnlyList<Section> sections)
    {
        (Title, Subtitle, Sections) = (title, subtitle, sections);
        Headers =
        [
            (HeaderNames.ContentSecurityPolicy, $"{Policy}; frame-ancestors 'none'"),
            (HeaderNames.XContentTypeOptions, "nosniff"),
        ];
    }

    public static string Styles { get; } = ReadStyles();

    /// <summary>
    /// The Content Security Policy, which allows only the embedded stylesheet and the empty icon.
    /// The page repeats it in a meta tag, so that it also protects a saved copy.
    /// </summary>
    public static string Policy { get; } =
        "default-src 'none'; style-src "
        + $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Styles)))}'; "
        + "img-src data:; base-uri 'none'; form-action 'none'";

    public string Title { get; }

    public string Subtitle { get; }

    public IReadOnlyList<Section> Sections { get; }

    public override string ContentType => $"{MediaTypeNames.Text.Html}; charset=utf-8";

    public override async Task WriteAsync(Stream body, CancellationToken cancellation)
    {
        await using var renderer = new HtmlRenderer(NoServices, NullLoggerFactory.Instance);
        var parameters = ParameterView.FromDictionary(
            new Dictionary<string, object?> { [nameof(PageTemplate.Content)] = this }
        );
        var html = await renderer.Dispatcher.InvokeAsync(async () =>
            (await renderer.RenderComponentAsync<PageTemplate>(parameters)).ToHtmlString()
        );
        await body.WriteAsync(Encoding.UTF8.GetBytes(html), cancellation);
    }

    private static string ReadStyles()
    {
        using var reader = new StreamReader(
            typeof(HtmlPage).Assembly.GetManifestResourceStream("page.css")!
        );

        // A browser turns line endings into line feeds before it checks the hash.
        var styles = reader.ReadToEnd().ReplaceLineEndings("\n");

        // The file wraps a long rule onto an indented line. The page has each rule on one line.
        return styles.Replace("\n  ", " ", StringComparison.Ordinal);
    }
}
