using System.Runtime.CompilerServices;

namespace Meniscus.Algebra;

/// <summary>
/// A table from pairs to numbers, as a short list for each first member. Unlike a <see cref="KeyTable"/>, it keeps a
/// mesh's neighbouring edges near each other in memory.
/// </summary>
/// <param name="firsts">Above every first member.</param>
internal sealed class PairTable(int firsts, int expected)
{
    // The entry 0 ends a list.
    private readonly int[] latest = new int[firsts];
    private Entry[] entries = GC.AllocateUninitializedArray<Entry>(expected + 2);
    private int count = 1;

    /// <summary>The number under a pair, which is −1 when the pair is new.</summary>
    public ref int this[int first, int second]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Entry[] all = entries;
            for (int index = latest[first]; index != 0; index = all[index].Earlier)
            {
                if (all[index].Second == second)
                {
                    return ref all[index].Value;
                }
            }

            if (count == all.Length)
            {
                Array.Resize(ref entries, 2 * count);
            }

            entries[count] = new Entry
            {
                Second = second,
                Earlier = latest[first],
                Value = -1,
            };
            latest[first] = count;
            return ref entries[count++].Value;
        }
    }

    private struct Entry
    {
        public int Second;
        public int Earlier;
        public int Value;
    }
}
