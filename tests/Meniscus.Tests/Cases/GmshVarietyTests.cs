using Meniscus.Geometry;
using Meniscus.Input;

namespace Meniscus.Tests.Cases;

public class GmshVarietyTests
{
    private const string Square = "0 0 0, 1 0 0, 1 1 0, 0 1 0";
    private const string Cube = Square + ", 0 0 1, 1 0 1, 1 1 1, 0 1 1";
    private const string Halves = "2 0 1 2 3, 2 0 1 3 4";

    /// <summary>The square in two partitions. The cut inherits the surface's group, 1, like the floor's.</summary>
    private const string Partitioned = """
        $MeshFormat
        4.1 0 8
        $EndMeshFormat
        $PhysicalNames
        1
        1 1 "floor"
        $EndPhysicalNames
        $PartitionedEntities
        2
        1
        9 1
        0 2 2 0
        2 1 1 1 1 0 0 0 1 0 0 1 1 0
        3 2 1 2 1 2 0 0 0 1 1 0 1 1 0
        2 2 1 1 1 0 0 0 1 1 0 1 1 0
        3 2 1 1 2 0 0 0 1 1 0 1 1 0
        $EndPartitionedEntities
        $Nodes
        1 4 1 4
        2 2 0 4
        1 2 3 4
        0 0 0 1 0 0 1 1 0 0 1 0
        $EndNodes
        $Elements
        4 4 1 4
        1 2 1 1
        1 1 2
        1 3 1 1
        2 1 3
        2 2 2 1
        3 1 2 3
        2 3 2 1
        4 1 3 4
        $EndElements
        """;

    [Theory]
    [InlineData(1, Square, "3 0 1 2 3 4")]
    [InlineData(1, "0 0 0, 2 0 0, 0.5 0.5 0, 0 2 0", "3 0 2 3 4 1")]
    [InlineData(1, "0 0 0, 2 0 0, 0.5 0.5 0, 0 2 0", "3 0 1 4 3 2")]
    [InlineData(0.5, Square + ", 0.5 0 0, 1 0.5 0, 0.5 0.5 0", "9 0 1 2 3 5 6 7, 8 1 2 1 2 5")]
    [InlineData(1, Cube, "5 0 1 2 3 4 5 6 7 8, 3 1 2 2 3 4 1")]
    [InlineData(1, Cube, "6 0 1 2 3 5 6 7, 6 0 3 4 1 7 8 5")]
    [InlineData(1, Cube, "7 0 1 2 3 4 7, 7 0 1 2 6 5 7, 7 0 4 1 5 8 7")]
    public void CellsOfEveryShapeAreSplitIntoSimplices(double volume, string nodes, string elements)
    {
        CoarseMesh mesh = Read(nodes, elements);
        Assert.Equal(volume, GmshTests.Volume(mesh), 1e-12);
        Assert.Empty(mesh.Warnings);
    }

