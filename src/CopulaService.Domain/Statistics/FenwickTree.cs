namespace CopulaService.Domain.Statistics;

/// <summary>
/// Counts how many of the codes added so far are at most a given code. Adding and counting each
/// take log n steps.
/// </summary>
internal readonly struct FenwickTree(int codes)
{
    private readonly int[] _counts = new int[codes + 1];

    public void Add(int code)
    {
        for (var i = code + 1; i < _counts.Length; i += i & -i)
        {
            _counts[i]++;
        }
    }

    public int CountAtMost(int code)
    {
        var count = 0;
        for (var i = code + 1; i > 0; i &= i - 1)
        {
            count += _counts[i];
        }

        return count;
    }
}
