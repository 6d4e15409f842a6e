using System.Numerics;

namespace CopulaService.Domain.Vines;

/// <summary>
/// The importance weights of the points drawn for one row. Points are added until the mean weight,
/// which estimates the row's likelihood, is precise enough.
/// </summary>
internal sealed class PointWeights
{
    private Lanes[] _logs = [];
    private Lanes[] _scaled = [];

    /// <summary>How many vectors of points were drawn: a power of two.</summary>
    public int Vectors { get; private set; }

    /// <summary>The log of the mean weight, which is −∞ if every weight is 0.</summary>
    public double LogMean { get; private set; }

    /// <summary>Each point's share of the total weight.</summary>
    public Span<Lanes> Shares => _scaled.AsSpan(0, Vectors);

    /// <summary>
    /// Draws at least <paramref name="fewestPoints"/>. It then doubles their number until the
    /// mean's relative variance is within the tolerance, or there are
    /// <paramref name="mostPoints"/>.
    /// </summary>
    /// <param name="draw">Gives the log weights of one vector of points, by its number.</param>
    public void Draw(Func<int, Lanes> draw, double fewestPoints, int mostPoints, double tolerance)
    {
        Vectors = 0;
        var wanted = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(fewestPoints / Width, 1));
        for (var variance = double.PositiveInfinity; variance > tolerance; wanted *= 2)
        {
            if (_logs.Length < wanted)
            {
                Array.Resize(ref _logs, wanted);
                _scaled = new Lanes[wanted];
            }

            for (; Vectors < wanted; Vectors++)
            {
                // A weight that is NaN or infinite counts as 0.
                var logs = draw(Vectors);
                _logs[Vectors] = Where(
                    logs < double.MaxValue,
                    logs,
                    Splat(double.NegativeInfinity)
                );
            }

            variance = Normalise();
            if (Vectors * Width >= mostPoints)
            {
                break;
            }
        }
    }

    // Computes the shares and the mean. Returns the mean's relative variance, which for n
    // independent points is Σ share² − 1/n.
    private double Normalise()
    {
        var highest = _logs[0];
        for (var i = 1; i < Vectors; i++)
        {
            highest = Max(highest, _logs[i]);
        }

        var top = LogMean = highest.Largest();
        if (double.IsNegativeInfinity(top))
        {
            return double.PositiveInfinity;
        }

        var sum = Lanes.Zero;
        for (var i = 0; i < Vectors; i++)
        {
            sum += _scaled[i] = Exp(Max(_logs[i] - top, -700));
        }

        var total = sum.Total();
        foreach (ref var share in Shares)
        {
            share *= 1 / total;
        }

        LogMean = top + Log(Splat(total / (Vectors * Width))).First();
        return Dot(Shares, Shares) - 1.0 / (Vectors * Width);
    }
}
