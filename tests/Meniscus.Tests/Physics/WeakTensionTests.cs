namespace Meniscus.Tests.Physics;

/// <summary>Interfaces on which gravity, or a film's pressure, far outweighs the tension.</summary>
public sealed class WeakTensionTests
{
    /// <summary>In creeping flow a sphere keeps its shape with no tension, and so its speed.</summary>
    [Theory]
    [InlineData("continuous")]
    [InlineData("two-sided")]
    public void ACreepingDropNeedsNoTensionToStayRound(string velocity)
    {
        Measurement Last(double tension) =>
            Problems
                .Named(
                    "sloshing",
                    "domain={min=[0,0],max=[0.04,0.08],axisymmetric=true}",
                    "outer={density=1260,viscosity=10}",
                    "inner={density=1000,viscosity=2}",
                    "drop=[{center=[0,0.035],radius=0.005}]",
                    $"physics.surface_tension={tension}",
                    $"method.velocity={velocity}",
                    "time.end=3"
                )
                .Run()[^1];
        Measurement slack = Last(0);
        Assert.InRange(slack.Inner.Sphericity, 0.998, 1);
        Problems.AssertNear(Last(0.03).Inner.Velocity.Y, slack.Inner.Velocity.Y, 0.01);
    }

    /// <summary>ω² = g k tanh(k h), and viscosity takes next to nothing.</summary>
    [Fact]
    public void ATankOfFourMetresSloshesWithoutGainingEnergy()
    {
        double period = 2 * Math.PI / Math.Sqrt(9.81 * Math.PI / 4 * Math.Tanh(Math.PI / 2));
        List<Measurement> series = Problems
            .Named(
                "sloshing",
                "domain.max=[4,3]",
                "boundary={left=free-slip,right=free-slip}",
                "drop=[{below=\"2 + 0.1*cos(pi*x/4)\"}]",
                $"time.end={period}"
            )
            .Run();
        Measurement first = series.Where(row => row.Time < period / 2).MaxBy(row => row.KineticEnergy)!;
        Measurement second = series.Where(row => row.Time > period / 2).MaxBy(row => row.KineticEnergy)!;
        Problems.AssertNear(0.75 * period, second.Time, 0.02);
        Problems.AssertNear((998 - 1.2) * 9.81 * 0.1 * 0.1, first.KineticEnergy, 0.01);
        Assert.InRange(second.KineticEnergy / first.KineticEnergy, 0.97, 1);
    }

    [Fact]
    public void ADropWithNoTensionSpreadsOnItsFilm()
    {
        List<Measurement> series = Problems
            .Named(
                "sloshing",
                "domain={min=[0,0],max=[0.03,0.06],axisymmetric=true}",
                "outer={density=1000,viscosity=0.1}",
                "inner={density=1200,viscosity=0.3}",
                "physics.surface_tension=0",
                "drop=[{center=[0,0.02],radius=0.006}]",
                "contact={walls=bounce}",
                "time.end=0.9"
            )
            .Run();
        Assert.InRange(series[^1].Inner.Max.X, 0.012, 0.03);
        Assert.InRange(series.Min(row => row.Inner.Min.Y), 1e-6, 0.001);
        Assert.InRange(series.VolumeDrift(), 0, 1e-10);
    }
}
