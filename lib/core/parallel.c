#include "core/parallel.h"

#include "core/system.h"

#include <pthread.h>
#include <stdbool.h>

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
