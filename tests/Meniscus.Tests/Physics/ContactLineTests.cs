using Meniscus.Stepping;

namespace Meniscus.Tests.Physics;

public sealed class ContactLineTests
{
    [Fact]
    public void CoxsFunctionHasItsKnownLimits()
    {
        Problems.AssertNear(3 / 0.01, new Wedge(1, 0).Bending(0.1), 1e-3);
        Problems.AssertNear(4 / Math.PI, new Wedge(1, 0).Bending(Math.PI / 2), 1e-12);
        Problems.AssertNear(new Wedge(2, 7).Bending(0.8), new Wedge(7, 2).Bending(Math.PI - 0.8), 1e-12);
    }

    /// <summary>The radius is that of Cox's and Voinov's law, as the validation integrates it.</summary>
    [Theory]
    [InlineData(0.7)]
    [InlineData(1.4)]
    public void ADropSpreadsAlikeOnAnyMesh(double resolution) =>
        Problems.AssertNear(
            1.79e-3,
            Problems.Named("tanner", "time.end=10", $"mesh.resolution={resolution}").Run()[^1].Inner.Max.X,
            0.015
        );

    [Theory]
    [InlineData(0.0021, false)]
    [InlineData(0.00223, true)]
    public void ADropClingsUpToItsThreshold(double radius, bool slides)
    {
        double speed = -Problems
            .Named("clinging-drop", $"drop.1.radius={radius}", "inner.viscosity=0.3")
            .Run()[^1]
            .Inner.Velocity.Y;
        Assert.InRange(speed, slides ? 1e-4 : -1e-6, slides ? 1e-2 : 1e-6);
    }

    /// <summary>
    /// A half disc on a stripe that it wets spreads to the stripe's edges, and stays there at an angle between the two.
    /// </summary>
    [Fact]
    public void AStripeHoldsALineAtItsEdges()
    {
        BodyMeasurement drop = Problems
            .Named(
                "clinging-drop",
                "physics.gravity=[0,0]",
                "inner.viscosity=0.5",
                "boundary.left={type=free-slip,contact_angle=\"if(abs(y - 0.033) < 0.0025, 30, 120)\"}"
            )
            .Run()[^1]
            .Inner;
        Problems.AssertNear(0.005, drop.Max.Y - drop.Min.Y, 0.02);
        Assert.InRange(drop.Velocity.Length, 0, 1e-6);
    }

    [Fact]
    public void AMovingWallDragsALineAsAFallingDropIsHeldBack()
    {
        const string wall = "contact_angle=90,slip_length=1e-8";
        string[] heavy = ["inner.viscosity=1", "outer.density=0.01", "drop.1.radius=0.0015", "time.end=0.8"];
        double falling = Problems
            .Named("clinging-drop", [.. heavy, $"boundary.left={{type=no-slip,{wall}}}"])
            .Run()[^1]
            .Inner.Velocity.Y;
        double dragged = Problems
            .Named("clinging-drop", [.. heavy, $"boundary.left={{type=velocity,value=[0,{-falling:R}],{wall}}}"])
            .Run()[^1]
            .Inner.Velocity.Y;
        Assert.InRange(falling, -1, -1e-4);
        Assert.InRange(dragged / falling, -0.05, 0.05);
    }

    [Theory]
    [InlineData("boundary.left.contact_angle={advancing=60,receding=70}", "boundary.left.contact_angle.receding")]
    [InlineData("boundary.left.contact_angle={advancing=60}", "boundary.left.contact_angle.receding")]
    [InlineData("boundary.left.contact_angle=\"10000*y\"", "boundary.left.contact_angle")]
    [InlineData("boundary.left.contact_angle=\"60 + t\"", "boundary.left.contact_angle")]
    [InlineData("boundary.left.type=free-slip", "boundary.left.slip_length")]
    [InlineData("boundary.left.slip_length=0", "boundary.left.slip_length")]
    [InlineData("boundary.left={type=velocity,value=[1,0],slip_length=1e-9}", "boundary.left.slip_length")]
    [InlineData("boundary.left.pressure=1", "boundary.left.pressure")]
    public void ABadWallIsRefusedByItsKey(string setting, string key) =>
        Assert.Equal(key, Assert.Throws<CaseException>(() => Problems.Named("clinging-drop", setting)).Key);
}
