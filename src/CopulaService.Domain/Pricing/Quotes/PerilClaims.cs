using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using CopulaService.Domain.Distributions;
using CopulaService.Domain.Numerics;
using CopulaService.Domain.Pricing.Sampling;

namespace CopulaService.Domain.Pricing.Quotes;

/// <summary>
/// One peril's net loss in a quote, as a function of its depth a, where 1 − U = a⁴. The peril pays
/// at depths below an edge, which its claim probability and deductible determine.
///
/// If the severity starts above zero, the loss jumps at the edge, and the quote would jump whenever
/// a change of inputs moved the edge past a point. So in a narrow band around the edge a point
/// counts as a fraction of a claim. Beyond the edge, it takes the loss of its mirror image inside.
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

    // Net losses at evenly spaced depths. A quote needs some 7,000 losses of each peril, so a
    // continuous severity is interpolated. That adds far less error than the sampling does.
    private readonly double[]? _table;

    public PerilClaims(Marginal marginal, Cover cover, double lower, double upper)
    {
        (_marginal, _cover, _lower, _cap) = (
            marginal,
            cover,
            lower,
            Math.Min(Math.Max(lower, upper), 1e200)
        );
        _edge =
            marginal.Cdf(cover.Deductible) is var noPayment && noPayment == Probability.One
                ? 0
                : TailStrata.Depth(noPayment.Complement);
        LastClaimDepth = _edge * (1 + EdgeWidth * Math.Min(10 * (1 - _edge), 1));
        FullClaimDepth = 2 * _edge - LastClaimDepth;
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
    public double LastClaimDepth { get; }

    /// <summary>The depth below which a point counts as a whole claim.</summary>
    public double FullClaimDepth { get; }

    /// <summary>The most that the peril can pay.</summary>
    public double LargestNet => _cover.Pay(_marginal.Loss(Probability.One)).First();

    /// <summary>P(net loss > amount), exactly.</summary>
    public double Survival(double amount) =>
        amount < _cover.Limit ? _marginal.Cdf(_cover.Deductible + amount).Complement : 0;

    /// <summary>E[min(net loss, cap)], exactly.</summary>
    public double LimitedMean(double cap) => _cover.LayerMean(_marginal, 0, cap);

    /// <summary>
    /// The fraction of a claim that each point counts as. It falls from 1 to 0 across the band
    /// around the edge.
    /// </summary>
    public Lanes ClaimFraction(Lanes depth) =>
        LastClaimDepth == FullClaimDepth
            ? (depth < LastClaimDepth) & Lanes.One
            : Clamp((LastClaimDepth - depth) * (1 / (LastClaimDepth - FullClaimDepth)), 0, 1);

    /// <summary>
    /// Computes the claim at each depth. The work is split into short loops so that the processor
    /// can overlap several vectors.
    /// </summary>
    public void At(ReadOnlySpan<Lanes> depths, Span<Claim> claims)
    {
        if (_table is null)
        {
            for (var i = 0; i < depths.Length; i++)
            {
                claims[i].Net = ExactNet(Mirrored(depths[i]));
            }
        }
        else
        {
            Interpolate(_table, depths, claims);
        }

        for (var i = 0; i < depths.Length; i++)
        {
            ref var claim = ref claims[i];
            var net = claim.Net & (depths[i] < LastClaimDepth);
            (claim.Net, claim.UpToLower, claim.Importance) = (
                net,
                Min(net, _lower),
                net / (depths[i] * depths[i])
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Mirrored(Lanes depth) => Min(depth, 2 * _edge - depth);

    private void Interpolate(double[] table, ReadOnlySpan<Lanes> depths, Span<Claim> claims)
    {
        // To avoid a buffer, Net holds the fraction between two nodes and Importance holds the
        // node's index. The caller overwrites Importance.
        var scale = Nodes / _edge;
        for (var i = 0; i < depths.Length; i++)
        {
            var position = Clamp(Mirrored(depths[i]) * scale - 0.5, 0, Nodes - 1);
            var node = Vector512.Floor(position);

            // Adding 2⁵² puts the node's index in the low bits of the double, where it can be read
            // as an integer.
            (claims[i].Net, claims[i].Importance) = (position - node, node + 4503599627370496.0);
        }

        foreach (ref var claim in claims[..depths.Length])
        {
            var nodes = MemoryMarshal.Cast<Lanes, long>(
                new ReadOnlySpan<Lanes>(in claim.Importance)
            );
            var shares = MemoryMarshal.Cast<Lanes, Vector256<double>>(
                new Span<Lanes>(ref claim.Net)
            );
            shares[0] = Between(table, nodes[..4], shares[0]);
            shares[1] = Between(table, nodes[4..], shares[1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Between(
        double[] table,
        ReadOnlySpan<long> nodes,
        Vector256<double> share
    )
    {
        var even = Vector256.Create(Ends(table, nodes[0]), Ends(table, nodes[2]));
        var odd = Vector256.Create(Ends(table, nodes[1]), Ends(table, nodes[3]));
        var left = Avx.IsSupported
            ? Avx.UnpackLow(even, odd)
            : Vector256.Create(even[0], odd[0], even[2], odd[2]);
        var right = Avx.IsSupported
            ? Avx.UnpackHigh(even, odd)
            : Vector256.Create(even[1], odd[1], even[3], odd[3]);
        return Vector256.FusedMultiplyAdd(share, right - left, left);
    }

    // The mask keeps the load inside the table, which has Nodes + 1 entries.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Ends(double[] table, long node) =>
        Vector128.LoadUnsafe(
            ref MemoryMarshal.GetArrayDataReference(table),
            (nuint)(node & (Nodes - 1))
        );

    private Lanes ExactNet(Lanes depth) =>
        Min(_cover.Pay(_marginal.Loss(TailStrata.Uniform(depth))), _cap);
}
