using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;

namespace CopulaService.Domain.Pricing;

/// <summary>A peril's net loss at eight points, or several perils' added up.</summary>
/// <param name="Net">Capped at the higher threshold, beyond which no gap changes.</param>
/// <param name="Stake">Leads share a point in proportion to this: the one that is larger and rarer explores it better.</param>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct Claim(Lanes Net, Lanes UpToLower, Lanes Stake);

/// <summary>
/// One peril of a quote, at depths a with 1 − U = a⁴. A severity that starts above zero would make the quote jump as a point
/// crosses the claim probability, so near that edge a point claims only in part, with the loss mirrored in the edge.
/// </summary>
internal sealed class PerilClaims
{
    private const double EdgeWidth = 0.0025;
    private const int Nodes = 512;

    private readonly Marginal _marginal;
    private readonly Cover _cover;
    private readonly double _lower;
    private readonly double _cap;
    private readonly double _edge;

    // A quote needs some 7,000 losses of each peril. Interpolating a continuous severity errs far less than sampling does.
    private readonly double[]? _table;

    public PerilClaims(Marginal marginal, Cover cover, double lower, double upper)
    {
        (_marginal, _cover, _lower, _cap) = (marginal, cover, lower, Math.Min(Math.Max(lower, upper), 1e200));
        _edge = marginal.Cdf(cover.Deductible) is var silent && silent == Probability.One ? 0 : TailStrata.Depth(silent.Complement);
        Reach = _edge * (1 + EdgeWidth * Math.Min(10 * (1 - _edge), 1));
        Certain = 2 * _edge - Reach;
        if (_cap > 0 && _edge > 0 && !marginal.Severity.HasSteps)
        {
            _table = GC.AllocateUninitializedArray<double>(Nodes + 1);
            for (var node = 0; node < Nodes; node += Width)
            {
                ExactNet((LaneIndices + (node + 0.5)) * (_edge / Nodes)).CopyTo(_table, node);
            }

            _table[Nodes] = _table[Nodes - 1];
        }
    }

    /// <summary>The depth beyond which the peril pays nothing.</summary>
    public double Reach { get; }

    /// <summary>The depth within which it claims in full.</summary>
    public double Certain { get; }

    /// <summary>E[min(net loss, cap)], exactly.</summary>
    public double CappedMean(double cap) => _cover.LayerMean(_marginal, 0, cap);

    /// <summary>The part to which each point claims.</summary>
    public Lanes Presence(Lanes depth) =>
        Reach == Certain ? (depth < Reach) & Lanes.One : Clamp((Reach - depth) * (1 / (Reach - Certain)), 0, 1);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public Claim At(Lanes depth)
    {
        var mirrored = Min(depth, 2 * _edge - depth);
        var net = (_table is null ? ExactNet(mirrored) : Interpolate(_table, mirrored * (Nodes / _edge) - 0.5)) & (depth < Reach);
        return new(net, Min(net, _lower), net / (depth * depth));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Interpolate(double[] table, Lanes position)
    {
        position = Clamp(position, 0, Nodes - 1);
        var node = Vector512.Floor(position);
        var index = (node + 4503599627370496.0).AsInt32();
        var left = Vector512.Create(At(index.GetLower(), 0), At(index.GetUpper(), 0));
        var right = Vector512.Create(At(index.GetLower(), 1), At(index.GetUpper(), 1));
        return Fma(position - node, right - left, left);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector256<double> At(Vector256<int> nodes, int offset) =>
            Vector256.Create(table[nodes[0] + offset], table[nodes[2] + offset], table[nodes[4] + offset], table[nodes[6] + offset]);
    }

    private Lanes ExactNet(Lanes depth) => Min(_cover.Pay(_marginal.Loss(TailStrata.Uniform(depth))), _cap);
}
