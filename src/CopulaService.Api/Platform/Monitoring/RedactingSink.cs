using System.Data.Common;
using System.Net.Sockets;
using CopulaService.Domain;
using Serilog.Core;
using Serilog.Events;

namespace CopulaService.Api.Platform.Monitoring;

/// <summary>
/// Keeps users' data out of the log. An exception's message may quote a cell or a field, so only
/// its type and stack are written, unless it comes from the database, a disk or the network.
/// </summary>
internal sealed class RedactingSink(ILogEventSink sink) : ILogEventSink
{
    public static string Describe(Exception failure)
    {
        var cause = failure switch
        {
            ProblemException problem => $": {problem.Code}",
            BadHttpRequestException => "",
            DbException
            or IOException
            or SocketException
            or TimeoutException
            or UnauthorizedAccessException => $": {failure.Message}",
            _ => "",
        };
        var inner = failure.InnerException is null
            ? ""
            : $"\n ---> {Describe(failure.InnerException)}";
        return $"{failure.GetType()}{cause}\n{failure.StackTrace}{inner}";
    }

    public void Emit(LogEvent logEvent) =>
        sink.Emit(
            logEvent.Exception is not { } failure
                ? logEvent
                : new(
                    logEvent.Timestamp,
                    logEvent.Level,
                    new RedactedException(Describe(failure)),
                    logEvent.MessageTemplate,
                    logEvent.Properties.Select(property => new LogEventProperty(
                        property.Key,
                        property.Value
                    )),
                    logEvent.TraceId ?? default,
                    logEvent.SpanId ?? default
                )
        );

    private sealed class RedactedException(string description) : Exception(description)
    {
        public override string ToString() => Message;
    }
}
