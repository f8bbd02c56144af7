using Meniscus.Results;

namespace Meniscus.Benchmarks;

/// <summary>Water, air and other fluids that differ widely, with no numerical setting.</summary>
internal static class WaterRows
{
    private const string Section = "Water and air, with no numerical setting";
    private const string Measured = "Rise and fall against measurements";

    public static IEnumerable<Row> All() =>
        [
            new(
                Section,
                "coasting-drop",
                "a drop thrown through air",
                trial => Coasting(trial, Case.Named("coasting-drop")),
                IsShort: true
            ),
            new(Section, "coasting-drop-3d", "the same, at a slant to the mesh", trial => Coasting(trial, Slanted())),
            new(Section, "falling-drop", "a drop falls from rest", Falling, IsShort: true),
            new(Section, "falling-drop-3d", "half that fall at a slant, against the axisymmetric run", FallingInSpace),
            new(
                Section,
                "viscous-peanut",
                "a viscosity ratio of 1e4",
                trial => Peanut(trial, Case.Named("viscous-peanut")),
                IsShort: true
            ),
            new(Section, "viscous-peanut-3d", "a slanted capsule, at a ratio of 1e5", trial =>
                Peanut(trial, Capsule())
            ),
            new(Section, "creeping-ratios", "a creeping drop, against Hadamard and Rybczynski", Ratios, IsShort: true),
            new(
                Section,
                "still-water",
                "automatic steps, and steps of 0.05 and 5",
                trial => Still(trial, Case.Named("still-water"), 60),
                IsShort: true
            ),
            new(Section, "still-water-3d", "the same, with 100 of the short steps", trial => Still(trial, Basin(), 5)),
            new(Section, "sloshing", "between walls without slip", Sloshing),
            new(Section, "parked-bubble", "under a draining film", Parked, IsShort: true),
            new(Section, "air-bubble", "1 mm, in clean water", trial => Terminal(trial, "air-bubble", 0.2614, 1.5)),
            new(Section, "settling-bead", "2 mm, in water", trial => Terminal(trial, "settling-bead", 0.118, 4)),
            new(Section, "ringing-drop", "2 mm of water in air", Ringing),
            new(Measured, "raindrops", "Gunn and Kinzer (1949); the wind that carries a drop's weight", Raindrops),
            new(
                Measured,
                "bubbles-in-syrup",
                "the drag law that Bhaga and Weber (1981) fitted, at a Morton number of 1",
                Syrup
            ),
        ];

    private static Case Slanted() =>
        Case.Named("coasting-drop")
            .With(
                "domain={min=[0,0,0],max=[0.016,0.016,0.02]}",
                "boundary={}",
                "drop.1={center=[0.006,0.007,0.006],radius=0.001,velocity=[0.8,0.4,1.788854]}"
            );

    private static Case Capsule() =>
        Case.Named("viscous-peanut")
            .With(
                "domain={min=[-5,-5,-5],max=[5,5,5]}",
                "outer.viscosity=1e-5",
                "drop=[{from=[-0.5,-0.3,-0.2],to=[0.5,0.3,0.2],radius=1}]",
                "time.end=1"
            );

    private static Case Basin() =>
        Case.Named("still-water").With("domain={min=[0,0,0],max=[0.3,0.25,0.2]}", "physics.gravity=[0,0,-9.81]");

    private static void Coasting(Trial trial, Case problem)
    {
        Run run = trial.Run(problem);
        double[] energy = run["kinetic_energy"].Values;
        trial.Near("final speed, in m/s", run.Speed.Last, 1.992, 0.004);
        trial.AtLeast("least sphericity", run["sphericity"].Least, 0.995);
        trial.AtMost("largest kinetic energy, over the first", energy.Max() / energy[0], 1);
        trial.AtMost(
            "memory, over 150 MB + 3 kB an unknown",
            run.PeakMegabytes / (150 + 3e-3 * run["unknowns"].Values.Max()),
            1
        );
    }

