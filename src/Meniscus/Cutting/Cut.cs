using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Meniscus.Algebra;
using Meniscus.Bulk;
using Meniscus.Surface;

namespace Meniscus.Cutting;

/// <summary>The part of a cell that one drop fills.</summary>
internal readonly record struct Part(int Cell, int Drop);

/// <summary>
/// Where an interface meets a mesh: its pieces, the phase of each cell, and the moments of the parts of cut cells.
/// </summary>
internal sealed class Cut
{
    /// <summary>Phases other than a drop's number.</summary>
    public const int Outer = -1;
    public const int Mixed = -2;

    private readonly Corner[] corners;
    private readonly int[] firstPiece;
    private readonly int[] firstPart;
    private readonly Buckets piecesByCell;
    private readonly double[] moments;

    /// <param name="keepGrazed">
    /// Whether a cell that a drop only touches counts as cut, with a part that is empty or fills it. Then every piece
    /// but a speck has both its sides in its own cell.
    /// </param>
    public Cut(BulkMesh mesh, SurfaceMesh surface, MomentLayout layout, Team team, bool keepGrazed = false)
    {
        Mesh = mesh;
        Surface = surface;
        Layout = layout;
        Normals = new Vec[surface.ElementCount];
        (Pieces, corners) = Clip(team);
        firstPiece = new int[surface.ElementCount + 1];
        int[] cells = new int[Pieces.Length];
        for (int piece = 0; piece < Pieces.Length; piece++)
        {
            cells[piece] = Pieces[piece].Cell;
            firstPiece[Pieces[piece].Element + 1]++;
        }

        for (int element = 0; element < surface.ElementCount; element++)
        {
            firstPiece[element + 1] += firstPiece[element];
        }

        piecesByCell = new Buckets(cells, mesh.CellCount);
        Phase = new int[mesh.CellCount];
        firstPart = new int[mesh.CellCount + 1];
        Part[] touched = Touched();
        moments = new double[touched.Length * layout.Length];
        bool[] isCut = Integrate(touched, team);
        Array.Fill(Phase, Outer);
        for (int part = 0; part < touched.Length; part++)
        {
            Phase[touched[part].Cell] = isCut[part] ? Mixed : Phase[touched[part].Cell];
        }

        Sides.ClassifyUncutCells(this);
        Parts = Keep(touched, keepGrazed ? WithGrazed(touched, isCut) : isCut);
        foreach (Part part in Parts)
        {
            firstPart[part.Cell + 1]++;
            Phase[part.Cell] = Mixed;
        }

        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            firstPart[cell + 1] += firstPart[cell];
        }
    }

    public BulkMesh Mesh { get; }

    public SurfaceMesh Surface { get; }

    public MomentLayout Layout { get; }

    /// <summary>Each element's outward normal, as long as the element is large.</summary>
    public Vec[] Normals { get; }

    /// <summary>Ordered by element.</summary>
    public Piece[] Pieces { get; }

    /// <summary>Ordered by cell.</summary>
    public Part[] Parts { get; }

    /// <summary>For each cell the drop that fills it, <see cref="Outer"/> or <see cref="Mixed"/>.</summary>
    public int[] Phase { get; }

    public ReadOnlySpan<Corner> Corners(in Piece piece) => corners.AsSpan(piece.FirstCorner, piece.CornerCount);

    public ReadOnlySpan<Piece> PiecesOf(int element) => Pieces.AsSpan(firstPiece[element]..firstPiece[element + 1]);

    /// <summary>The index into <see cref="Pieces"/> of the first of those.</summary>
    public int FirstPieceOf(int element) => firstPiece[element];

    /// <summary>Indices into <see cref="Pieces"/>.</summary>
    public ReadOnlySpan<int> PiecesIn(int cell) => piecesByCell[cell];

    /// <summary>The range of indices into <see cref="Parts"/>.</summary>
    public (int First, int End) PartsIn(int cell) => (firstPart[cell], firstPart[cell + 1]);

    public ReadOnlySpan<double> Moments(int part) => moments.AsSpan(part * Layout.Length, Layout.Length);

    /// <summary>
    /// The moments of a mixed cell's inner parts, times a factor, added to as many as the destination holds.
    /// </summary>
    public void AddInner(int cell, double factor, Span<double> sum)
    {
        for (int part = firstPart[cell]; part < firstPart[cell + 1]; part++)
        {
            Dense.Add(factor, Moments(part)[..sum.Length], sum);
        }
    }

    /// <summary>The moments of a region, as many as the destination holds.</summary>
    public void Moments(in Region region, Span<double> destination)
    {
        if (region.Part >= 0)
        {
            Moments(region.Part)[..destination.Length].CopyTo(destination);
            return;
        }

        Layout.Whole(Mesh, region.Cell, 1, destination);
        if (region.Part == Region.OuterPart)
        {
            AddInner(region.Cell, -1, destination);
        }
    }

    /// <summary>
    /// The drop that fills a region, or <see cref="Outer"/>; <see cref="Mixed"/> for the whole of a cut cell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PhaseOf(in Region region) =>
        region.Part >= 0 ? Parts[region.Part].Drop
        : region.Part == Region.OuterPart ? Outer
        : Phase[region.Cell];

    private (Piece[], Corner[]) Clip(Team team)
    {
        int elements = Surface.ElementCount;
        int chunks = team.FineChunks(elements, 64);
        var clippers = new Clipper[chunks];
        team.For(chunks, chunk =>
        {
            clippers[chunk] = new Clipper(Mesh, Surface);
            for (
                int element = Team.Bound(elements, chunk, chunks);
                element < Team.Bound(elements, chunk + 1, chunks);
                element++
            )
            {
                Normals[element] = Surface.ScaledNormal(element);
                clippers[chunk].Clip(element);
            }
        });

        var firsts = new (int Piece, int Corner)[chunks + 1];
        for (int chunk = 0; chunk < chunks; chunk++)
        {
            firsts[chunk + 1] = (
                firsts[chunk].Piece + clippers[chunk].Pieces.Count,
                firsts[chunk].Corner + clippers[chunk].CornerCount
            );
        }

        Piece[] pieces = GC.AllocateUninitializedArray<Piece>(firsts[^1].Piece);
        Corner[] all = GC.AllocateUninitializedArray<Corner>(firsts[^1].Corner);
        team.For(chunks, chunk =>
        {
            (int next, int firstCorner) = firsts[chunk];
            foreach (Piece piece in CollectionsMarshal.AsSpan(clippers[chunk].Pieces))
            {
                pieces[next++] = piece with { FirstCorner = piece.FirstCorner + firstCorner };
            }

            clippers[chunk].MoveCorners(all.AsSpan(firstCorner));
        });
        return (pieces, all);
    }

    private Part[] Touched()
    {
        List<Part> touched = [];
        for (int cell = 0; cell < Mesh.CellCount; cell++)
        {
            int first = touched.Count;
            foreach (int piece in piecesByCell[cell])
            {
                var part = new Part(cell, Surface.DropOf(Pieces[piece].Element));
                if (touched.IndexOf(part, first) < 0)
                {
                    touched.Add(part);
                }
            }
        }

        return [.. touched];
    }

    /// <returns>For each part, whether the drop really cuts the cell.</returns>
    private bool[] Integrate(Part[] touched, Team team)
    {
        bool[] isCut = new bool[touched.Length];
        team.SplitFinely(touched.Length, 64, (from, to) =>
        {
            var integrator = new PartIntegrator(this);
            for (int part = from; part < to; part++)
            {
                isCut[part] = integrator.Integrate(touched[part], moments.AsSpan(part * Layout.Length, Layout.Length));
            }
        });
        return isCut;
    }

    private Part[] Keep(Part[] touched, bool[] wanted)
    {
        int kept = 0;
        for (int part = 0; part < touched.Length; part++)
        {
            if (wanted[part])
            {
                Array.Copy(moments, part * Layout.Length, moments, kept * Layout.Length, Layout.Length);
                touched[kept++] = touched[part];
            }
        }

        return touched[..kept];
    }

    /// <summary>
    /// Adds the grazed parts whose empty side is joined, face by face, to a cell that holds its fluid. Round-off also
    /// leaves specks of the interface in cells that meet it only at a corner, and nothing would determine a field
    /// there.
    /// </summary>
    private bool[] WithGrazed(Part[] touched, bool[] isCut)
    {
        bool[] kept = isCut[..];
        HashSet<Part> joined = [];
        List<int> grazed = [.. Enumerable.Range(0, touched.Length).Where(part => !isCut[part])];
        int EmptySide(Part part) => Phase[part.Cell] == part.Drop ? Outer : part.Drop;
        bool IsJoined(int index)
        {
            Part part = touched[index];
            foreach (int other in Mesh.Neighbours(part.Cell))
            {
                if (
                    other >= 0
                    && (
                        Phase[other] == EmptySide(part)
                        || Phase[other] == Mixed
                        || joined.Contains(part with { Cell = other })
                    )
                )
                {
                    return true;
                }
            }

            return false;
        }

        bool Join(int index)
        {
            Span<double> own = moments.AsSpan(index * Layout.Length, Layout.Length);
            Layout.Whole(Mesh, touched[index].Cell, EmptySide(touched[index]) == Outer ? 1 : 0, own);
            joined.Add(touched[index]);
            return kept[index] = true;
        }

        for (bool grows = true; grows; )
        {
            while (grazed.RemoveAll(index => IsJoined(index) && Join(index)) > 0) { }

            // The chain of faces may lead through cells that are not held.
            HashSet<Part> byOwners = JoinedByOwners(grazed.ConvertAll(index => touched[index]), joined);
            grows = Mesh.Processes.Any(grazed.RemoveAll(index => byOwners.Contains(touched[index]) && Join(index)) > 0);
        }

        return kept;
    }

    /// <summary>Those of some parts that the owners of their cells have joined.</summary>
    private HashSet<Part> JoinedByOwners(List<Part> parts, HashSet<Part> joined)
    {
        if (!Mesh.Processes.IsDivided)
        {
            return [];
        }

        parts.RemoveAll(part => Mesh.OwnCells.Owns(part.Cell));
        bool[] answers = Mesh.Processes.Ask<Part, bool>(
            parts.ConvertAll(part =>
                (Mesh.OwnCells.CopyAt(part.Cell).Rank, part with { Cell = Mesh.OwnCells.CopyAt(part.Cell).Source })
            ),
            1,
            (part, answer) => answer[0] = joined.Contains(part)
        );
        return [.. parts.Where((_, index) => answers[index])];
    }
}
