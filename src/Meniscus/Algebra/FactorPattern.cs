namespace Meniscus.Algebra;

/// <summary>
/// The order of elimination for a matrix with a symmetric pattern, and its factors' shape: dense panels of columns.
/// Their widths and heights are whole vectors, so some positions in the order hold no unknown.
/// </summary>
internal sealed class FactorPattern
{
    public const int WidestPanel = 48;

    // Threads share the work in about so many branches of the tree, if it has at least so many multiplications.
    private const int Branches = 12;
    private const double LeastSharedWork = 2e5;

    private readonly int[] rows;
    private readonly Buckets updatesOf;
    private readonly Update[] updates;

    public FactorPattern(Graph graph)
    {
        Graph = graph;
        var supernodes = new Supernodes(graph, AfterLeaders(graph, new MinimumDegree(graph).Order));
        Position = new int[graph.GroupStart[^1]];
        int[] firstOfRun = Place(supernodes);
        Size = firstOfRun[^1];
        Original = new int[Size];
        Array.Fill(Original, -1);
        for (int unknown = 0; unknown < Position.Length; unknown++)
        {
            Original[Position[unknown]] = unknown;
        }

        List<Panel> panels = [];
        rows = ListRows(supernodes, firstOfRun, panels);
        Panels = [.. panels];
        foreach (Panel panel in Panels)
        {
            Entries += (long)panel.Width * panel.Stride;
            Tallest = Math.Max(Tallest, panel.Stride);
        }

        List<int> targets = [];
        updates = ListUpdates(targets, out int[] parents);
        updatesOf = new Buckets([.. targets], Panels.Length);
        Tasks = Divide(parents);
    }

    public Graph Graph { get; }

    /// <summary>The number of positions. The next one takes what falls on the rows that fill a panel up.</summary>
    public int Size { get; }

    /// <summary>The unknown at each position in the order, or −1.</summary>
    public int[] Original { get; }

    public int[] Position { get; }

    public Panel[] Panels { get; }

    /// <summary>Runs of panels. Each needs only earlier ones, and the first ones need none.</summary>
    public (int First, int End)[] Tasks { get; }

    /// <summary>The numbers stored in one triangular factor.</summary>
    public long Entries { get; }

    public int Tallest { get; }

    /// <summary>The panel's rows in rising order, its own columns first.</summary>
    public ReadOnlySpan<int> Rows(in Panel panel) => rows.AsSpan(panel.RowStart, panel.Stride);

    /// <summary>What earlier panels take from this one, as <see cref="UpdateAt"/> has it.</summary>
    public ReadOnlySpan<int> UpdatesOf(int panel) => updatesOf[panel];

    public Update UpdateAt(int index) => updates[index];

    /// <summary>A lone unknown waits for a larger group just before it, which may have to fill its diagonal.</summary>
    private static List<int> AfterLeaders(Graph graph, List<int> order)
    {
        bool[] isReached = new bool[graph.Count + 1];
        bool Follows(int group) =>
            group > 0 && group < graph.Count && graph.Weight(group) == 1 && graph.Weight(group - 1) > 1;
        List<int> delayed = new(order.Count);
        foreach (int group in order)
        {
            isReached[group] = true;
            if (!Follows(group) || isReached[group - 1])
            {
                delayed.Add(group);
            }

            if (isReached[group + 1] && Follows(group + 1))
            {
                delayed.Add(group + 1);
            }
        }

        return delayed;
    }

    private static int WholeVectors(int count) => (count + 3) & ~3;

    /// <returns>The first position of each supernode, and the end of the last.</returns>
    private int[] Place(Supernodes supernodes)
    {
        int[] firstOfRun = new int[supernodes.Runs.Count + 1];
        for (int run = 0, place = 0; run < supernodes.Runs.Count; run++)
        {
            int next = firstOfRun[run];
            for (; place < supernodes.Runs[run].End; place++)
            {
                int group = supernodes.Order[place];
                for (int unknown = Graph.GroupStart[group]; unknown < Graph.GroupStart[group + 1]; unknown++)
                {
                    Position[unknown] = next++;
                }
            }

            firstOfRun[run + 1] = WholeVectors(next);
        }

        return firstOfRun;
    }

