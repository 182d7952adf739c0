#include "core/batches.h"

#include "core/kernels.h"

ss_status ss_batches_init(ss_batches *b, size_t width, size_t capacity, ss_error *err)
{
    *b = (ss_batches){.width = width, .capacity = capacity, .size = 1};
    SS_ALLOC(b->sums, width * capacity, err);
    return SS_OK;
}

void ss_batches_release(ss_batches *b)
{
    free(b->sums);
    b->sums = NULL;
}

void ss_batches_clear(ss_batches *b)
{
    memset(b->sums, 0, b->width * b->capacity * sizeof *b->sums);
    b->count = b->filled = 0;
    b->size = 1;
}

void ss_batches_drop(ss_batches *b, size_t count)
{
    size_t kept = (b->count + 1 - count) * b->width;
    memmove(b->sums, b->sums + count * b->width, kept * sizeof *b->sums);
    memset(b->sums + kept, 0, count * b->width * sizeof *b->sums);
    b->count -= count;
}

size_t ss_batches_room(const ss_batches *b, size_t n)
{
    return ss_min(n, b->size - b->filled);
}

static void merge_neighbours(ss_batches *b)
{
    size_t width = b->width;
    b->count /= 2;
    b->size *= 2;
    for (size_t i = 0; i < b->count; i++)
        for (size_t c = 0; c < width; c++)
            b->sums[i * width + c] = b->sums[2 * i * width + c] + b->sums[(2 * i + 1) * width + c];
    memset(b->sums + b->count * width, 0, b->count * width * sizeof *b->sums);
}

void ss_batches_add(ss_batches *b, const double *sums, size_t n)
{
    for (size_t c = 0; c < b->width; c++)
        b->sums[b->count * b->width + c] += sums[c];
    b->filled += n;
    if (b->filled < b->size)
        return;
    b->filled = 0;
    if (++b->count == b->capacity)
        merge_neighbours(b);
}

void ss_batches_add_series(ss_batches *b, const double *x, size_t n)
{
    for (size_t done = 0, step; done < n; done += step) {
        step = ss_batches_room(b, n - done);
        double sum = step == 1 ? x[done] : ss_kernels()->extent(x + done, step).sum;
        ss_batches_add(b, &sum, step);
    }
}

double ss_batches_total(const ss_batches *b, size_t column)
{
    double total = 0;
    for (size_t i = 0; i <= b->count; i++)
        total += b->sums[i * b->width + column];
    return total;
}
