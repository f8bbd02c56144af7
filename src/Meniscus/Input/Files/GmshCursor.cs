using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using Meniscus.Cases;

namespace Meniscus.Input;

/// <summary>Reads the numbers of a Gmsh file, which come in the same order whether they are text or binary.</summary>
internal sealed class GmshCursor
{
    private readonly byte[] bytes;
    private readonly string path;
    private int position;
    private int sizeWidth = 8;
    private bool isBigEndian;

    public GmshCursor(byte[] content, string path)
    {
        this.path = path;
        string[] head = Encoding
            .Latin1.GetString(content, 0, Math.Min(content.Length, 40))
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        IsBinary = head is ["$MeshFormat", _, "1", ..];
        bytes = IsBinary ? content : Encoding.UTF8.GetBytes(InputFile.Decode(content));
    }

    public bool IsBinary { get; }

    public CaseException Fault(string cause) =>
        IsBinary
            ? InputFile.Fault(path, $"at byte {position}, {cause}")
            : InputFile.Fault(path, cause, 1 + bytes.AsSpan(0, Math.Max(0, position - 1)).Count((byte)'\n'));

    /// <summary>The next line that is not blank; empty at the end of the file.</summary>
    public string Line()
    {
        SkipSpace();
        int start = position;
        int length = bytes.AsSpan(start).IndexOf((byte)'\n');
        position = length < 0 ? bytes.Length : start + length + 1;
        return Encoding.UTF8.GetString(bytes, start, position - start).Trim();
    }

    /// <summary>A count that stands on a line of its own, as text even in a binary file.</summary>
    public int CountLine() => CountIn(Line());

    public int CountIn(string line) => Plausible(Whole(Encoding.UTF8.GetBytes(line)));

    /// <summary>The number one, from which a binary file's byte order is told.</summary>
    public void ReadByteOrder(int width)
    {
        sizeWidth = width;
        int one = BinaryPrimitives.ReadInt32LittleEndian(Take(4));
        isBigEndian = one == 1 << 24;
        if (one != 1 && !isBigEndian)
        {
            throw Damaged("the mark of the byte order is wrong");
        }
    }

    public long Int() =>
        !IsBinary ? Whole(Word())
        : isBigEndian ? BinaryPrimitives.ReadInt32BigEndian(Take(4))
        : BinaryPrimitives.ReadInt32LittleEndian(Take(4));

    /// <summary>A size_t of the machine that wrote the file.</summary>
    public long Size() => !IsBinary || sizeWidth == 4 ? Int() : Long();

    /// <summary>A number of items that are to follow, each of which takes a byte at least.</summary>
    public int Plausible(long count) =>
        count >= 0 && count <= bytes.Length - position ? (int)count : throw Damaged($"{count} items cannot follow");

    public double Real()
    {
        if (IsBinary)
        {
            return BitConverter.Int64BitsToDouble(Long());
        }

        ReadOnlySpan<byte> word = Word();
        return double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw Unexpected(word, "a number");
    }

    public Vec Point() => new(Real(), Real(), Real());

    public void EndSection(string section)
    {
        if (!Line().Equals("$End" + section[1..], StringComparison.OrdinalIgnoreCase))
        {
            throw Damaged($"{Wording.Quote(section)} does not end where its counts say");
        }
    }

    /// <summary>Moves to the line that ends the section.</summary>
    public void SkipSection(string section)
    {
        int offset = bytes.AsSpan(position).IndexOf(Encoding.UTF8.GetBytes("$End" + section[1..]));
        position += offset >= 0 ? offset : throw Damaged($"{Wording.Quote(section)} has no end");
    }

    public CaseException Damaged(string cause) =>
        Fault($"{cause}. The file is damaged or cut short: save it again from Gmsh.");

    private CaseException Unexpected(ReadOnlySpan<byte> word, string wanted) =>
        Damaged(
            word.IsEmpty ? "the file ends too soon" : $"{Wording.Quote(Encoding.UTF8.GetString(word))} is not {wanted}"
        );

    private long Whole(ReadOnlySpan<byte> word) =>
        long.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value)
            ? value
            : throw Unexpected(word, "a whole number");

    private long Long() =>
        isBigEndian ? BinaryPrimitives.ReadInt64BigEndian(Take(8)) : BinaryPrimitives.ReadInt64LittleEndian(Take(8));

    private ReadOnlySpan<byte> Take(int count)
    {
        position += count <= bytes.Length - position ? count : throw Damaged("the file ends too soon");
        return bytes.AsSpan(position - count, count);
    }

    private ReadOnlySpan<byte> Word()
    {
        SkipSpace();
        int start = position;
        while (position < bytes.Length && bytes[position] > ' ')
        {
            position++;
        }

        return bytes.AsSpan(start..position);
    }

    private void SkipSpace()
    {
        while (position < bytes.Length && bytes[position] <= ' ')
        {
            position++;
        }
    }
}
