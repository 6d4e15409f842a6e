namespace CopulaService.Domain.Statistics;

/// <summary>The weighted means of two variables, of their squares and of their product.</summary>
internal readonly record struct ScoreMoments(
    double First,
    double Second,
    double FirstSquare,
    double SecondSquare,
    double Product
)
{
    public double FirstVariance => FirstSquare - First * First;

    public double SecondVariance => SecondSquare - Second * Second;

    public double Covariance => Product - First * Second;
}

/// <summary>Adds up <see cref="ScoreMoments"/>, eight values at a time.</summary>
internal struct ScoreSums
{
    private Lanes _weight;
    private Lanes _first;
    private Lanes _second;
    private Lanes _firstSquare;
    private Lanes _secondSquare;
    private Lanes _product;

    public readonly ScoreMoments Moments =>
        1 / _weight.Total() is var scale
            ? new(
                scale * _first.Total(),
                scale * _second.Total(),
                scale * _firstSquare.Total(),
                scale * _secondSquare.Total(),
                scale * _product.Total()
            )
            : default;

    public void Add(Lanes x, Lanes y, Lanes weights)
    {
        _weight += weights;
        _first += weights * x;
        _second += weights * y;
        _firstSquare += weights * x * x;
        _secondSquare += weights * y * y;
        _product += weights * x * y;
    }
}
