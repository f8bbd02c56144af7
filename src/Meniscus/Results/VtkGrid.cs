using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using Meniscus.Measuring;
using Meniscus.Surface;

namespace Meniscus.Results;

/// <summary>
/// Writes VTK's XML unstructured grids, with the arrays appended as zlib blocks, and its collections over time.
/// </summary>
internal sealed class VtkGrid : IDisposable
{
    private const string Opening = "<?xml version=\"1.0\"?>\n" + ResultFolder.Stamp + "\n";
    private const int BlockBytes = 1 << 20;
    private const byte Line = 3;
    private const byte Triangle = 5;
    private const byte QuadraticTriangle = 22;
    private const byte QuadraticTetrahedron = 24;
    private readonly StringBuilder xml = new();
    private readonly MemoryStream appended = new();

    /// <summary>Opens a grid of cells of one type; the fields follow.</summary>
    private VtkGrid(double time, Vec[] points, int[] cells, int cellSize, byte cellType)
    {
        int[] offsets = new int[cells.Length / cellSize];
        byte[] types = new byte[offsets.Length];
        for (int cell = 0; cell < offsets.Length; cell++)
        {
            offsets[cell] = (cell + 1) * cellSize;
            types[cell] = cellType;
        }

        xml.Append(
            Opening
                + "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" "
                + "header_type=\"UInt64\" "
                + "compressor=\"vtkZLibDataCompressor\">\n<UnstructuredGrid>\n<FieldData>\n"
                + "<DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" "
                + $"format=\"ascii\">{Text.Exact(time)}</DataArray>\n</FieldData>\n"
                + $"<Piece NumberOfPoints=\"{points.Length}\" NumberOfCells=\"{offsets.Length}\">\n<Points>\n"
        );
        Add("points", "Float64", MemoryMarshal.AsBytes(points.AsSpan()), 3);
        xml.Append("</Points>\n<Cells>\n");
        Add("connectivity", "Int32", MemoryMarshal.AsBytes(cells.AsSpan()));
        Add("offsets", "Int32", MemoryMarshal.AsBytes(offsets.AsSpan()));
        Add("types", "UInt8", types);
        xml.Append("</Cells>\n");
    }

    public static void WriteBulk(Stream file, Frame whole)
    {
        Frame frame = whole.Sharp;
        bool plane = frame.Dimension == 2;
        using var grid = new VtkGrid(
            frame.Time,
            frame.Nodes,
            frame.Cells,
            plane ? 6 : 10,
            plane ? QuadraticTriangle : QuadraticTetrahedron
        );
        grid.xml.Append("<PointData Scalars=\"pressure\" Vectors=\"velocity\">\n");
        grid.AddSingle("velocity", MemoryMarshal.Cast<Vec, double>(frame.Velocity), 3);
        grid.AddSingle("pressure", frame.Pressure);
        Array.ForEach(frame.InBulk, field => grid.AddSingle(field.Name, field.Values));
        grid.xml.Append("</PointData>\n<CellData Scalars=\"phase\">\n");
        grid.AddSingle("phase", frame.Phase);
        grid.xml.Append("</CellData>\n");
        grid.Close(file);
    }

    /// <param name="numbers">The lasting number of each of the surface's drops.</param>
    public static void WriteInterface(Stream file, Frame frame, int[] numbers)
    {
        SurfaceMesh surface = frame.Surface;
        int[] drop = Array.ConvertAll(surface.VertexDrop, index => numbers[index]);
        using var grid = new VtkGrid(
            frame.Time,
            surface.Points,
            surface.Elements,
            surface.Dimension,
            surface.Dimension == 2 ? Line : Triangle
        );
        grid.xml.Append("<PointData Scalars=\"curvature\">\n");
        grid.Add("curvature", "Float64", MemoryMarshal.AsBytes(frame.Curvature.AsSpan()));
        grid.Add("drop", "Int32", MemoryMarshal.AsBytes(drop.AsSpan()));
        Array.ForEach(frame.OnSurface, field =>
            grid.Add(field.Name, "Float64", MemoryMarshal.AsBytes(field.Values.AsSpan()))
        );
        grid.xml.Append("</PointData>\n");
        grid.Close(file);
    }

