using Meniscus.Measuring;

namespace Meniscus.Tests.Physics;

public sealed class PeriodicTests
{
    private const string Space = "domain={min=[0,0,0],max=[1,1,1],periodic=[x,y,z]}";

    [Theory]
    [InlineData("method={}")]
    [InlineData("inner={density=1000,viscosity=1}")]
    [InlineData("method.preset=conservative")]
    public void AStreamCarriesADropThroughTheCornerUnchanged(string setting)
    {
        List<Measurement> series = Problems
            .Named("periodic-drop", setting, "drop.1.center=[0.8,0.8]", "time.end=0.5")
            .Run();
        Assert.InRange((series[^1].Inner.Center - new Vec(1.3, 1.3)).Length, 0, 2e-3);
        Assert.InRange(series.VolumeDrift(), 0, 1e-11);
        Assert.InRange(series[^1].Inner.Sphericity, 0.998, 1);
    }

    [Fact]
    public void ADropOnACornerOfSpaceIsWhole()
    {
        List<Measurement> series = Problems
            .Named(
                "periodic-drop",
                Space,
                "initial.velocity=[1,1,1]",
                "drop.1={center=[1,0,0.95],radius=0.3}",
                "mesh.resolution=0.6",
                "time.end=0.1"
            )
            .Run(simulation =>
            {
                Assert.Equal(1, simulation.Sample(new Vec(0.05, 0.95, 0.02)).Drop);
                Frame frame = simulation.CaptureFrame();
                Assert.All(frame.Surface.Points.Concat(frame.Nodes), point =>
                    Assert.InRange(
                        Math.Max(Math.Abs(point.X - 0.5), Math.Max(Math.Abs(point.Y - 0.5), Math.Abs(point.Z - 0.5))),
                        0,
                        0.5
                    )
                );
                Problems.AssertNear(
                    simulation.Current.Inner.Area,
                    Meniscus.Surface.Measures.Area(frame.Surface with { Periods = Geometry.Periods.None }),
                    1e-9
                );
            });
        Problems.AssertNear(4 * Math.PI / 3 * 0.027, series[^1].Inner.Volume, 1e-9);
        Assert.InRange((series[^1].Inner.Center - new Vec(1.1, 0.1, 1.05)).Length, 0, 1e-3);
    }

    /// <summary>With no mean flow, all that the bubble displaces goes back: the box's momentum is −Δρ V U.</summary>
    [Theory]
    [InlineData("inner.density=100")]
    [InlineData("inner.density=1")]
    public void ABubbleRisesAlikeWhereverItIsAndTheMeanFlowStaysZero(string inner)
    {
        double Speed(string place) =>
            Problems
                .Named("periodic-bubble", inner, "time.end=0.6", "drop.1.center=" + place)
                .Run(simulation =>
                {
                    double mean = Enumerable
                        .Range(0, 200)
                        .Average(k => simulation.Sample(new Vec((k + 0.5) / 200, 0.3)).Velocity.Y);
                    Assert.InRange(mean, -5e-4, 5e-4);
                })[^1]
                .Inner.Velocity.Y;

        Problems.AssertNear(Speed("[0.5,0.5]"), Speed("[0.03,0.91]"), 3e-3);
    }

    /// <summary>
    /// Kolmogorov's flow, u = sin(2π y) / 4π²μ. A uniform force is taken up by the mean pressure gradient.
    /// </summary>
    [Fact]
    public void StokesFlowWithNoWallIsDetermined() =>
        (
            Problems.Named(
                "periodic-drop",
                "drop=[]",
                "initial={}",
                "outer={density=0,viscosity=1}",
                "physics.force=[\"3 + sin(2*pi*y)\",0]",
                "time.end=1"
            ) with
            {
                Inner = null,
            }
        ).Run(simulation =>
            Problems.AssertNear(1 / (4 * Math.PI * Math.PI), simulation.Sample(new Vec(0.3, 0.25)).Velocity.X, 2e-3)
        );

    [Fact]
    public void TwoLayersShearExactly()
    {
        Measurement end = Problems.Named("periodic-layers").Run()[^1];
        Problems.AssertNear(0.185 / 5 / (0.37 / 5 + 0.63), end.Inner.Velocity.X, 1e-5);
        Assert.Equal(new Vec(0, 2), new Vec(end.Inner.Min.X, end.Inner.Max.X));
    }

    [Fact]
    public void ARippleGrowsAtItsRateAndStaysASineAcrossTheFace()
    {
        List<Measurement> series = Problems
            .Named("periodic-overturn", "time.end=2")
            .Run(simulation =>
            {
                Frame frame = simulation.CaptureFrame();
                double height = (simulation.Current.Inner.Max.Y - simulation.Current.Inner.Min.Y) / 2;
                Assert.All(frame.Surface.Points, point =>
                    Assert.Equal(Math.Cos(Math.Tau * (point.X - 0.3)), point.Y / height, 0.02)
                );
            });
        double Height(Measurement row) => row.Inner.Max.Y - row.Inner.Min.Y;
        Problems.AssertNear(0.3193, Math.Log(Height(series[^1]) / Height(series[0])) / 2, 0.02);
    }

