using Meniscus.Algebra;
using Meniscus.Geometry;
using Meniscus.Surface;

namespace Meniscus.Flow;

/// <summary>
/// The equations of Barrett, Garcke and Nürnberg for the new interface X and its curvature κ:
/// ⟨κ ν, η⟩ + ⟨∇X, ∇η⟩ = cos θ ⟨m, η⟩ on the rim, and ⟨X − origin, χ ν⟩ = the volume that the flow carries through χ.
/// With Dziuk's curvature, κ ν and χ ν become vectors of their own.
/// </summary>
internal sealed class SurfaceEquations
{
    // A spring that is so many times as stiff as the tension on its vertex counts as overwhelming it.
    private const double Overwhelming = 10;

    private readonly SurfaceShapes shapes;
    private readonly Coordinates coordinates;
    private readonly Factorisation factors;
    private readonly Sparse<SurfaceLink> links;
    private readonly double[] hoops;
    private readonly Vec[] vertexNormals;
    private readonly NormalsJacobian? jacobian;
    private readonly FreeTranslation? translation;

    // The unknown κ is the curvature less the springs' pressure. Where that overwhelms the tension, every term of κ
    // must have its springs beside it, or their remainder moves the vertices. That costs the symmetry.
    private readonly bool hasStiffSprings;

    public SurfaceEquations(SurfaceFreedom freedom, SurfaceShapes shapes, Coordinates coordinates, Workspace workspace)
    {
        Freedom = freedom;
        this.shapes = shapes;
        this.coordinates = coordinates;
        SurfaceMesh surface = freedom.Surface;
        links = SurfaceLink.All(freedom, shapes, coordinates);
        hoops = coordinates.HasAxis ? HalfLengths(shapes.To) : [];
        jacobian = shapes.Curvature is null
            ? null
            : new NormalsJacobian(surface, shapes, shapes.Curvature, coordinates);
        Load = new double[freedom.Count];
        vertexNormals =
            shapes.KeepSpacing || HasSprings
                ? SurfaceForms.VertexNormals(surface, shapes.Metric, shapes.Metric, coordinates)
                : [];
        translation = shapes.Slips is null
            ? null
            : new FreeTranslation(freedom, shapes.Metric, vertexNormals, coordinates);
        hasStiffSprings = HasSprings && Enumerable.Range(0, vertexNormals.Length).Any(IsOverwhelmed);
        Matrix = Sparse<double>.Build(freedom.Count, freedom.Count, workspace.Team, FillRow);
        Matrix = hasStiffSprings ? WithSymmetricPattern(Matrix, workspace) : Matrix;
        Vec[] forces = Wetting(shapes.From, shapes.To);
        if (shapes.KeepSpacing)
        {
            CancelSliding(forces);
        }

        for (int vertex = 0; vertex < forces.Length; vertex++)
        {
            for ((int move, int end) = freedom.Moves(vertex); move < end; move++)
            {
                Load[move] += forces[vertex].Dot(freedom.Direction(move));
            }
        }

        factors = new Factorisation(Matrix, workspace.Pattern(Matrix, freedom.Groups), IsSymmetric, workspace);
        translation?.Prepare(factors, shapes.Start, Load);
    }

    public SurfaceFreedom Freedom { get; }

    public Sparse<double> Matrix { get; }

    /// <summary>The right-hand side when nothing flows.</summary>
    public double[] Load { get; }

    public bool IsSymmetric => jacobian is null && shapes.Slips is null && !hasStiffSprings;

    private Periods Periods => Freedom.Surface.Periods;

    private bool HasSprings => shapes.Buoyancy is not null || shapes.Springs is not null;

    /// <summary>
    /// Whether a film or a wall presses on a drop, so that the surface's forces on it need not cancel.
    /// </summary>
    public bool[] PressedDrops()
    {
        bool[] pressed = new bool[Freedom.Surface.DropCount];
        for (int vertex = 0; vertex < shapes.Springs?.Length; vertex++)
        {
            pressed[Freedom.Surface.VertexDrop[vertex]] |= shapes.Springs[vertex] != default;
        }

        foreach (int vertex in shapes.LineForces?.Keys ?? [])
        {
            pressed[Freedom.Surface.VertexDrop[vertex]] = true;
        }

        foreach (ContactLine line in shapes.HasVaryingTension ? Freedom.ContactLines : [])
        {
            pressed[Freedom.Surface.DropOf(line.Facet / Freedom.Surface.Dimension)] = true;
        }

        return pressed;
    }

