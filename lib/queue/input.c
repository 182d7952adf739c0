#include "queue/input.h"

#include "queue/dependence.h"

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
    ss_largest_add(&input->largest, in.work, in.n, work.max);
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
    SS_TRY(ss_batches_correlated(&input->batches, WORK, correlated, err));
    return *correlated ? SS_OK : ss_batches_correlated(&input->batches, TIME, correlated, err);
}

ss_status ss_input_load_error(const ss_input *input, bool slotted, double *error, ss_error *err)
{
    double of_time = 0;
    SS_TRY(ss_relative_error_of_mean(&input->batches, WORK, error, err));
    if (!slotted)
        SS_TRY(ss_relative_error_of_mean(&input->batches, TIME, &of_time, err));
    *error = hypot(*error, of_time);
    return SS_OK;
}
