namespace Meniscus.Tests.Physics;

/// <summary>Fluids that differ widely, with no numerical setting.</summary>
public sealed class WaterAndAirTests
{
    [Fact]
    public void ACoastingDropSlowsByASpheresDragAndStaysRound()
    {
        List<Measurement> series = Problems.Named("coasting-drop").Run(end => Assert.Empty(end.Warnings));
        BodyMeasurement drop = series[^1].Inner;
        Assert.Equal(2, series[0].Inner.Velocity.Y, 1e-3);
        Assert.Equal(1.992, drop.Velocity.Y, 0.004);
        Assert.InRange((drop.Max.Y - drop.Min.Y) / (2 * drop.Max.X), 0.97, 1.01);
        Assert.True(series[^1].KineticEnergy < series[0].KineticEnergy);
    }

    [Fact]
    public void OneVelocityForBothDrawsAWarning() =>
        Problems
            .Named("coasting-drop", "method.velocity=continuous", "time.end=0.002")
            .Run(end => Assert.Contains(end.Warnings, warning => warning.Contains("gained energy")));

    [Fact]
    public void AFallingDropLagsBehindFreeFall() =>
        Assert.Equal(-0.963, Problems.Named("falling-drop").Run()[^1].Inner.Velocity.Y, 0.005);

    [Fact]
    public void AViscousBodysOwnSurfaceCannotMoveIt()
    {
        List<Measurement> series = Problems.Named("viscous-peanut", "time.end=1").Run();
        Assert.InRange((series[^1].Inner.Center - series[0].Inner.Center).Length, 0, 3e-4);
        Assert.True(series[^1].Inner.Sphericity > series[0].Inner.Sphericity + 0.05);
    }

    [Theory]
    [InlineData("time.end=60")]
    [InlineData("time={end=5,step=0.05}")]
    [InlineData("time.step=5")]
    public void StillWaterStaysStill(string time)
    {
        List<Measurement> series = Problems.Named("still-water", time).Run();
        Assert.InRange(series.Count, 2, 101);
        Assert.InRange(series.Max(row => row.MaxSpeed), 0, 1e-9);
    }

    /// <summary>A half-full tank has its surface exactly on the faces of cells, or through their corners.</summary>
    [Theory]
    [InlineData("{min=[0,0],max=[0.06,0.06]}", "[0,-9.81]", "0.03")]
    [InlineData("{min=[0,0],max=[0.3,0.2]}", "[0,-9.81]", "0.1")]
    [InlineData("{min=[0,0],max=[0.1,0.1]}", "[3,-6]", "0.025 + x / 2")]
    [InlineData("{min=[0,0],max=[0.07,0.07],axisymmetric=true}", "[0,-9.81]", "0.035")]
    [InlineData("{min=[0,0,0],max=[0.06,0.06,0.06]}", "[0,0,-9.81]", "0.03")]
    public void ASurfaceThatLiesOnTheMeshStaysStill(string domain, string gravity, string level)
    {
        List<Measurement> series = Problems
            .Named(
                "still-water",
                "boundary={}",
                "domain=" + domain,
                "physics.gravity=" + gravity,
                "drop.1.below=" + level,
                "time={end=0.1,step=0.05}",
                "mesh.resolution=0.7"
            )
            .Run();
        Assert.InRange(series.Max(row => row.MaxSpeed), 0, 1e-8);
    }

    /// <summary>At first a cylinder accelerates by (ρ′ − ρ) g / (ρ′ + ρ), whatever the viscosities.</summary>
    [Theory]
    [InlineData(1e-5, 1e-5, 0.02)]
    [InlineData(1e5, 1e-5, 0.02)]
    [InlineData(1e5, 1e5, 0.02)]
    // A light solid drags along a layer that is a sixth of a cell thick, where the true one is a hundredth.
    [InlineData(1e-5, 1e5, 0.07)]
    public void ADropStartsWithItsAddedMassAtASlantToTheMesh(double densityRatio, double viscosityRatio, double share)
    {
        var gravity = new Vec(0.6, -0.8);
        var problem = new SimulationCase
        {
            Domain = Domain.Box(new Vec(-20, -20), new Vec(20, 20)),
            Outer = new(1, 1e-5),
            Inner = new(densityRatio, 1e-5 * viscosityRatio),
            SurfaceTension = Math.Max(1, densityRatio),
            Gravity = new(gravity.X, gravity.Y),
            Drops = [Drop.Sphere(new Vec(0.13, 0.07), 1)],
            Time = new(0.5),
        };
        Vec expected = 0.5 * (densityRatio - 1) / (densityRatio + 1) * gravity;
        Assert.InRange((problem.Run()[^1].Inner.Velocity - expected).Length / expected.Length, 0, share);
    }

    [Fact]
    public void ADropThatMovesWithItsStreamIsAtRest()
    {
        List<Measurement> series = Problems
            .Named(
                "coasting-drop",
                "boundary={right=free-slip,top=open,bottom={type=velocity,value=[0,2]}}",
                "initial.velocity=[0,2]"
            )
            .Run();
        Assert.InRange(series.Max(row => row.MaxSpeed) - 2, 0, 2e-3);
        Assert.Equal(0.017, series[^1].Inner.Center.Y, 1e-6);
        Assert.Equal(series[0].Inner.Sphericity, series[^1].Inner.Sphericity, 1e-5);
    }

    [Fact]
    public void ABoundaryLayerFarThinnerThanACellDrawsAWarning() =>
        Problems
            .Named("air-bubble", "drop.1={center=[0,0.004],radius=0.002}", "mesh.resolution=0.7", "time.end=0.03")
            .Run(end => Assert.Contains(end.Warnings, warning => warning.Contains("boundary layer")));

    [Fact]
    public void AFastBubbleInAFixedBoxInSpaceIsToldToFollow() =>
        Problems
            .Named(
                "air-bubble",
                "domain={min=[-0.002,-0.002,0],max=[0.002,0.002,0.004]}",
                "boundary={}",
                "physics.gravity=[0,0,-9.81]",
                "drop.1={center=[0,0,0.0015],radius=0.0005,velocity=[0,0,0.15]}",
                "mesh={fine=0.00025,coarse=0.002}",
                "time.end=0.003"
            )
            .Run(end => Assert.Contains(end.Warnings, warning => warning.Contains("domain.follow")));

    [Fact]
    public void AFilmFarThinnerThanACellDrawsAWarning() =>
        Problems
            .Named("parked-bubble", "drop.1.center.y=0.0569", "mesh.fine=0.001", "time.end=0.005")
            .Run(end => Assert.Contains(end.Warnings, warning => warning.Contains("a film at")));
}
