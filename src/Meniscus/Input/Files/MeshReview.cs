using Meniscus.Cases;
using Meniscus.Geometry;

namespace Meniscus.Input;

/// <summary>Finds what a mesh file asks for and a run would not honour, and cells that serve a run badly.</summary>
internal static class MeshReview
{
    /// <summary>
    /// Bisection keeps a cell's shape and is steered by its volume. At this stretch a triangle is ten times as long
    /// as the size that it counts for, and the solver's point smoothers lose their effect.
    /// </summary>
    private const double MostStretch = 100;

    /// <summary>A facet nearer to the boundary than this share of its own size lies on it, as a chord may.</summary>
    private const double OnBoundary = 0.1;

    /// <summary>Warnings about the groups of facets that are no part of the boundary.</summary>
    /// <param name="strays">Each such facet's label and corners, and whether it is a side of two cells.</param>
    /// <exception cref="CaseException">A named group runs through cells.</exception>
    public static IEnumerable<string> Strays(
        string path,
        CoarseMesh mesh,
        List<(FacetLabel Label, Vec[] Corners, bool IsShared)> strays
    )
    {
        var region = new Lazy<Polyhedron>(() => new Polyhedron(mesh.Dimension, mesh.Points, mesh.Facets));
        bool IsInside(Vec[] corners) =>
            region.Value.SignedDistance(Simplex.Centroid(corners), out _).Distance
            < -OnBoundary * Bounds.Of(corners).Diagonal;

        foreach (var group in strays.GroupBy(stray => stray.Label.Name))
        {
            var inner = group.FirstOrDefault(stray => stray.IsShared || IsInside(stray.Corners));
            string name = $"the physical group {Wording.Quote(group.Key)}";
            string place = Simplex.Centroid(inner.Corners ?? group.First().Corners).Describe(mesh.Dimension);
            if (inner.Label is null)
            {
                yield return InputFile.Remark(
                    path,
                    $"{name} has a part at {place} that bounds no cell, and that part has no effect. "
                        + "Join it to the fluid in Gmsh with BooleanFragments, or take it out of the group."
                );
                continue;
            }

            if (inner.Label.IsNamed)
            {
                throw InputFile.Fault(
                    path,
                    $"{name} lies inside the fluid at {place}, but the cells do not follow it. To make it a wall, "
                        + "embed it in Gmsh with Curve In Surface, Surface In Volume or BooleanFragments. "
                        + "Else take it out of the group."
                );
            }

            // Converters number every entity, so a bare number need not stand for a wall.
            yield return InputFile.Remark(
                path,
                $"{name} lies inside the fluid at {place}, and the fluid passes through it. To make it a wall, "
                    + "give the group a name."
            );
        }
    }

    /// <param name="boundary">The facets of the boundary, by the file's nodes.</param>
    public static IEnumerable<string> CurvedSides(MeshContent content, IEnumerable<int[]> boundary)
    {
        if (content.Bulges.Count == 0)
        {
            yield break;
        }

        double worst = boundary
            .SelectMany(facet => facet.SelectMany(a => facet.Select(b => content.Bulges.GetValueOrDefault((a, b)))))
            .Max();
        if (worst > 0)
        {
            yield return InputFile.Remark(
                content.Path,
                "only the corners of the cells are used, so curved sides become straight and the boundary moves by "
                    + $"up to {Wording.Rounded(worst)}. If that matters, mesh the curved parts more finely."
            );
        }
    }

    public static IEnumerable<string> StretchedCells(string path, CoarseMesh mesh)
    {
        Vec[] worst = Enumerable.Range(0, mesh.CellCount).Select(mesh.CellCorners).MaxBy(Stretch)!;
        if (Stretch(worst) > MostStretch)
        {
            yield return InputFile.Remark(
                path,
                $"the cell at {Simplex.Centroid(worst).Describe(mesh.Dimension)} is "
                    + $"{Wording.Number(Math.Round(Stretch(worst)))} times as long as it is thick. Refinement keeps "
                    + "that shape, so such cells slow the solver and resolve little along their length. Mesh with "
                    + $"cells stretched less than {MostStretch} times: Meniscus refines them where the flow needs it."
            );
        }
    }

    /// <summary>The longest edge over the least height, which is one over the steepest barycentric slope.</summary>
    private static double Stretch(Vec[] corners)
    {
        Span<Vec> slopes = stackalloc Vec[corners.Length];
        Simplex.Slopes(corners, slopes);
        double longest = 0;
        double steepest = 0;
        for (int a = 0; a < corners.Length; a++)
        {
            steepest = Math.Max(steepest, slopes[a].Length);
            for (int b = 0; b < a; b++)
            {
                longest = Math.Max(longest, (corners[a] - corners[b]).Length);
            }
        }

        return longest * steepest;
    }
}
