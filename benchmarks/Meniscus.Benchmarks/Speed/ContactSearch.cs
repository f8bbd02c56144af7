using System.Diagnostics;
using Meniscus.Geometry;
using Meniscus.Surface;
using Meniscus.Surface.Surgery;

namespace Meniscus.Benchmarks;

/// <summary>How the search for crossings, films and necks grows with the elements.</summary>
internal static class ContactSearch
{
    private const double Radius = 0.48;
    private const int Elements = 720;

    public static void Measure(Trial trial)
    {
        double few = Microseconds(2);
        double many = Microseconds(8);
        trial.Report("µs an element, for 8 and for 512", $"{few:0.00}; {many:0.00}");
        trial.AtMost("their ratio", many / few, 2);
    }

    private static double Microseconds(int perSide)
    {
        var problem = new SimulationCase
        {
            Domain = Domain.Box(default, perSide * new Vec(1, 1, 1)),
            Outer = new(1, 1),
            Time = new(1),
            Drops =
            [
                .. Enumerable
                    .Range(0, perSide * perSide * perSide)
                    .Select(k => new Vec(k % perSide + 0.5, k / perSide % perSide + 0.5, k / perSide / perSide + 0.5))
                    .Select(centre => Drop.Sphere(centre, Radius)),
            ],
        };
        int count = problem.Drops.Count;
        var walls = new Walls(problem.Domain);
        SurfaceMesh surface = InitialSurface.Build(
            problem,
            walls,
            [.. Enumerable.Repeat(Elements, count)],
            [.. Enumerable.Repeat(Radius / 5, count)]
        );
        double least = double.MaxValue;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 5; )
        {
            TimeSpan start = clock.Elapsed;
            using var gaps = new Gaps(surface, walls);
            _ = gaps.Find(Radius / 9, Bounds.Of(surface.Points));
            _ = Contact.Find(surface, walls, new double[count]);
            least = Math.Min(least, (clock.Elapsed - start).TotalMicroseconds);
        }

        return least / surface.ElementCount;
    }
}
