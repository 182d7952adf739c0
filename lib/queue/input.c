#include "queue/run.h"

#include <gsl/gsl_cdf.h>

enum { LOWEST_SCORE = -8, HIGHEST_SCORE = 37, STEPS_PER_UNIT = 8 };

double ss_unseen_share(const ss_dist *dist, int order, double n)
{
    double edge = gsl_cdf_ugaussian_Qinv(1 / fmax(n, 2)), log_mean = log(ss_dist_mean(dist));
    double seen = 0, unseen = 0;
    for (int i = LOWEST_SCORE * STEPS_PER_UNIT; i < HIGHEST_SCORE * STEPS_PER_UNIT; i++) {
        double z = (i + 0.5) / STEPS_PER_UNIT;
        *(z < edge ? &seen : &unseen) +=
            exp(order * (log(ss_dist_at_score(dist, z)) - log_mean) - z * z / 2);
    }
    return 1 - seen / (seen + unseen);
}

/* `max` is the largest of the n values. */
static void largest_add(ss_largest *largest, const double *x, size_t n, double max)
{
    double *kept = largest->value;
    for (size_t i = 0; i < n && max > kept[SS_LARGEST_KEPT - 1]; i++) {
        size_t place = SS_LARGEST_KEPT - 1;
        if (x[i] <= kept[place])
            continue;
        for (; place > 0 && kept[place - 1] < x[i]; place--)
            kept[place] = kept[place - 1];
        kept[place] = x[i];
    }
}

double ss_tail_index(const ss_largest *largest, double mean)
{
    double threshold = largest->value[SS_LARGEST_KEPT - 1] - mean, logs = 0;
    if (!(threshold > 0))
        return INFINITY;
    for (size_t i = 0; i + 1 < SS_LARGEST_KEPT; i++)
        logs += log((largest->value[i] - mean) / threshold);
    return (SS_LARGEST_KEPT - 1) / logs;
}

/* Times are written to the nanosecond. So many changes of pace are no chance. */
#define SAME_GAP 2.5e-9
enum { LEAST_PACES = 16 };

void ss_input_note_paces(ss_input *input, ss_chunk in)
{
    ss_paces *p = &input->paces;
    for (size_t i = 0; i < in.n; i++) {
        bool repeats = in.time[i] > 0 && fabs(in.time[i] - p->gap) < SAME_GAP;
        p->repeats += repeats;
        if (repeats && fabs(in.time[i] - p->pace) > 2 * SAME_GAP) {
            p->shortest = ++p->changes > 2 ? fmin(p->shortest, p->since) : p->since;
            p->pace = in.time[i];
            p->since = 0;
        }
        p->since += p->gap;
        p->gap = in.time[i];
    }
}

enum { WORK, TIME, SQUARES, COLUMNS };

ss_status ss_input_init(ss_input *input, bool keep_squares, ss_error *err)
{
    *input = (ss_input){.keeps_squares = keep_squares};
    return ss_batches_init(&input->batches, COLUMNS, SS_MOST_BATCHES, err);
}

ss_extent ss_input_add(ss_input *input, ss_chunk in, bool unit_time)
{
    const ss_kernel_set *kernels = ss_kernels();
    double sums[COLUMNS] = {0};
    ss_extent work = kernels->extent(in.work, in.n);
    largest_add(&input->largest, in.work, in.n, work.max);
    sums[WORK] = work.sum;
    sums[TIME] = unit_time ? (double)in.n : kernels->extent(in.time, in.n).sum;
    if (input->keeps_squares) {
        double deviation[SS_QUEUE_CHUNK];
        input->first_work = input->n == 0 ? in.work[0] : input->first_work;
        kernels->shift(in.work, in.n, -input->first_work, deviation);
        sums[SQUARES] = kernels->dot(deviation, deviation, in.n);
    }
    ss_batches_add(&input->batches, sums, in.n);
    input->n += in.n;
    return work;
}

double ss_input_work(const ss_input *input)
{
    return ss_batches_total(&input->batches, WORK);
}

double ss_input_time(const ss_input *input)
{
    return ss_batches_total(&input->batches, TIME);
}

double ss_input_variance(const ss_input *input)
{
    double n = (double)input->n;
    return ss_batches_total(&input->batches, SQUARES) / n -
           pow(ss_input_work(input) / n - input->first_work, 2);
}

double ss_input_load(const ss_input *input, double rate)
{
    return ss_input_work(input) / (ss_input_time(input) * rate);
}

ss_status ss_input_is_correlated(const ss_input *input, bool *correlated, ss_error *err)
{
    SS_TRY(ss_batches_are_correlated(&input->batches, WORK, correlated, err));
    return *correlated ? SS_OK : ss_batches_are_correlated(&input->batches, TIME, correlated, err);
}

ss_status ss_input_memory(const ss_input *input, double *memory, ss_error *err)
{
    double of_time;
    SS_TRY(ss_batches_memory(&input->batches, WORK, memory, err));
    SS_TRY(ss_batches_memory(&input->batches, TIME, &of_time, err));
    *memory = fmax(*memory, of_time);
    return SS_OK;
}

double ss_input_load_error(const ss_input *input, double memory)
{
    double n = (double)input->n;
    return hypot(ss_batches_error(&input->batches, WORK, memory) * n / ss_input_work(input),
                 ss_batches_error(&input->batches, TIME, memory) * n / ss_input_time(input));
}

double ss_input_pace(const ss_input *input)
{
    const ss_paces *p = &input->paces;
    return p->changes >= LEAST_PACES && 5 * p->repeats > 4 * input->n ? p->shortest : 0;
}
