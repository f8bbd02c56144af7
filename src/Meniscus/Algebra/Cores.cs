namespace Meniscus.Algebra;

/// <summary>
/// Shares the cores between a <see cref="Team"/> and long jobs beside it. A worker that lost its core in the middle of
/// a chunk would hold up all the others, so it rests instead.
/// </summary>
internal static class Cores
{
    private static readonly object Gate = new();
    private static volatile int taken;

    /// <summary>Does a job on this thread, which belongs to no team.</summary>
    public static void TakeOneFor(Action job)
    {
        Change(1);
        try
        {
            job();
        }
        finally
        {
            Change(-1);
        }
    }

    /// <summary>Returns once there is a core for the worker with this place in its team.</summary>
    public static void Await(int member)
    {
        if (!IsTaken(member))
        {
            return;
        }

        lock (Gate)
        {
            while (IsTaken(member))
            {
                Monitor.Wait(Gate);
            }
        }
    }

    private static bool IsTaken(int member) => taken > 0 && member + taken >= Environment.ProcessorCount;

    private static void Change(int count)
    {
        lock (Gate)
        {
            taken += count;
            Monitor.PulseAll(Gate);
        }
    }
}