    private int[] ListRows(Supernodes supernodes, int[] firstOfRun, List<Panel> panels)
    {
        List<int> all = new(2 * supernodes.Rows.Length + 2 * Size);
        void AddRun(int first, int count)
        {
            for (int k = 0; k < count; k++)
            {
                all.Add(first + k);
            }
        }

        void AddGroup(int group) =>
            AddRun(Graph.Weight(group) > 0 ? Position[Graph.GroupStart[group]] : 0, Graph.Weight(group));

        long offset = 0;
        for (int run = 0, row = 0; run < supernodes.Runs.Count; run++)
        {
            int start = all.Count;
            int width = firstOfRun[run + 1] - firstOfRun[run];
            AddRun(firstOfRun[run], width);
            for (; row < supernodes.Runs[run].RowEnd; row++)
            {
                AddGroup(supernodes.Order[supernodes.Rows[row]]);
            }

            for (int hub = 0; hub < Graph.Hubs.Count && run + 1 < supernodes.Runs.Count; hub++)
            {
                AddGroup(Graph.Hubs[hub]);
            }

            int height = all.Count - start;
            while (all.Count < start + WholeVectors(height))
            {
                all.Add(Size);
            }

            for (int done = 0; done < width; done += WidestPanel)
            {
                int own = Math.Min(WidestPanel, width - done);
                panels.Add(new Panel(firstOfRun[run] + done, own, start + done, height - done, offset));
                offset += (long)own * panels[^1].Stride;
            }
        }

        return [.. all];
    }

    /// <param name="parents">For each panel the first that it updates, or −1.</param>
    private Update[] ListUpdates(List<int> targets, out int[] parents)
    {
        int[] panelOf = new int[Size];
        for (int p = 0; p < Panels.Length; p++)
        {
            panelOf.AsSpan(Panels[p].First, Panels[p].Width).Fill(p);
        }

        List<Update> list = [];
        parents = new int[Panels.Length];
        for (int p = 0; p < Panels.Length; p++)
        {
            ReadOnlySpan<int> own = Rows(Panels[p])[..Panels[p].Height];
            parents[p] = Panels[p].Width < own.Length ? panelOf[own[Panels[p].Width]] : -1;
            for (int from = Panels[p].Width, to; from < own.Length; from = to)
            {
                int target = panelOf[own[from]];
                int end = Panels[target].First + Panels[target].Width;
                for (to = from + 1; to < own.Length && own[to] < end; )
                {
                    to++;
                }

                list.Add(new Update(p, from, to));
                targets.Add(target);
            }
        }

        return [.. list];
    }

    /// <summary>Whole branches first, and then each panel of the trunk by itself.</summary>
    private (int, int)[] Divide(int[] parents)
    {
        double[] own = Array.ConvertAll(Panels, panel => 0.5 * panel.Width * panel.Height * panel.Height);
        double[] below = own[..];
        double total = 0;
        for (int p = 0; p < Panels.Length; p++)
        {
            total += own[p];
            if (parents[p] >= 0)
            {
                below[parents[p]] += below[p];
            }
        }

        double most = total < LeastSharedWork ? double.MaxValue : total / Branches;
        List<(int, int)> branches = [];
        List<(int, int)> trunk = [];
        double gathered = 0;
        int reached = 0;
        for (int p = 0, first = 0; p < Panels.Length; p++)
        {
            if (below[p] > most)
            {
                trunk.Add((p, p + 1));
                first = p + 1;
                continue;
            }

            gathered += own[p];
            reached = parents[p] >= 0 && below[parents[p]] <= most ? Math.Max(reached, parents[p]) : reached;
            if (p + 1 == Panels.Length || below[p + 1] > most || (reached <= p && gathered > most))
            {
                branches.Add((first, p + 1));
                first = p + 1;
                gathered = 0;
            }
        }

        return [.. branches, .. trunk];
    }
}

/// <summary>
/// Consecutive columns of a factor that share their rows, stored by columns from <paramref name="Offset"/> on.
/// </summary>
internal readonly record struct Panel(int First, int Width, int RowStart, int Height, long Offset)
{
    /// <summary>The height in whole vectors. The rows beyond the height are zero.</summary>
    public int Stride => (Height + 3) & ~3;
}

/// <summary>The rows [From, To) of a source panel, which are columns of a later one.</summary>
internal readonly record struct Update(int Source, int From, int To);
