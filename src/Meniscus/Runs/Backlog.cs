using Meniscus.Algebra;

namespace Meniscus.Runs;

/// <summary>Does jobs in order on a thread of its own, so that the solver need not wait for the disk.</summary>
internal sealed class Backlog : IDisposable
{
    private const int IdleMilliseconds = 200;
    private const int MostLargeJobs = 2;
    private readonly object gate = new();
    private readonly Action afterBatch;
    private readonly Thread thread;
    private List<Action> jobs = [];
    private int largeJobs;
    private bool closed;
    private volatile Exception? failure;

    /// <param name="afterBatch">Runs after each batch of jobs, and a few times a second.</param>
    public Backlog(Action afterBatch)
    {
        this.afterBatch = afterBatch;
        thread = new Thread(Work) { IsBackground = true, Name = "Meniscus output" };
        thread.Start();
    }

    /// <summary>What the first job that failed threw. Later jobs still run.</summary>
    public Exception? Failure => failure;

    /// <summary>Adds a small job, which may wait for the next batch.</summary>
    public void Add(Action job)
    {
        lock (gate)
        {
            jobs.Add(job);
        }
    }

    /// <summary>
    /// Adds a job that holds much memory. Its data are made only once there is room, so a slow disk holds the caller
    /// back.
    /// </summary>
    public void AddLarge(Func<Action> prepare)
    {
        lock (gate)
        {
            while (largeJobs >= MostLargeJobs)
            {
                Monitor.Wait(gate);
            }
        }

        Action job = prepare();
        lock (gate)
        {
            largeJobs++;
            jobs.Add(() => Cores.TakeOneFor(job));
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>Returns once every job is done.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            closed = true;
            Monitor.PulseAll(gate);
        }

        thread.Join();
    }

    private void Work()
    {
        bool last = false;
        while (!last)
        {
            List<Action> batch;
            int large;
            lock (gate)
            {
                if (largeJobs == 0 && !closed)
                {
                    Monitor.Wait(gate, IdleMilliseconds);
                }

                batch = jobs;
                jobs = [];
                large = largeJobs;
                last = closed;
            }

            batch.ForEach(Attempt);
            batch.Clear();
            Attempt(afterBatch);
            lock (gate)
            {
                largeJobs -= large;
                Monitor.PulseAll(gate);
            }
        }
    }

    private void Attempt(Action job)
    {
        try
        {
            job();
        }
        catch (Exception error)
        {
            failure ??= error;
        }
    }
}
