using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using CopulaService.Api.Platform.Monitoring;

namespace CopulaService.Api.Tests.Fixtures;

/// <summary>Listens to one service's own metrics.</summary>
internal sealed class Measurements : IDisposable
{
    private readonly MeterListener _listener = new();
    private readonly ConcurrentQueue<(string Name, double Value, string Tags)> _seen = [];

    public Measurements(Service service)
    {
        var meters = service.Resolve<IMeterFactory>();
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter is { Name: Telemetry.Name } meter && meter.Scope == meters)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        _listener.SetMeasurementEventCallback<double>(
            (instrument, value, tags, _) => Note(instrument, value, tags)
        );
        _listener.SetMeasurementEventCallback<long>(
            (instrument, value, tags, _) => Note(instrument, value, tags)
        );
        _listener.Start();
    }

    /// <summary>
    /// Each measurement so far, as its metric's name and the values of its attributes.
    /// </summary>
    public List<string> Seen => [.. _seen.Select(seen => $"{seen.Name} {seen.Tags}")];

    public double Gauge(string name)
    {
        _listener.RecordObservableInstruments();
        return _seen.Last(seen => seen.Name == name).Value;
    }

    public void Dispose() => _listener.Dispose();

    private void Note(
        Instrument instrument,
        double value,
        ReadOnlySpan<KeyValuePair<string, object?>> tags
    ) =>
        _seen.Enqueue(
            (instrument.Name, value, string.Join(' ', tags.ToArray().Select(tag => tag.Value)))
        );
}
