namespace Meniscus.Benchmarks;

/// <summary>
/// One random case for the <see cref="ViolentSurvey"/>. Radii, the tension and the larger density are about one.
/// </summary>
internal sealed class ViolentCase(Random random, int dimension, bool axisymmetric, bool periodic)
{
    private readonly List<string> lines = [];
    private readonly List<string> drops = [];
    private bool conservative;

    // Events come later in the plane, where they are also cheaper to follow.
    private double Duration => dimension == 3 ? 0.6 : 1;

    public string Text()
    {
        conservative = Chance(1.0 / 7);
        Action[] kinds =
        [
            Collide,
            Collide,
            Impact,
            Impact,
            Swarm,
            axisymmetric ? Thread : Shear,
            dimension == 3 ? Thread
            : periodic ? Shear
            : Feed,
        ];
        kinds[random.Next(kinds.Length)]();
        lines.Add($"domain.axisymmetric = {(axisymmetric ? "true" : "false")}");
        lines.Add(
            !periodic ? ""
            : dimension == 3 ? "domain.periodic = [\"x\", \"y\"]"
            : "domain.periodic = [\"x\"]"
        );
        lines.Add("physics.surface_tension = 1");
        lines.Add($"contact.drops = \"{(Chance(0.7) ? "merge" : "bounce")}\"");
        lines.Add(drops.Count > 0 ? $"drop = [{string.Join(", ", drops)}]" : "");
        lines.Add(conservative ? "method.preset = \"conservative\"\ntime.tolerance = 1e-3" : "");
        lines.Add(dimension == 3 ? "mesh.resolution = 0.7" : "");
        return string.Join("\n", lines) + "\n";
    }

    private double Uniform(double low, double high) => double.Lerp(low, high, random.NextDouble());