    private static void Falling(Trial trial) =>
        trial.Near("final speed, in m/s", trial.Run(Case.Named("falling-drop")).Speed.Last, 0.963, 0.005);

    private static void FallingInSpace(Trial trial)
    {
        Case half = Case.Named("falling-drop").With("time.end=0.05");
        Run run = trial.Run(
            half.With(
                "domain={min=[0,0,0],max=[0.025,0.022,0.03]}",
                "boundary={}",
                "physics.gravity=[2.943,1.962,-9.15013]",
                "drop.1.center=[0.01,0.01,0.023]"
            )
        );
        trial.WithinPercent("final speed, in m/s", run.Speed.Last, trial.Run(half).Speed.Last, 0.3);
        trial.AtMost(
            "memory, over 150 MB + 3 kB an unknown",
            run.PeakMegabytes / (150 + 3e-3 * run["unknowns"].Values.Max()),
            1
        );
    }

    private static void Peanut(Trial trial, Case problem)
    {
        Run run = trial.Run(problem);
        double Moved(Curve centre) => centre.Values.Max(value => Math.Abs(value - centre.First));

        trial.AtMost("drift of the centre", Math.Max(Moved(run["center_x"]), Moved(run.Height)), 1e-3);
        trial.Report("gain in sphericity", run["sphericity"].Last - run["sphericity"].First);
    }

    /// <summary>
    /// Hadamard and Rybczynski's speed is in proportion to (1 + λ) / (2 + 3 λ), in a box too wide to matter.
    /// </summary>
    private static void Ratios(Trial trial)
    {
        foreach (double ratio in (double[])[1e-5, 1e-2, 1e2, 1e5])
        {
            Run run = trial.Run(
                Case.Named("falling-drop")
                    .With(
                        "domain={min=[0,-600],max=[600,600],axisymmetric=true}",
                        "outer={density=1e-6,viscosity=1}",
                        $"inner={{density=2e-6,viscosity={ratio}}}",
                        "physics={surface_tension=1,gravity=[0,-1e6]}",
                        "drop.1={center=[0,0],radius=1}",
                        "time.end=2"
                    )
            );
            trial.WithinPercent(
                $"viscosity ratio {Text.Rounded(ratio)}",
                run.Speed.Last,
                2 * (1 + ratio) / (6 + 9 * ratio),
                1
            );
        }
    }

    private static void Still(Trial trial, Case problem, double shortEnd)
    {
        Run run = trial.Run(problem);
        trial.AtMost("greatest speed, in m/s", run["max_speed"].Values.Max(), 1e-9);
        trial.AtMost("steps", run.Steps, 100);
        foreach ((double step, double end) in ((double, double)[])[(0.05, shortEnd), (5, 60)])
        {
            Run fixedRun = trial.Run(problem.With($"time={{end={end},step={step}}}"));
            trial.AtMost($"greatest speed at steps of {step}", fixedRun["max_speed"].Values.Max(), 1e-9);
        }
    }

    private static void Sloshing(Trial trial)
    {
        double[] turns = trial.Run(Case.Named("sloshing"))["velocity_x"].Between(0.1, 2).Zeros();
        trial.WithinPercent("period, in s", 2 * (turns[^1] - turns[0]) / (turns.Length - 1), 0.528, 3);
    }

    private static void Parked(Trial trial)
    {
        Run run = trial.Run(Case.Named("parked-bubble"));
        trial.AtMost("the bubble's final speed, in m/s", run.Speed.Last, 1e-3);
        trial.Report("greatest speed then, in the film's neck", run["max_speed"].Last);
        trial.AtMost("steps", run.Steps, 1000);
    }

    private static void Terminal(Trial trial, string name, double speed, double percent) =>
        trial.WithinPercent("final speed, in m/s", trial.Run(Case.Named(name)).Speed.Last, speed, percent);

