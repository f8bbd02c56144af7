namespace Meniscus.Tests.Physics;

public sealed class PressureBoundaryTests
{
    [Theory]
    [InlineData("accurate")]
    [InlineData("conservative")]
    public void APressureDrivesPoiseuilleFlowWithNoLossAtTheInlet(string preset) =>
        Problems
            .Named("pressure-pipe", $"method.preset={preset}", "time.step=0.05")
            .Run(simulation =>
            {
                FieldSample middle = simulation.Sample(new Vec(0, 2.5e-3));
                Problems.AssertNear(0.25, middle.Velocity.Y, 1e-4);
                Problems.AssertNear(10, middle.Pressure, 1e-4);
            });

    /// <summary>A plug between slippery walls is accelerated by the pressure alone: ρ L u′ = p(t).</summary>
    [Fact]
    public void APressureThatVariesAcceleratesAColumn() =>
        Problems
            .Named(
                "pressure-pipe",
                "boundary.right=free-slip",
                "boundary.bottom.pressure=\"cos(10*t)\"",
                "time.end=0.5"
            )
            .Run(simulation =>
                Problems.AssertNear(
                    Math.Sin(5) / (10 * 998 * 5e-3),
                    simulation.Sample(new Vec(2e-4, 1e-3)).Velocity.Y,
                    0.015
                )
            );

    /// <summary>A column of the inner fluid rises until it weighs as much as the pressure on its foot.</summary>
    [Fact]
    public void InnerFluidEntersUntilItsWeightBalancesThePressure()
    {
        List<Measurement> series = Problems
            .Named(
                "pressure-pipe",
                "boundary.right={type=slip,friction=1000}",
                "outer={density=1,viscosity=1e-3}",
                "inner={density=1001,viscosity=0.1}",
                "physics={surface_tension=0.02,gravity=[0,-10]}",
                "drop=[{below=1.5e-3}]",
                "mesh.resolution=0.5",
                "time.end=5"
            )
            .Run();
        Problems.AssertNear(2e-3, series[^1].Inner.Max.Y, 2e-3);
        Problems.AssertNear(
            series[^1].Inner.Volume - series[0].Inner.Volume,
            series[^1].VolumeIn - series[^1].VolumeOut,
            1e-9
        );
    }

    [Fact]
    public void ARefinedRegionHasSmallCellsThroughout() =>
        Problems
            .Named("pressure-pipe", "refine={min=[0,1e-3],max=[2e-4,1.2e-3],size=2e-5}", "time.end=1e-3")
            .Run(simulation =>
            {
                Measuring.Frame frame = simulation.CaptureFrame();
                double Size(int[] cell) =>
                    Geometry.Simplex.Size(
                        Geometry.Simplex.SignedVolume(Array.ConvertAll(cell[..3], node => frame.Nodes[node])),
                        2
                    );
                bool IsInside(int[] cell) => frame.Nodes[cell[0]] is { X: < 2e-4, Y: > 1e-3 and < 1.2e-3 };
                Assert.InRange(frame.Cells.Chunk(6).Where(IsInside).Max(Size), 1e-5, 2.4e-5);
                Assert.InRange(frame.Cells.Chunk(6).Max(Size), 5e-5, 1);
            });
}
