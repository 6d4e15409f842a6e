using CopulaService.Domain.Numerics;
using CopulaService.Domain.Statistics;

namespace CopulaService.Domain.Simulations;

/// <summary>The values of a simulation's variables while its steps run.</summary>
internal sealed class SimulationTable(int simulations, long seed)
{
    private readonly Dictionary<Variable, Lanes[]> _columns = [];
    private readonly Dictionary<Variable, Evidence> _evidence = [];

    public int Simulations => simulations;

    /// <summary>Copies of the user's data in their first order, if a rerun needs them.</summary>
    public Dictionary<Variable, double[]> AsSupplied { get; } = [];

    /// <summary>What the steps found in their values.</summary>
    public List<Warning> Warnings { get; } = [];

    public Lanes[] this[Variable variable] => _columns[variable];

    public Span<double> Values(Variable variable) => _columns[variable].Scalars()[..simulations];

    public Lanes[] Add(Variable variable) =>
        _columns[variable] = new Lanes[VectorsFor(simulations)];

    public Evidence EvidenceOf(Variable variable) =>
        _evidence.GetValueOrDefault(variable) ?? new(simulations, simulations);

    public void RestOn(Variable variable, Evidence evidence) => _evidence[variable] = evidence;

    /// <summary>Gives a formula the weakest evidence of its inputs.</summary>
    public void Inherit(Variable formula, IEnumerable<Variable> inputs) =>
        RestOn(
            formula,
            inputs.DefaultIfEmpty(formula).Select(EvidenceOf).Aggregate(Evidence.Weaker)
        );

    /// <summary>Adds variables, and fills each chunk of their columns.</summary>
    public void Draw(
        List<Variable> variables,
        double workEach,
        Work work,
        Action<RandomStream, Lanes[][], int, int, CancellationToken> draw
    )
    {
        Lanes[][] columns = [.. variables.Select(Add)];
        ForEachChunk(variables[0].Name, workEach, work, (random, first, end) =>
            draw(random, columns, first, end, work.Cancellation)
        );
    }

    /// <summary>
    /// Adds a variable by sampling these values with replacement. The name selects the random
    /// stream, so calls with the same name pick the same rows.
    /// </summary>
    public void AddResampled(Variable variable, ReadOnlySpan<double> values, string name)
    {
        var random = StreamFor(name);
        foreach (ref var value in Add(variable).Scalars()[..simulations])
        {
            value = values[random.NextIndex(values.Length)];
        }
    }

    /// <summary>
    /// The random stream for a name. Keying streams by name means that adding or moving other steps
    /// does not change a variable's draws.
    /// </summary>
    public RandomStream StreamFor(string name) =>
        name.Aggregate(new RandomStream(seed), (stream, character) => stream.Substream(character));

    /// <summary>
    /// Runs the body on each chunk of the simulations. Chunks have fixed bounds, hold whole
    /// vectors, and each has its own random stream.
    /// </summary>
    public void ForEachChunk(
        string name,
        double workEach,
        Work work,
        Action<RandomStream, int, int> body
    )
    {
        var (streams, size) = (StreamFor(name), Width * (int)Math.Clamp(1e5 / workEach, 1, 2048));
        work.ForChunks(simulations, size, (chunk, first, end) =>
            body(streams.Substream(-1 - chunk), first, end)
        );
    }

    /// <summary>
    /// Reorders each variable's whole group so that the variables have the ranks of the draws. The
    /// first group stays in place, and no value changes. Ties are broken at random.
    /// </summary>
    public void Reorder(
        DrawTable draws,
        IReadOnlyList<(Variable Variable, Variable[] Group)> targets,
        RandomStream ties,
        Work work
    )
    {
        var matchings = work.Part(0, 0.8).Select([.. Enumerable.Range(0, targets.Count)], Matching);
        var places = matchings[0];
        work.Part(0.8, 1)
            .For(targets.Count - 1, index =>
            {
                var sources = matchings[index + 1];
                var before = new double[simulations];
                foreach (var member in targets[index + 1].Group)
                {
                    var values = Values(member);
                    values.CopyTo(before);
                    for (var draw = 0; draw < simulations; draw++)
                    {
                        values[places[draw]] = before[sources[draw]];
                    }
                }
            });

        // For each draw, the simulation whose value has the draw's rank.
        int[] Matching(int column)
        {
            var byValue = RankShares.Order(
                Values(targets[column].Variable),
                ties.Substream(column)
            );
            var byDraw = RadixSort.Order(draws.Column(column));
            var matching = new int[simulations];
            for (var rank = 0; rank < matching.Length; rank++)
            {
                matching[byDraw[rank]] = byValue[rank];
            }

            return matching;
        }
    }
}