    private static void Ringing(Trial trial)
    {
        Run run = trial.Run(Case.Named("ringing-drop"));
        Curve stretch = run.Top.With(run["max_x"], (height, width) => height - width);
        double[] round = stretch.Zeros();
        int last = (round.Length - 1) / 2 * 2;
        double Swing(int from) =>
            stretch.Between(round[from], round[from + 2]) is var period ? period.Peak - period.Least : 0;

        trial.WithinPercent("angular frequency, per second", Math.PI * last / (round[last] - round[0]), 758.87, 1);
        trial.WithinPercent(
            "decay, per second",
            Math.Log(Swing(0) / Swing(last - 2)) / (round[last - 2] - round[0]),
            5.241,
            5
        );
    }

    /// <summary>A drop is let go in two steady winds, and its accelerations are interpolated to zero.</summary>
    private static void Raindrops(Trial trial)
    {
        foreach ((double d, double measured) in ((double, double)[])[(3e-4, 1.17), (5e-4, 2.06), (1e-3, 4.03)])
        {
            (double Speed, double Acceleration) In(double wind)
            {
                double end = 40 * d / wind;
                Curve rise = trial
                    .Run(
                        Case.Named("falling-drop")
                            .With(
                                $"domain={{min=[0,{-12 * d}],max=[{12 * d},{24 * d}],axisymmetric=true}}",
                                $"boundary={{right=free-slip,top=open,bottom={{type=velocity,value=[0,{wind}]}}}}",
                                "outer={density=1.204,viscosity=1.818e-5}",
                                $"initial.velocity=[0,{wind}]",
                                $"drop.1={{center=[0,0],radius={d / 2},velocity=[0,0]}}",
                                $"time.end={end}"
                            )
                    )
                    .RiseVelocity;
                return (wind - rise.At(0.8 * end), (rise.Last - rise.At(0.6 * end)) / (0.4 * end));
            }

            (double slow, double sinking) = In(0.96 * measured);
            (double fast, double lifting) = In(1.04 * measured);
            double speed = double.Lerp(slow, fast, sinking / (sinking - lifting));
            trial.WithinPercent($"{Text.Rounded(1e3 * d)} mm: terminal speed, in m/s", speed, measured, 5);
        }
    }

    /// <summary>C_D^0.9 = 2.67^0.9 + (16 / Re)^0.9, with C_D = 4 g d / 3 U², for Morton numbers above 0.004.</summary>
    /// <summary>A bubble's terminal speed by the drag law of Bhaga and Weber.</summary>
    public static double FittedSpeed(double diameter, double kinematic)
    {
        double speed = Math.Sqrt(9.81 * diameter);
        for (int round = 0; round < 60; round++)
        {
            double drag = Math.Pow(Math.Pow(2.67, 0.9) + Math.Pow(16 * kinematic / (speed * diameter), 0.9), 1 / 0.9);
            speed = Math.Sqrt(4 * 9.81 * diameter / (3 * drag));
        }

        return speed;
    }

    private static void Syrup(Trial trial)
    {
        const double Density = 1350;
        const double Viscosity = 0.52;
        foreach (double d in (double[])[0.008, 0.014, 0.022])
        {
            double law = FittedSpeed(d, Viscosity / Density);

            Run run = trial.Run(
                Case.Named("air-bubble")
                    .With(
                        $"domain={{min=[0,0],max=[{20 * d},{40 * d}],axisymmetric=true}}",
                        $"outer={{density={Density},viscosity={Viscosity}}}",
                        "physics.surface_tension=0.081",
                        $"drop.1={{center=[0,{14 * d}],radius={d / 2}}}",
                        $"time.end={8 * d / law}"
                    )
            );
            trial.WithinPercent($"{Text.Rounded(1e3 * d)} mm: terminal speed, in m/s", run.Speed.Last, law, 10);
        }
    }
}