    /// <summary>The second sheet of this layer lies exactly on the periodic face.</summary>
    [Theory]
    [InlineData("-sin(2*pi*y)", 0.25)]
    [InlineData("-cos(2*pi*y)", 0)]
    public void ALayerMayLieOnAFaceOrAcrossIt(string level, double middle)
    {
        List<Measurement> series = Problems
            .Named("periodic-drop", $"drop=[{{within=\"{level}\"}}]", "initial.velocity=[0,1]", "time.end=0.7")
            .Run();
        Assert.All(series, row => Problems.AssertNear(0.5, row.Inner.Volume, 1e-7));
        Assert.Equal(0, Math.IEEERemainder(series[0].Inner.Center.Y - middle, 1), 1e-6);
        Assert.Equal(0.7, series[^1].Inner.Center.Y - series[0].Inner.Center.Y, 1e-3);
    }

    [Fact]
    public void DropsMergeAcrossAFaceAsTheyDoInside()
    {
        Measurement Merged(string start, string end, string second)
        {
            List<Measurement> series = Problems
                .Named(
                    "head-on",
                    $"domain={{min=[0,{start}],max=[3,{end}],axisymmetric=true,periodic=[y]}}",
                    "boundary={}",
                    "drop.2.radius=0.95",
                    $"drop.2.center=[0,{second}]",
                    "time.end=0.5"
                )
                .Run();
            Assert.Single(series[^1].Drops);
            Problems.AssertNear(series[0].Inner.Volume, series[^1].Inner.Volume, 1e-10);
            return series[^1];
        }

        Measurement inside = Merged("-3.5", "3.5", "1.1");
        Measurement across = Merged("-7", "0", "-5.9");
        Problems.AssertNear(inside.KineticEnergy, across.KineticEnergy, 0.03);
        Assert.Equal(inside.Inner.Center.Y, across.Inner.Center.Y, 0.01);
    }

    [Fact]
    public void ADropThatMeetsItsImageBecomesALayer()
    {
        List<Measurement> series = Problems
            .Named(
                "periodic-drop",
                "initial={}",
                "inner.density=10",
                "drop.1={center=[0.3,0.5],radius=0.47}",
                "domain.periodic=[x]",
                "physics.gravity=[0,\"4 - 8*y\"]",
                "contact.film=0.02",
                "time.end=0.6"
            )
            .Run();
        Assert.Contains(series.SelectMany(row => row.Events), happening =>
            happening is { Kind: DropEventKind.Merge, Other: null }
        );
        Assert.Equal(1, series[^1].Inner.Max.X - series[^1].Inner.Min.X);
        Problems.AssertNear(series[0].Inner.Volume, series[^1].Inner.Volume, 1e-10);
    }

    [Fact]
    public void ACapsuleAsLongAsThePeriodIsAThread() =>
        Problems.AssertNear(
            Math.PI * 0.04,
            Problems
                .Named(
                    "periodic-drop",
                    Space,
                    "initial={}",
                    "drop.1={from=[0,0.9,0.5],to=[1,0.9,0.5],radius=0.2}",
                    "mesh.resolution=0.6",
                    "time.end=1e-3"
                )
                .Run()[^1]
                .Inner.Volume,
            1e-4
        );

    [Theory]
    [InlineData("boundary.left=free-slip", "boundary.left", "periodic side")]
    [InlineData("domain.periodic=[z]", "domain.periodic", "does not have")]
    [InlineData("domain.periodic=[w]", "domain.periodic.1", "cannot be")]
    [InlineData("domain.axisymmetric=true", "domain.periodic", "radius")]
    [InlineData("drop=[{below=0.5}]", "drop.1.below", "periodic")]
    [InlineData("drop.1.radius=0.5", "drop.1", "would meet itself")]
    [InlineData("drop=[{within=\"hypot(x, y - 0.5) - 0.2\"}]", "drop.1.within", "repeats")]
    [InlineData("drop=[{center=[0.1,0.5],radius=0.2},{center=[0.8,0.5],radius=0.2}]", "drop.2", "overlaps")]
    public void WhatDoesNotRepeatIsRefused(string setting, string key, string cause)
    {
        CaseException refusal = Assert.Throws<CaseException>(() => Problems.Named("periodic-drop", setting));
        Assert.Equal(key, refusal.Key);
        Assert.Contains(cause, refusal.Message);
    }
}
