using Meniscus.Algebra;
using Meniscus.Stepping;
using Meniscus.Surface;

namespace Meniscus.Tests.Physics;

/// <summary>The energy inequality, step by step, and the volume that the conservative preset keeps by itself.</summary>
public sealed class GuaranteeTests
{
    [Theory]
    [InlineData(Preset.Classic, "2D", 30)]
    [InlineData(Preset.Classic, "3D", 6)]
    [InlineData(Preset.Conservative, "2D", 30)]
    [InlineData(Preset.Conservative, "3D", 6)]
    [InlineData(Preset.Conservative, "axisymmetric", 18)]
    [InlineData(Preset.Conservative, "2D, wetting", 18)]
    [InlineData(Preset.Conservative, "axisymmetric, wetting", 12)]
    [InlineData(Preset.Conservative, "3D, wetting", 6)]
    public void NoStepAddsEnergy(Preset preset, string geometry, int trials)
    {
        for (int seed = 0; seed < trials; seed++)
        {
            List<Measurement> series = Draw(new Random(seed), preset, geometry)
                .InSteps(4, Math.Pow(10, -4 + 6.0 * seed / (trials - 1)))
                .Run();
            double[] energy = [.. series.Select(row => row.KineticEnergy + row.SurfaceEnergy)];
            Assert.All(energy.Zip(energy.Skip(1)), step =>
                Assert.True(step.Second <= step.First + 1e-12 * Math.Abs(energy[0]), $"seed {seed}: {step}")
            );
            if (preset == Preset.Conservative)
            {
                Assert.InRange(series.VolumeDrift(), 0, 1e-10);
            }
        }
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(100)]
    public void ASlenderDropRoundsOffInAFewHugeSteps(double step)
    {
        SimulationCase problem = Problems.Drop(2, new Vec(0.42, 0.1)).Uniform(1.0 / 16).InSteps(4, step);
        List<Measurement> series = (
            problem with
            {
                Outer = new(1, 1e-3),
                Inner = new(0.1, 1e-3),
                Method = new(Preset.Conservative),
            }
        ).Run();
        Assert.InRange(series[^1].Inner.Sphericity, 0.98, 1);
        Assert.InRange(series.VolumeDrift(), 0, 1e-10);
    }

    [Fact]
    public void TheConservativePresetKeepsItsPromisesOnAutomaticStepsAndMeshes()
    {
        List<Measurement> series = (
            Problems.Drop(2, new Vec(0.35, 0.15)) with
            {
                Method = new(Preset.Conservative),
                Time = new(0.4) { Tolerance = 2e-3 },
            }
        ).Run();
        Assert.True(series.DistinctBy(row => row.Unknowns / 50).Count() > 3);
        Assert.All(series.Zip(series.Skip(1)), step =>
            Assert.True(
                step.Second.KineticEnergy + step.Second.SurfaceEnergy
                    < step.First.KineticEnergy + step.First.SurfaceEnergy
            )
        );
        Assert.InRange(series.VolumeDrift(), 0, 1e-10);
    }

    [Theory]
    [InlineData(Preset.Conservative, 0, 1e-12)]
    [InlineData(Preset.Classic, 1e-5, 1)]
    public void OnlyTheConservativeSchemeKeepsTheVolumeByItself(Preset preset, double least, double most)
    {
        var model = new DiscreteModel(
            Problems.Drop(2, new Vec(0.3, 0.2)).Uniform(1.0 / 12) with
            {
                Method = new(preset),
            },
            Team.Alone
        );
        State state = InitialState.Build(model).State;
        Solution solution = new EulerScheme(model).Solve(
            state,
            model.Freedom(state),
            new Forecast(state.Surface),
            0.1,
            CancellationToken.None
        );
        double volume = Measures.Cone(state.Surface with { Points = solution.Points }, default, model.Coordinates);
        Assert.InRange(Math.Abs(volume / state.Bodies[0].Volume - 1), least, most);
    }

    private static SimulationCase Draw(Random random, Preset preset, string geometry)
    {
        double Spread(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        int d = geometry[0] == '3' ? 3 : 2;
        bool axisymmetric = geometry[0] == 'a';
        bool wetting = geometry.EndsWith("wetting", StringComparison.Ordinal);
        Vec centre = new(axisymmetric ? 0 : 0.48, wetting && d == 2 ? 0 : 0.51, wetting || d == 2 ? 0 : 0.49);
        SimulationCase problem = Problems.Drop(d, default).Uniform(d == 2 ? 1.0 / 12 : 1.0 / 5);
        double density = random.Next(8) == 0 ? 0 : Spread(0.1, 10);
        double viscosity = Spread(0.01, 1);
        var floor = new Boundary(BoundaryType.Slip)
        {
            Friction = Spread(0.1, 10),
            ContactAngle = wetting ? random.Next(50, 131) : 90,
        };
        return problem with
        {
            Domain = problem.Domain with { Axisymmetric = axisymmetric },
            Boundaries = new Dictionary<string, Boundary>
            {
                ["bottom"] = floor,
                ["right"] = new(BoundaryType.FreeSlip),
            },
            Outer = new(density, viscosity),
            Inner = new(density * Spread(1e-3, 1e3), viscosity * Spread(1e-2, 1e2)),
            SurfaceTension = Spread(0.1, 10),
            Drops = [Drop.Ellipsoid(centre, new Vec(Spread(0.17, 0.3), Spread(0.17, 0.3), Spread(0.17, 0.3)))],
            Method = new(preset)
            {
                Pressure = d == 2 && random.Next(3) == 0 ? (PressureElement)random.Next(3) : null,
                Density = density > 0 && random.Next(4) == 0 ? DensityTiming.Implicit : null,
                Coefficients = random.Next(2) == 0 ? (Coefficients)random.Next(3) : null,
            },
        };
    }
}
