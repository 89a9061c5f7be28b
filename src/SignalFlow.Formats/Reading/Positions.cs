namespace SignalFlow.Formats;

/// <summary>
/// Electrode positions from the conventions of other programs. Files mark a missing one with zeros or NaN.
/// </summary>
internal static class Positions
{
    public static Position? Cartesian(double right, double front, double up) =>
        double.IsFinite(right + front + up) && (right != 0 || front != 0 || up != 0)
            ? new Position(right, front, up)
            : null;

    /// <summary>
    /// EEGLAB's polar form: degrees clockwise from the nose, and a radius that is 0.5 at the level of the ears.
    /// </summary>
    public static Position? Polar(double degrees, double radius) => Spherical(1, 180 * radius, 90 - degrees);

    /// <summary>Degrees down from the vertex, and degrees anticlockwise from the right ear.</summary>
    public static Position? Spherical(double radius, double inclination, double azimuth)
    {
        var (down, around) = (double.SinCosPi(inclination / 180), double.SinCosPi(azimuth / 180));
        return Cartesian(radius * down.SinPi * around.CosPi, radius * down.SinPi * around.SinPi, radius * down.CosPi);
    }
}
