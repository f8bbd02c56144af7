using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Meniscus.Algebra;

/// <summary>
/// Threads that share loops of a few microseconds. Work is cut into chunks that depend only on the team's size, so
/// results do not depend on which thread takes which. The caller works too, and never waits for a thread to wake.
/// </summary>
internal sealed class Team : IDisposable
{
    private static readonly long SpinTicks = Stopwatch.Frequency / 2000;
    private readonly object gate = new();
    private volatile Job? current;
    private volatile bool disposed;
    private int sleepers;

    public Team(int size)
    {
        Size = size;
        for (int i = 1; i < size; i++)
        {
            new Thread(Serve) { IsBackground = true, Name = "Meniscus worker" }.Start();
        }
    }

    public static Team Alone { get; } = new(1);

    public int Size { get; }

    /// <summary>Where a chunk starts when <paramref name="count"/> items are cut into equal chunks.</summary>
    public static int Bound(int count, int chunk, int chunks) => (int)((long)count * chunk / chunks);

    /// <summary>One chunk for each thread, but none smaller than <paramref name="grain"/>.</summary>
    public int Chunks(int count, int grain) => Math.Clamp(count / grain, 1, Size);

    /// <summary>Calls the body with the start and end of each chunk.</summary>
    public void Split(int count, int grain, Action<int, int> body)
    {
        int chunks = Chunks(count, grain);
        For(chunks, chunk => body(Bound(count, chunk, chunks), Bound(count, chunk + 1, chunks)));
    }

    public void For(int chunks, Action<int> body)
    {
        if (Size == 1 || chunks == 1)
        {
            for (int chunk = 0; chunk < chunks; chunk++)
            {
                body(chunk);
            }

            return;
        }

        var job = new Job(chunks, body);
        current = job;
        Wake();
        job.Work();
        job.Await();
    }

    public void Dispose()
    {
        disposed = true;
        Wake();
    }

    private void Wake()
    {
        if (Interlocked.CompareExchange(ref sleepers, 0, 0) > 0)
        {
            lock (gate)
            {
                Monitor.PulseAll(gate);
            }
        }
    }

    private void Serve()
    {
        Job? last = null;
        while (!disposed)
        {
            long deadline = Stopwatch.GetTimestamp() + SpinTicks;
            for (int spins = 1; current == last && Stopwatch.GetTimestamp() < deadline; spins++)
            {
                Pause(spins);
            }

            if (current == last)
            {
                lock (gate)
                {
                    Interlocked.Increment(ref sleepers);
                    while (current == last && !disposed)
                    {
                        Monitor.Wait(gate);
                    }

                    Interlocked.Decrement(ref sleepers);
                }
            }

            (last = current)?.Work();
        }
    }

    /// <summary>Spins, but now and then offers the core to other threads.</summary>
    private static void Pause(int spins)
    {
        if (spins % 128 == 0)
        {
            Thread.Yield();
        }
        else
        {
            Thread.SpinWait(2);
        }
    }

    private sealed class Job(int chunks, Action<int> body)
    {
        private int claimed;
        private int done;
        private ExceptionDispatchInfo? failure;

        public void Work()
        {
            for (int chunk; (chunk = Interlocked.Increment(ref claimed) - 1) < chunks;)
            {
                try
                {
                    body(chunk);
                }
                catch (Exception exception)
                {
                    failure = ExceptionDispatchInfo.Capture(exception);
                }

                Interlocked.Increment(ref done);
            }
        }

        public void Await()
        {
            for (int spins = 1; Volatile.Read(ref done) < chunks; spins++)
            {
                Pause(spins);
            }

            failure?.Throw();
        }
    }
}
