/* Fork and join. */
#pragma once

#include "core/base.h"

enum { SS_MAX_THREADS = 64 };

/* Does items [first, end) as worker number `worker`. */
typedef void ss_task(void *context, size_t first, size_t end, unsigned worker);

/* The threads to use for a request, where 0 asks for one on each processor. */
unsigned ss_thread_count(unsigned requested);

/* Gives each of `threads` workers one run of the items. If a thread cannot be had, the caller
 * does its share. */
void ss_parallel(unsigned threads, size_t items, ss_task *task, void *context);

typedef ss_status ss_item_task(void *context, size_t item, unsigned worker, ss_error *err);

/* For items that may fail, or differ in cost: each worker takes the next that is left. Any failure
 * that is returned is that of the first item to have one. */
ss_status ss_for_each(unsigned threads, size_t items, ss_item_task *task, void *context,
                      ss_error *err);
