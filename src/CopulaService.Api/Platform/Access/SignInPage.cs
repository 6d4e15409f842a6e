using System.Net;

namespace CopulaService.Api.Platform.Access;

/// <summary>
/// The sign-in form. It posts to its own address, so nothing from the request is written into it.
/// </summary>
internal sealed class SignInPage(int status, string refusal = "") : IResult
{
    private const string BodyStyle =
        "font: 16px/1.5 system-ui, sans-serif; max-width: 26rem; margin: 15vh auto; "
        + "padding: 0 1rem;";

    private const string ControlStyle =
        "font: inherit; box-sizing: border-box; width: 100%; margin: 0.25rem 0; padding: 0.5rem;";

    private const string KeyInput =
        """<input name="key" type="password" autocomplete="current-password" required autofocus>""";

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var response = httpContext.Response;
        (response.StatusCode, response.ContentType) = (status, "text/html; charset=utf-8");
        response.Headers.CacheControl = "no-store";
        response.Headers.ContentSecurityPolicy =
            "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self'; "
            + "frame-ancestors 'none'";
        return response.WriteAsync(
            $$"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
              <meta charset="utf-8">
              <meta name="viewport" content="width=device-width, initial-scale=1">
              <link rel="icon" href="data:,">
              <title>Sign in to CopulaService</title>
              <style>
                body { {{BodyStyle}} }
                input, button { {{ControlStyle}} }
                [role=alert] { color: #b00020; }
              </style>
            </head>
            <body>
              <h1>CopulaService</h1>
              <form method="post">
                <label>API key {{KeyInput}}</label>
                <button>Sign in</button>
              </form>
              <p role="alert">{{WebUtility.HtmlEncode(refusal)}}</p>
            </body>
            </html>
            """
        );
    }
}
