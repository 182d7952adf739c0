#include "core/parallel.h"

#include "core/system.h"

#include <pthread.h>
#include <stdatomic.h>

enum { STACK_BYTES = 1 << 20 };

typedef struct {
    ss_task *task;
    void *context;
    size_t first, end;
    pthread_t thread;
    unsigned worker;
    bool started;
} share;

unsigned ss_thread_count(unsigned requested)
{
    if (requested == 0)
        requested = ss_processors();
    return requested < SS_MAX_THREADS ? requested : SS_MAX_THREADS;
}

static void *do_share(void *argument)
{
    share *s = argument;
    if (s->first < s->end)
        s->task(s->context, s->first, s->end, s->worker);
    return NULL;
}

static bool start(share *s)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    bool started = pthread_create(&s->thread, &attributes, do_share, s) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

void ss_parallel(unsigned threads, size_t items, ss_task *task, void *context)
{
    share shares[SS_MAX_THREADS];
    for (unsigned w = 0; w < threads; w++) {
        shares[w] = (share){.task = task,
                            .context = context,
                            .first = items * w / threads,
                            .end = items * (w + 1) / threads,
                            .worker = w};
        shares[w].started = w > 0 && start(&shares[w]);
    }
    for (unsigned w = 0; w < threads; w++) {
        if (shares[w].started)
            pthread_join(shares[w].thread, NULL);
        else
            do_share(&shares[w]);
    }
}

typedef struct {
    ss_item_task *task;
    void *context;
    size_t items;
    atomic_size_t next;
    struct {
        size_t item;
        ss_status status;
        ss_error why;
    } last[SS_MAX_THREADS];
} item_queue;

static void take_items(void *context, size_t first, size_t end, unsigned worker)
{
    item_queue *q = context;
    (void)first, (void)end;
    for (size_t item; q->last[worker].status == SS_OK && (item = q->next++) < q->items;) {
        q->last[worker].item = item;
        q->last[worker].status = q->task(q->context, item, worker, &q->last[worker].why);
    }
}

ss_status ss_for_each(unsigned threads, size_t items, ss_item_task *task, void *context,
                      ss_error *err)
{
    item_queue q = {.task = task, .context = context, .items = items};
    unsigned workers = (unsigned)ss_min(threads, items), first = 0;
    ss_parallel(workers, workers, take_items, &q);
    for (unsigned w = 1; w < workers; w++)
        if (q.last[w].status != SS_OK &&
            (q.last[first].status == SS_OK || q.last[w].item < q.last[first].item))
            first = w;
    if (q.last[first].status != SS_OK && err)
        *err = q.last[first].why;
    return q.last[first].status;
}