    public void Solve(Span<double> vector)
    {
        factors.Solve(vector);
        translation?.Correct(vector);
    }

    /// <summary>How far a solution puts each vertex from the metric shape.</summary>
    /// <param name="loaded">False for the part that is linear in it.</param>
    public void Departure(ReadOnlySpan<double> solution, bool loaded, Span<Vec> moves)
    {
        for (int vertex = 0; vertex < moves.Length; vertex++)
        {
            moves[vertex] = loaded ? shapes.Start[vertex] - shapes.Metric[vertex] : default;
            for ((int unknown, int end) = Freedom.Moves(vertex); unknown < end; unknown++)
            {
                moves[vertex] += solution[unknown] * Freedom.Direction(unknown);
            }
        }
    }

    /// <summary>The new interface, for a right-hand side that holds the volumes carried.</summary>
    /// <param name="curvature">Gets the scalar curvature at each vertex, unless it is empty.</param>
    public Vec[] Move(ReadOnlySpan<double> carried, Span<double> curvature = default)
    {
        double[] solution = Load[..];
        Dense.Add(1, carried, solution);
        Solve(solution);
        Vec[] points = shapes.Start[..];
        for (int vertex = 0; vertex < points.Length; vertex++)
        {
            for ((int unknown, int end) = Freedom.Moves(vertex); unknown < end; unknown++)
            {
                points[vertex] += solution[unknown] * Freedom.Direction(unknown);
            }

            if (!curvature.IsEmpty && Freedom.Curvatures(vertex) is var (first, last) && first < last)
            {
                curvature[vertex] = solution[first];
            }
        }

        return points;
    }

    private static Sparse<double> WithSymmetricPattern(Sparse<double> matrix, Workspace workspace)
    {
        Sparse<double> mirror = matrix.Transposed(workspace);
        return Sparse<double>.Build(matrix.RowCount, matrix.RowCount, workspace.Team, (index, row) =>
        {
            matrix.AddRowTo(index, 1, row, 0);
            mirror.AddRowTo(index, 0, row, 0);
        });
    }

    private bool IsOverwhelmed(int vertex)
    {
        double tension = 0;
        for (int k = links.Start[vertex]; k < links.Start[vertex + 1]; k++)
        {
            tension += links.Column[k] == vertex ? links.Value[k].Stiffness : 0;
        }

        double spring = Heaviness(vertex) + (shapes.Springs?[vertex].Stiffness ?? 0);
        return !Freedom.IsVector && spring * vertexNormals[vertex].Length > Overwhelming * tension;
    }

    /// <summary>
    /// Gravity's spring. Where the heavier fluid lies on top it would be negative, so that stays explicit.
    /// </summary>
    private double Heaviness(int vertex) =>
        Math.Max(-(shapes.Buoyancy?[vertex] ?? default).Dot(vertexNormals[vertex].Unit), 0);

    private void FillRow(int unknown, RowBuilder<double> row)
    {
        bool isCurvature = Freedom.IsCurvature(unknown);
        if (HasSprings && !hasStiffSprings && !isCurvature)
        {
            int vertex = Freedom.VertexOf(unknown);
            AddSprings(unknown, vertex, vertexNormals[vertex].Dot(Freedom.Direction(unknown)), row);
        }

        if (!isCurvature && shapes.LineForces?.TryGetValue(Freedom.VertexOf(unknown), out LineForce force) == true)
        {
            AddLineForce(force, unknown, row);
        }

        foreach (int vertex in Freedom.VerticesOf(unknown))
        {
            if (isCurvature)
            {
                AddMotion(unknown, vertex, row);
            }
            else
            {
                AddCurvature(unknown, vertex, row);
            }

            if (jacobian is not null)
            {
                AddNewton(jacobian, unknown, vertex, row);
            }
        }
    }