    private double Spread(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    private bool Chance(double share) => random.NextDouble() < share;

    private string Point(double across, double up, double deep = 0)
    {
        across = axisymmetric ? Math.Max(across, 0) : across;
        return dimension == 3 ? $"[{across:0.####}, {deep:0.####}, {up:0.####}]" : $"[{across:0.####}, {up:0.####}]";
    }

    private double Aside(double most) => axisymmetric ? 0 : Uniform(-most, most);

    private void Box(double side, double height, double end)
    {
        // The drops are around the origin, which in a periodic box is on its faces.
        double start = periodic ? 0 : -side;
        double finish = start + 2 * side;
        lines.Add($"domain.min = {Point(start, 0, start)}\ndomain.max = {Point(finish, height, finish)}");
        lines.Add($"time.end = {end * Duration:0.####}");
    }

    /// <param name="ohnesorge">The viscosity of the heavier fluid.</param>
    private void Fluids(bool innerIsHeavy, double ohnesorge)
    {
        bool gas = !conservative && Chance(0.5);
        double density = gas ? Spread(1e-3, 1e-2) : Spread(0.1, 1);
        double viscosity = ohnesorge * (gas ? Spread(0.005, 0.05) : Spread(0.1, 1));
        lines.Add($"{(innerIsHeavy ? "inner" : "outer")} = {{ density = 1, viscosity = {ohnesorge:e3} }}");
        lines.Add($"{(innerIsHeavy ? "outer" : "inner")} = {{ density = {density:e3}, viscosity = {viscosity:e3} }}");
    }

    private void Drop(double across, double up, double radius, double speed = 0, double drift = 0, double deep = 0) =>
        drops.Add(
            $"{{ center = {Point(across, up, deep)}, radius = {radius:0.####}"
                + (speed == 0 ? " }" : $", velocity = {Point(drift, speed)} }}")
        );

    private void Collide()
    {
        double speed = Spread(0.7, 3);
        double radius = Uniform(0.7, 1);
        Fluids(innerIsHeavy: true, Spread(0.01, 0.2));
        Box(3, 7, 2.5 / Math.Sqrt(speed));
        Drop(Aside(0.6), 2.35, 1, speed);
        Drop(Aside(0.6), 3.5 + radius, radius, -speed);
    }

    private void Impact()
    {
        double speed = Spread(1, 5);
        double ohnesorge = Spread(0.01, 0.2);
        double floor = Chance(0.3) && dimension == 2 ? Uniform(0.8, 1.5) : 0;
        Fluids(innerIsHeavy: true, ohnesorge);
        Box(3.5, 5, 2.5 / Math.Sqrt(speed));
        Drop(Aside(0.5), floor + 1.2, 1, -speed, Aside(speed / 2));
        if (floor > 0)
        {
            drops.Add($"{{ below = {floor:0.####} }}");
        }
        else if (Chance(0.7))
        {
            string slip = Chance(0.5) ? "\"no-slip\"" : $"\"slip\", friction = {ohnesorge * Spread(1, 30):e3}";
            lines.Add($"boundary.bottom = {{ type = {slip}, contact_angle = {random.Next(40, 151)} }}");
        }
    }

    private void Swarm()
    {
        int count = dimension == 3 ? 3 : random.Next(3, 6);
        double gravity = Spread(1, 6);
        double height = 1.2 + 2.15 * count;
        Fluids(innerIsHeavy: false, Spread(0.05, 0.4));
        Box(2.2, height - 0.9, 7 / Math.Sqrt(gravity));
        lines.Add($"physics.gravity = {Point(0, -gravity)}");
        lines.Add(
            Chance(0.4) ? "boundary.top = \"open\""
            : Chance(0.5) ? "boundary.top = { type = \"free-slip\", contact_angle = 100 }"
            : ""
        );
        for (int k = 0; k < count; k++)
        {
            Drop(Aside(0.8), 1.2 + 2.15 * k, Uniform(0.75, 1), deep: Aside(0.8));
        }
    }

    private void Shear()
    {
        double viscosity = Spread(0.3, 2);
        double rate = Spread(0.3, 1) / viscosity;
        lines.Add($"outer = {{ density = 1, viscosity = {viscosity:e3} }}");
        lines.Add($"inner = {{ density = 1, viscosity = {viscosity * Spread(0.2, 2):e3} }}");
        lines.Add($"domain.min = {Point(periodic ? 0 : -4, 0, -1.6)}\ndomain.max = {Point(periodic ? 8 : 4, 4, 1.6)}");
        lines.Add($"time.end = {Duration * 6 / rate:0.####}");
        lines.Add($"boundary.bottom = {{ type = \"velocity\", value = {Point(-2 * rate, 0)} }}");
        lines.Add($"boundary.top = {{ type = \"velocity\", value = {Point(2 * rate, 0)} }}");
        lines.Add(periodic ? "" : "boundary.left = \"open\"\nboundary.right = \"open\"");
        double offset = Uniform(0.3, 0.7);
        Drop(-1.1, 2 + offset, Uniform(0.8, 1));
        Drop(1.1, 2 - offset, Uniform(0.8, 1));
    }

    private void Thread()
    {
        double length = Uniform(4.2, 6.5);
        double ripple = dimension == 3 ? Uniform(0.45, 0.6) : Uniform(0.2, 0.5);
        double ohnesorge = Spread(0.02, 0.3);
        Fluids(Chance(0.7), ohnesorge);
        Box(2.6, length, 7 + 15 * ohnesorge);
        lines.Add("boundary.bottom = \"free-slip\"\nboundary.top = \"free-slip\"");
        string along = dimension == 3 ? "z" : "y";
        string radius =
            periodic ? "hypot(mod(x + 2.6, 5.2) - 2.6, mod(y + 2.6, 5.2) - 2.6)"
            : dimension == 3 ? "hypot(x, y)"
            : "x";
        drops.Add($"{{ within = \"{radius} - 1 - {ripple:0.####} * cos(pi * {along} / {length:0.####})\" }}");
    }

    private void Feed()
    {
        bool heavy = Chance(0.5);
        double speed = Spread(0.3, 2.5);
        double gravity = Spread(0.5, 3);
        Fluids(heavy, Spread(0.03, 0.3));
        Box(4, 9, 5 / Math.Sqrt(speed) + 3);
        lines.Add($"physics.gravity = {Point(0, -gravity)}\nboundary.{(heavy ? "bottom" : "top")} = \"open\"");
        lines.Add(
            $"nozzle = [{{ boundary = \"{(heavy ? "top" : "bottom")}\", center = {Point(Aside(1), heavy ? 9 : 0)}, "
                + $"radius = 1, flow_rate = {speed * (axisymmetric ? Math.PI : 2):0.####} }}]"
        );
    }
}