    /// <summary>
    /// The text of a .pvtu file, which makes one grid of the files that <see cref="WriteBulk"/> wrote.
    /// </summary>
    public static string OfParts(Frame frame, IEnumerable<string> files)
    {
        static string Declared(string name, int components = 1, string type = "Float32") =>
            $"<PDataArray type=\"{type}\" Name=\"{name}\" NumberOfComponents=\"{components}\"/>\n";
        return Opening
            + "<VTKFile type=\"PUnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" "
            + "header_type=\"UInt64\">\n"
            + $"<PUnstructuredGrid GhostLevel=\"0\">\n<PPoints>\n{Declared("points", 3, "Float64")}</PPoints>\n"
            + $"<PPointData Scalars=\"pressure\" Vectors=\"velocity\">\n{Declared("velocity", 3)}{Declared("pressure")}"
            + string.Concat(frame.InBulk.Select(field => Declared(field.Name)))
            + $"</PPointData>\n<PCellData Scalars=\"phase\">\n{Declared("phase")}</PCellData>\n"
            + string.Concat(files.Select(file => $"<Piece Source=\"{Path.GetFileName(file)}\"/>\n"))
            + "</PUnstructuredGrid>\n</VTKFile>\n";
    }

    /// <summary>The text of a .pvd file that lists a grid for each time.</summary>
    public static string Collection(double[] times, Func<int, string> fileOf)
    {
        var pvd = new StringBuilder(Opening + "<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n");
        for (int i = 0; i < times.Length; i++)
        {
            pvd.Append("<DataSet timestep=\"" + Text.Exact(times[i]) + "\" part=\"0\" file=\"" + fileOf(i) + "\"/>\n");
        }

        return pvd.Append("</Collection>\n</VTKFile>\n").ToString();
    }

    public void Dispose() => appended.Dispose();

    private void AddSingle(string name, ReadOnlySpan<double> values, int components = 1)
    {
        float[] single = new float[values.Length];
        for (int i = 0; i < single.Length; i++)
        {
            single[i] = (float)values[i];
        }

        // Three components of a flow have too few repeats to be worth the search for them.
        Add(name, "Float32", MemoryMarshal.AsBytes(single.AsSpan()), components, isPacked: components == 1);
    }

    private void Add(string name, string type, ReadOnlySpan<byte> data, int components = 1, bool isPacked = true)
    {
        long start = appended.Length;
        xml.Append(
            "<DataArray type=\""
                + type
                + $"\" Name=\"{name}\" NumberOfComponents=\"{components}\" format=\"appended\" offset=\"{start}\"/>\n"
        );

        // The header: the number of blocks, the size of a full one and of a partial last one, then each one's
        // compressed size.
        int blocks = (data.Length + BlockBytes - 1) / BlockBytes;
        long[] header = new long[3 + blocks];
        header[0] = blocks;
        header[1] = BlockBytes;
        header[2] = data.Length % BlockBytes;
        appended.Position = start + sizeof(long) * header.Length;
        for (int block = 0; block < blocks; block++)
        {
            long before = appended.Position;
            CompressionLevel level = isPacked ? CompressionLevel.Fastest : CompressionLevel.NoCompression;
            using (var zlib = new ZLibStream(appended, level, leaveOpen: true))
            {
                zlib.Write(data.Slice(block * BlockBytes, Math.Min(BlockBytes, data.Length - block * BlockBytes)));
            }

            header[3 + block] = appended.Position - before;
        }

        appended.Position = start;
        appended.Write(MemoryMarshal.AsBytes(header.AsSpan()));
    }

    private void Close(Stream file)
    {
        file.Write(
            Encoding.UTF8.GetBytes(
                xml.Append("</Piece>\n</UnstructuredGrid>\n<AppendedData encoding=\"raw\">\n_").ToString()
            )
        );
        appended.WriteTo(file);
        file.Write("\n</AppendedData>\n</VTKFile>\n"u8);
    }
}
