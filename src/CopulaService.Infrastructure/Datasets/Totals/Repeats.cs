namespace CopulaService.Infrastructure.Datasets.Totals;

/// <summary>How often two nearby amounts are equal, among the first of a column.</summary>
internal sealed class Repeats
{
    private const int Sampled = 4096;

    private readonly double[] _recent = new double[16];
    private int _seen;
    private int _pairs;
    private int _equal;

    public double Rate => _equal == 0 ? 0 : (double)_equal / _pairs;

    public void Add(double amount)
    {
        if (_seen < Sampled)
        {
            _pairs += Math.Min(_seen, _recent.Length);
            _equal += _recent.AsSpan().Count(amount);
            _recent[_seen++ % _recent.Length] = amount;
        }
    }
}