    /// <summary>Adds weight · δX of a vertex.</summary>
    private void AddMoves(int vertex, Vec weight, RowBuilder<double> row)
    {
        for ((int move, int end) = Freedom.Moves(vertex); move < end; move++)
        {
            row[move] += weight.Dot(Freedom.Direction(move));
        }
    }

    /// <summary>
    /// A multiple of c (X − metric)·ν at a vertex: the stiffness of thin films, and the weight of the fluid by which
    /// the new interface departs from the predicted one.
    /// </summary>
    private void AddSprings(int unknown, int vertex, double factor, RowBuilder<double> row)
    {
        Vec normal = vertexNormals[vertex].Unit;
        double weight = Heaviness(vertex);
        double spring = (weight + (shapes.Springs?[vertex].Stiffness ?? 0)) * factor;
        if (translation is not null)
        {
            translation.Responses[unknown] += weight * factor * normal;
        }

        Load[unknown] -= spring * normal.Dot(shapes.Start[vertex] - shapes.Metric[vertex]);
        AddMoves(vertex, spring * normal, row);
    }

    /// <summary>Adds a multiple of a curvature unknown, with its springs if they are stiff.</summary>
    private void AddKappa(int unknown, int curvature, double factor, RowBuilder<double> row)
    {
        row[curvature] += factor;
        if (hasStiffSprings)
        {
            int vertex = Freedom.VertexOf(curvature);
            Load[unknown] -= factor * (shapes.Springs?[vertex].Pressure ?? 0);
            AddSprings(unknown, vertex, factor, row);
        }
    }

    private void AddLineForce(LineForce force, int unknown, RowBuilder<double> row)
    {
        double test = force.Length * force.Heading.Dot(Freedom.Direction(unknown));
        Load[unknown] += test * force.Cosine;
        AddMoves(force.Vertex, test * force.Stiffness * force.Heading, row);
    }

    private void AddNewton(NormalsJacobian terms, int unknown, int vertex, RowBuilder<double> row)
    {
        int d = Freedom.Surface.Dimension;
        foreach (int place in Freedom.Around[vertex])
        {
            for (int b = 0; b < d; b++)
            {
                int other = Freedom.Surface.Element(place / d)[b];
                Vec gradient = Freedom.IsCurvature(unknown)
                    ? terms.OfVolume(place / d, place % d, b)
                    : terms.OfForce(place / d, place % d, b, Freedom.Direction(unknown));
                Load[unknown] -= gradient.Dot(shapes.Start[other] - shapes.To[other]);
                AddMoves(other, gradient, row);
            }
        }
    }

    /// <summary>∫ χa χb times the direction that goes with a curvature unknown.</summary>
    private Vec Weight(int curvature, in SurfaceLink link) =>
        Freedom.IsVector ? link.Mass * Freedom.Direction(curvature) : link.Normal;

    /// <summary>⟨X − origin, χ ν⟩, for the test function of a vertex.</summary>
    private void AddMotion(int unknown, int vertex, RowBuilder<double> row)
    {
        for (int k = links.Start[vertex]; k < links.Start[vertex + 1]; k++)
        {
            int other = links.Column[k];
            ref readonly SurfaceLink link = ref links.Value[k];
            if (!Freedom.IsVector && Freedom.Curvatures(other) is var (curvature, last) && curvature < last)
            {
                AddKappa(unknown, curvature, -link.Smoothing, row);
            }

            if (translation is not null)
            {
                // −⟨(X − metric)·ν, slip·∇χ⟩: Newton's term for the flow through an interface that is tilted against
                // the metric shape. It keeps the volume.
                Vec tilt = -link.Slip * vertexNormals[other].Unit;
                translation.Responses[unknown] += tilt;
                Load[unknown] -= tilt.Dot(shapes.Start[other] - shapes.Metric[other]);
                AddMoves(other, tilt, row);
            }

            if (other == vertex || coordinates.HasAxis)
            {
                Vec weight = Weight(unknown, link);
                Load[unknown] -= weight.Dot(shapes.Start[other] - shapes.Origin[other]);
                AddMoves(other, weight, row);
            }
        }
    }

