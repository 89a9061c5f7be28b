namespace SignalFlow.Dsp;

/// <summary>A point or direction: X towards the right ear, Y towards the nose, Z up.</summary>
internal readonly record struct ScalpPoint(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    public ScalpPoint Unit => this * (1 / Length);

    public ScalpPoint Mirrored => this with { X = -X };

    /// <summary>
    /// The head seen from above and flattened: the distance from the centre is the angle from the vertex, in degrees.
    /// </summary>
    public (double Right, double Front) Flattened
    {
        get
        {
            var level = double.Hypot(X, Y);
            var scale = level == 0 ? 0 : double.RadiansToDegrees(Math.Atan2(level, Z)) / level;
            return (X * scale, Y * scale);
        }
    }

    public static ScalpPoint operator +(ScalpPoint a, ScalpPoint b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static ScalpPoint operator -(ScalpPoint a, ScalpPoint b) => a + b * -1;

    public static ScalpPoint operator *(ScalpPoint a, double factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

    /// <summary>On the unit sphere, by degrees down from the vertex and clockwise from the nose.</summary>
    public static ScalpPoint At(double down, double round) =>
        new(
            double.SinPi(down / 180) * double.SinPi(round / 180),
            double.SinPi(down / 180) * double.CosPi(round / 180),
            double.CosPi(down / 180)
        );

    public double Dot(ScalpPoint b) => X * b.X + Y * b.Y + Z * b.Z;

    public ScalpPoint Cross(ScalpPoint b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);
}
