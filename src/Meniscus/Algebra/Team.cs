using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Meniscus.Algebra;

/// <summary>
/// Threads that share loops of a few microseconds. Work is cut into chunks that depend only on the team's size, so
/// results do not depend on which thread takes which. The caller works too, and never waits for a thread to wake.
/// Each thread starts at the same part of every loop, whose data may still be in its cache. Loops may be nested: a
/// thread with nothing to do helps with any that is open.
/// </summary>
internal sealed class Team : IDisposable
{
    private static readonly long SpinTicks = Stopwatch.Frequency / 500;

    // This thread's place in its team; zero for a caller.
    [ThreadStatic]
    private static int member;

    private readonly object gate = new();
    private readonly Job?[] open;
    private volatile bool disposed;
    private int sleepers;
    private int posted;

    public Team(int size, Processes? processes = null)
    {
        Size = size;
        Processes = processes ?? Processes.Alone;
        open = new Job?[8];
        for (int i = 1; i < size; i++)
        {
            new Thread(Serve) { IsBackground = true, Name = "Meniscus worker" }.Start(i);
        }
    }

    public static Team Alone { get; } = new(1);

    public int Size { get; }

    /// <summary>Those that share the run, each with a team of its own.</summary>
    public Processes Processes { get; }

    /// <summary>Where a chunk starts when <paramref name="count"/> items are cut into equal chunks.</summary>
    public static int Bound(int count, int chunk, int chunks) => (int)((long)count * chunk / chunks);

    /// <summary>One chunk for each thread, but none smaller than <paramref name="grain"/>.</summary>
    public int Chunks(int count, int grain) => Math.Clamp(count / grain, 1, Size);

    /// <summary>A few chunks for each thread, for work that is uneven or shares the threads with other work.</summary>
    public int FineChunks(int count, int grain) => Size == 1 ? 1 : Math.Clamp(count / grain, 1, 4 * Size);

    /// <summary>As <see cref="Split"/>, with <see cref="FineChunks"/>.</summary>
    public void SplitFinely(int count, int grain, Action<int, int> body)
    {
        int chunks = FineChunks(count, grain);
        For(chunks, chunk => body(Bound(count, chunk, chunks), Bound(count, chunk + 1, chunks)));
    }

    /// <summary>Calls the body with the start and end of each chunk.</summary>
    public void Split(int count, int grain, Action<int, int> body)
    {
        int chunks = Chunks(count, grain);
        For(chunks, chunk => body(Bound(count, chunk, chunks), Bound(count, chunk + 1, chunks)));
    }

    /// <param name="inOrder">Whether the chunks must be begun in order, as they wait for earlier ones.</param>
    public void For(int chunks, Action<int> body, bool inOrder = false)
    {
        if (Size == 1 || chunks == 1)
        {
            for (int chunk = 0; chunk < chunks; chunk++)
            {
                body(chunk);
            }

            return;
        }

        var job = new Job(chunks, body, inOrder ? 1 : Size);
        int slot = 0;
        while (slot < open.Length && Interlocked.CompareExchange(ref open[slot], job, null) is not null)
        {
            slot++;
        }

        Interlocked.Increment(ref posted);
        Wake();
        job.Work();
        if (slot < open.Length)
        {
            Volatile.Write(ref open[slot], null);
        }

        for (int spins = 1; !job.IsDone; spins++)
        {
            Help(spins);
        }

        job.Failure?.Throw();
    }

    /// <summary>A loop of large chunks, and other work whose small ones fill the gaps that those leave.</summary>
    public void For(int chunks, Action<int> body, Action? filler)
    {
        // In a divided run that work may meet the other processes, which only this thread can.
        bool isShared = filler is not null && !Processes.IsDivided;
        For(isShared ? chunks + 1 : chunks, chunk =>
        {
            if (chunk < chunks)
            {
                body(chunk);
            }
            else
            {
                filler!();
            }
        });
        if (!isShared)
        {
            filler?.Invoke();
        }
    }

    /// <summary>
    /// Computes two things side by side; in turn if the run is divided, as both may meet the other processes.
    /// </summary>
    public (TFirst, TSecond) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second)
    {
        if (Processes.IsDivided)
        {
            return (first(), second());
        }

        (TFirst, TSecond) results = default;
        For(2, which =>
        {
            if (which == 0)
            {
                results.Item1 = first();
            }
            else
            {
                results.Item2 = second();
            }
        });
        return results;
    }

    public void Dispose()
    {
        disposed = true;
        Interlocked.Increment(ref posted);
        Wake();
    }

    private void Wake()
    {
        if (Volatile.Read(ref sleepers) > 0)
        {
            lock (gate)
            {
                Monitor.PulseAll(gate);
            }
        }
    }

    private void Serve(object? place)
    {
        member = (int)place!;
        while (!disposed)
        {
            int seen = Volatile.Read(ref posted);
            long deadline = Stopwatch.GetTimestamp() + SpinTicks;
            for (int spins = 1; spins % 16 != 0 || Stopwatch.GetTimestamp() < deadline; spins++)
            {
                Cores.Await(member);
                Help(spins);
            }

            lock (gate)
            {
                Interlocked.Increment(ref sleepers);
                while (Volatile.Read(ref posted) == seen && !disposed)
                {
                    Monitor.Wait(gate);
                }

                Interlocked.Decrement(ref sleepers);
            }
        }
    }

    /// <summary>Works on the open loops, then spins, and now and then offers the core to other threads.</summary>
    private void Help(int spins)
    {
        for (int slot = 0; slot < open.Length; slot++)
        {
            Volatile.Read(ref open[slot])?.Work();
        }

        if (spins % 256 == 0)
        {
            Thread.Yield();
        }
        else
        {
            Thread.SpinWait(1);
        }
    }

    /// <param name="shares">The number of runs of chunks that are one thread's each.</param>
    private sealed class Job(int chunks, Action<int> body, int shares)
    {
        private readonly int[] claims = new int[chunks];
        private volatile bool isClaimed;
        private int done;

        public bool IsDone => Volatile.Read(ref done) == chunks;

        public ExceptionDispatchInfo? Failure { get; private set; }

        /// <summary>Works forwards through this thread's own run, and then backwards through the others.</summary>
        public void Work()
        {
            if (isClaimed)
            {
                return;
            }

            int first = Bound(chunks, member % shares, shares);
            int end = Bound(chunks, member % shares + 1, shares);
            for (int chunk = first; chunk < end; chunk++)
            {
                Take(chunk);
            }

            for (int back = 1; back <= chunks - (end - first); back++)
            {
                Take((first - back + chunks) % chunks);
            }

            isClaimed = true;
        }

        private void Take(int chunk)
        {
            if (Volatile.Read(ref claims[chunk]) != 0 || Interlocked.Exchange(ref claims[chunk], 1) != 0)
            {
                return;
            }

            try
            {
                body(chunk);
            }
            catch (Exception exception)
            {
                Failure = ExceptionDispatchInfo.Capture(exception);
            }

            Interlocked.Increment(ref done);
        }
    }
}