    /// <summary>⟨κ ν, η⟩ + ⟨∇X, ∇η⟩, for the test function of a vertex.</summary>
    private void AddCurvature(int unknown, int vertex, RowBuilder<double> row)
    {
        Vec test = Freedom.Direction(unknown);
        double load = 0;
        for (int k = links.Start[vertex]; k < links.Start[vertex + 1]; k++)
        {
            int other = links.Column[k];
            ref readonly SurfaceLink link = ref links.Value[k];
            load += link.Stiffness * test.Dot(Periods.Between(shapes.Start[vertex], shapes.Start[other]));
            for ((int move, int end) = Freedom.Moves(other); move < end; move++)
            {
                if (test.Dot(Freedom.Direction(move)) is double alignment and not 0)
                {
                    row[move] += link.Stiffness * alignment;
                }
            }

            if (other == vertex || coordinates.HasAxis)
            {
                // A film's pressure is weighed as the curvature is, which then balances it with no force along the
                // interface.
                load += hasStiffSprings ? 0 : (shapes.Springs?[other].Pressure ?? 0) * link.Normal.Dot(test);
                for ((int curvature, int end) = Freedom.Curvatures(other); curvature < end; curvature++)
                {
                    AddKappa(unknown, curvature, Weight(curvature, link).Dot(test), row);
                }
            }
            else if (!IsSymmetric && Freedom.Curvatures(other) is var (mirrored, last) && mirrored < last)
            {
                // Newton's terms tie that curvature to this vertex, and factors need a symmetric pattern.
                row[mirrored] += 0;
            }
        }

        if (coordinates.HasAxis)
        {
            // The hoop term ∫ ηr, and its growth ∫ ηr δr / r, which the gradient around the axis has in 3D.
            double growth = shapes.Metric[vertex].X > 0 ? hoops[vertex] / shapes.Metric[vertex].X : 0;
            load += test.X * (hoops[vertex] + growth * (shapes.Start[vertex].X - shapes.To[vertex].X));
            AddMoves(vertex, new Vec(growth * test.X, 0), row);
        }

        Load[unknown] -= load;
    }

    /// <summary>∫ χ for each vertex of a curve.</summary>
    private double[] HalfLengths(Vec[] points)
    {
        double[] lengths = new double[points.Length];
        for (int element = 0; element < Freedom.Surface.ElementCount; element++)
        {
            ReadOnlySpan<int> ends = Freedom.Surface.Element(element);
            double half = Periods.Between(points[ends[0]], points[ends[1]]).Length / 2;
            lengths[ends[0]] += half;
            lengths[ends[1]] += half;
        }

        return lengths;
    }

    /// <summary>The contact lines' pull on each vertex.</summary>
    private Vec[] Wetting(Vec[] from, Vec[] to)
    {
        var forces = new Vec[from.Length];
        foreach (ContactLine line in Freedom.ContactLines)
        {
            (int first, int last) = line.Ends(Freedom.Surface);
            Vec half = 0.5 * line.Pull(Freedom.Surface, from, to, coordinates);
            forces[first] += half;
            forces[last] += half;
        }

        return forces;
    }

    /// <summary>
    /// Adds the tangential part of the energy's gradient on the metric shape, which is all that drives the sliding.
    /// </summary>
    private void CancelSliding(Vec[] forces)
    {
        Vec[] points = shapes.Metric;
        Vec[] pull = Wetting(points, points);
        double[] lengths = coordinates.HasAxis ? HalfLengths(points) : [];
        for (int vertex = 0; vertex < points.Length; vertex++)
        {
            pull[vertex] -= coordinates.HasAxis ? new Vec(lengths[vertex], 0) : default;
            for (int k = links.Start[vertex]; k < links.Start[vertex + 1]; k++)
            {
                pull[vertex] -= links.Value[k].Stiffness * Periods.Between(points[vertex], points[links.Column[k]]);
            }

            Vec across = (Freedom.Free[vertex] * vertexNormals[vertex]).Unit;
            forces[vertex] -= pull[vertex] - pull[vertex].Dot(across) * across;
        }
    }
}
