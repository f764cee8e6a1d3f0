#include "support/parallel.h"

#include "support/bounds.h"

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

/* In seconds. It must outweigh starting and joining the thread. */
static const double WORK_WORTH_A_THREAD = 3e-4;

typedef struct {
    parallel_loop *loop;
    slong batch, stride;
    atomic_long taken;
} work_queue;

/* Batches are taken in a scattered order, so the share taken tracks the share of work done. */
static bool run_batch(work_queue *queue)
{
    const slong count = queue->loop->count;
    const slong batches = (count + queue->batch - 1) / queue->batch;
    const slong ticket = atomic_fetch_add(&queue->taken, 1);
    if (ticket >= batches)
        return false;
    const slong first = ticket * queue->stride % batches * queue->batch;
    for (slong item = first; item < FLINT_MIN(first + queue->batch, count); item++)
        queue->loop->run(queue->loop, item);
    return true;
}

static void *serve(void *queue)
{
    while (run_batch(queue))
        continue;
    flint_cleanup();
    return NULL;
}

static slong usable_cores(void)
{
#ifdef HAVE_SCHED_GETAFFINITY
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0)
        return CPU_COUNT(&cores);
#endif
    return sysconf(_SC_NPROCESSORS_ONLN);
}

/* A stack counts in full against a cap on memory, and the work needs most of that. */
static double affordable_threads(void)
{
    static const double SHARE_FOR_STACKS = 0.15;
    pthread_attr_t defaults;
    size_t stack = 0;
    if (pthread_attr_init(&defaults) != 0)
        return 1;
    pthread_attr_getstacksize(&defaults, &stack);
    pthread_attr_destroy(&defaults);
    return 1 + SHARE_FOR_STACKS * process_memory_cap() / (double)FLINT_MAX(stack, 1);
}

static slong thread_count(const parallel_loop *loop, const job *j)
{
    if (loop->work < 2 * WORK_WORTH_A_THREAD)
        return 1;
    const double useful = FLINT_MIN(loop->work / WORK_WORTH_A_THREAD, (double)loop->count);
    const slong wanted = FLINT_MIN(j->threads > 0 ? j->threads : usable_cores(), MAX_THREADS);
    return (slong)fmin(fmin(useful, (double)wanted), affordable_threads());
}

bool parallel_run(parallel_loop *loop, job *j)
{
    enum { MOST_BATCHES = 2048 }; /* many for each thread, so that they finish together */
    enum { PRIME_ABOVE_MOST_BATCHES = 3313 }; /* so that the stride reaches every batch once */
    work_queue queue = {loop, loop->count / MOST_BATCHES + 1, PRIME_ABOVE_MOST_BATCHES, 0};
    pthread_t helpers[MAX_THREADS];
    const slong wanted = thread_count(loop, j) - 1;
    slong started = 0;
    while (started < wanted && pthread_create(&helpers[started], NULL, serve, &queue) == 0)
        started++;

    bool ok = true;
    while (ok && run_batch(&queue)) {
        const double taken = (double)(atomic_load(&queue.taken) * queue.batch);
        ok = job_progress(j, taken / (double)loop->count);
    }
    atomic_store(&queue.taken, loop->count);
    for (slong i = 0; i < started; i++)
        pthread_join(helpers[i], NULL);
    return ok;
}