    [Fact]
    public void HexahedraAgreeOnTheirCommonFaceHoweverTheyAreNumbered()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 50; trial++)
        {
            int[] order = [.. Enumerable.Range(0, 12).OrderBy(_ => random.Next())];
            string[] section = ["0 0", "1 0", "1 1", "0 1"];
            string Hexahedron(int first) =>
                "5 0 " + string.Join(' ', Enumerable.Range(first, 8).Select(k => Array.IndexOf(order, k) + 1));
            CoarseMesh mesh = Read(
                string.Join(", ", order.Select(k => $"{section[k % 4]} {k / 4}")),
                $"{Hexahedron(0)}, {Hexahedron(4)}"
            );
            Assert.Equal(2, GmshTests.Volume(mesh), 1e-12);
            Assert.Equal(20, mesh.FacetPatch.Length);
        }
    }

    [Theory]
    [InlineData("0 7 0, 1 7 0, 1 7 2, 0 7 2")]
    [InlineData("7 0 0, 7 1 0, 7 1 2, 7 0 2")]
    public void AnUprightPlaneHasItsZUp(string nodes) =>
        Assert.Equal([new(0, 0), new(1, 0), new(1, 2), new(0, 2)], Read(nodes, Halves).Points);

    [Fact]
    public void PartitionsMakeOnePiece()
    {
        CoarseMesh mesh = GmshReader.Read(Samples.Bytes(Partitioned), "a.msh");
        Assert.Equal(1, GmshTests.Volume(mesh), 1e-12);
        Assert.Equal(["floor", "unnamed"], mesh.PatchNames);
        Assert.Empty(mesh.Warnings);
        Assert.Contains(
            "2 of the mesh's 3 partitions",
            Refusal(() => GmshReader.Read(Samples.Bytes(Partitioned.Replace("Entities\n2", "Entities\n3")), "a.msh"))
        );
    }

    [Theory]
    [InlineData(Square + ", 0.2 0.3 0, 0.6 0.3 0", Halves + ", 1 1 1 5 6", "(0.4, 0.3)")]
    public void ANamedGroupThatRunsThroughCellsIsRefused(string nodes, string elements, string place) =>
        Assert.Contains($"\"baffle\" lies inside the fluid at {place}", Refusal(() => Read(nodes, elements)));

    [Fact]
    public void AnInnerCurveInNoGroupMeansNothing() => Assert.Empty(Read(Square, Halves + ", 1 1 0 1 3").Warnings);

    [Theory]
    [InlineData(Square, Halves + ", 1 1 1 1 3")]
    [InlineData(Cube, "6 0 1 2 3 5 6 7, 6 0 3 4 1 7 8 5, 3 1 1 1 3 7 5")]
    public void AWallThatCutsTheRegionInTwoIsRefused(string nodes, string elements) =>
        Assert.Contains("separate parts", Refusal(() => Read(nodes, elements)));

    [Fact]
    public void ABaffleOfOneEdgeGetsTwoSides()
    {
        CoarseMesh mesh = Read(
            Square + ", 0.3 0.5 0, 0.7 0.5 0",
            "2 0 1 2 6, 2 0 1 6 5, 2 0 5 6 3, 2 0 5 3 4, 2 0 1 5 4, 2 0 2 3 6, 1 1 1 5 6"
        );
        Vec[] normals =
        [
            .. Enumerable
                .Range(0, mesh.FacetPatch.Length)
                .Where(facet => mesh.PatchNames[mesh.FacetPatch[facet]] == "baffle")
                .Select(facet => Simplex.ScaledNormal(mesh.FacetCorners(facet))),
        ];
        Assert.Equal(0.4, normals.Sum(normal => Math.Max(normal.Y, 0)), 1e-12);
        Assert.Equal(-0.4, normals.Sum(normal => Math.Min(normal.Y, 0)), 1e-12);
        Assert.InRange(GmshTests.Volume(mesh), 0.999, 1);
    }

    [Theory]
    [InlineData("1\n1 2 4\n2\n2 1\n3 4", new[] { 0 })]
    [InlineData("1\n1 3 1\nAffine 1 0 0 0 0 1 0 1 0 0 1 0 0 0 0 1\n1\n4 1", new[] { 1 })]
    [InlineData("0", new int[0])]
    public void PeriodicLinksGiveTheAxes(string links, int[] axes) =>
        Assert.Equal(axes, Read(Square, Halves, $"$Periodic\n{links}\n$EndPeriodic").Periods.Axes);

    [Fact]
    public void ASlantedPeriodIsRefused() =>
        Assert.Contains(
            "Only flat ends",
            Refusal(() => Read("0 0 0, 1 0 0, 1.5 1 0, 0.5 1 0", Halves, "$Periodic\n1\n1 2 4\n1\n4 1\n$EndPeriodic"))
        );

    [Theory]
    [InlineData(Square, Halves + ", 1 1 7 1 3", "\"7\" lies inside the fluid")]
    [InlineData(Square + ", 3 0 0", Halves + ", 1 1 1 2 5", "\"baffle\" has a part at (2, 0) that bounds no cell")]
    [InlineData(Square + ", 0.5 -0.125 0, 1 0.5 0, 0.5 0.5 0", "9 0 1 2 3 5 6 7", "moves by up to 0.125")]
    [InlineData("0 0 0, 1 0 0, 1 0.001 0, 0 0.001 0", Halves, "1000 times as long")]
    public void WarnsOfWhatItCannotHonour(string nodes, string elements, string warning) =>
        Assert.Contains(warning, Assert.Single(Read(nodes, elements).Warnings));

    [Fact]
    public void ACurvedEdgeInsideChangesNothing() =>
        Assert.Empty(
            Read(
                Square + ", 0.5 0 0, 1 0.5 0, 0.4 0.6 0, 0.5 1 0, 0 0.5 0",
                "9 0 1 2 3 5 6 7, 9 0 1 3 4 7 8 9"
            ).Warnings
        );

    private static string Refusal(Func<CoarseMesh> read) => Assert.Throws<CaseException>(read).Message;

    /// <summary>A mesh of format 2.2, in which group 1 is named "baffle".</summary>
    /// <param name="elements">For each: its type, its number of tags, the tags, and its nodes.</param>
    private static CoarseMesh Read(string nodes, string elements, string more = "")
    {
        static string Section(string name, string list)
        {
            string[] items = list.Split(", ");
            string lines = string.Concat(items.Select((item, i) => $"{i + 1} {item}\n"));
            return $"${name}\n{items.Length}\n{lines}$End{name}\n";
        }

        string text =
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
            + Section("PhysicalNames", "1 \"baffle\", 1 \"baffle\"")
            + Section("Nodes", nodes)
            + Section("Elements", elements);
        return GmshReader.Read(Samples.Bytes(text + more), "a.msh");
    }
}
