using System.Globalization;

namespace Meniscus.Results;

/// <summary>Numbers and users' words as they appear in files, whatever the locale.</summary>
internal static class Text
{
    /// <summary>The shortest digits that read back as the same number.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>A number for people: 0.2417, 12000, 3.1e-7.</summary>
    public static string Rounded(double value, int digits = 5)
    {
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? "-" : value > 0 ? "inf" : "-inf";
        }

        double size = Math.Abs(value);
        if (size is 0 or (>= 1e-3 and < 1e6))
        {
            int decimals = size == 0 ? 0 : Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
            return (value + 0.0).ToString("0." + new string('#', decimals), CultureInfo.InvariantCulture);
        }

        return value.ToString("0." + new string('#', digits - 1) + "e0", CultureInfo.InvariantCulture);
    }

    /// <summary>A span of wall time: 0.42 s, 3 min 20 s, 5 h 2 min.</summary>
    public static string Duration(double seconds) =>
        seconds < 60 ? seconds.ToString(seconds < 10 ? "0.00" : "0", CultureInfo.InvariantCulture) + " s"
        : seconds < 3600 ? $"{(int)seconds / 60} min {(int)seconds % 60} s"
        : $"{(long)seconds / 3600} h {(long)seconds % 3600 / 60} min";

    public static string Bytes(long bytes) => bytes < 1e9 ? Rounded(bytes / 1e6, 2) + " MB" : Rounded(bytes / 1e9, 2) + " GB";

    /// <summary>Text that stays text in an element or a quoted attribute of HTML and XML.</summary>
    public static string Html(string text) =>
        text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\"", "&quot;");

    /// <summary>A CSV cell that no spreadsheet takes for a formula.</summary>
    public static string CsvCell(string text)
    {
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
        {
            text = "'" + text;
        }

        return text.AsSpan().IndexOfAny(",;\"\r\n") < 0 ? text : "\"" + text.Replace("\"", "\"\"") + "\"";
    }
}
