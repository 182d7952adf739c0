#include "queue/input.h"

#include "queue/interval.h"

enum { WORK, TIME, SQUARES, COLUMNS };

ss_status ss_input_init(ss_input *input, bool keep_squares, ss_error *err)
{
    input->keeps_squares = keep_squares;
    return ss_batches_init(&input->batches, COLUMNS, SS_MOST_BATCHES, err);
}

void ss_input_release(ss_input *input)
{
    ss_batches_release(&input->batches);
}

size_t ss_input_room(const ss_input *input, size_t n)
{
    return ss_batches_room(&input->batches, n);
}

double ss_input_add(ss_input *input, ss_chunk in, bool unit_time)
{
    const ss_kernel_set *kernels = ss_kernels();
    double sums[COLUMNS] = {0};
    sums[WORK] = kernels->extent(in.work, in.n).sum;
    sums[TIME] = unit_time ? (double)in.n : kernels->extent(in.time, in.n).sum;
    if (input->keeps_squares) {
        double deviation[SS_QUEUE_CHUNK];
        input->first_work = input->n == 0 ? in.work[0] : input->first_work;
        kernels->shift(in.work, in.n, -input->first_work, deviation);
        sums[SQUARES] = kernels->dot(deviation, deviation, in.n);
    }
    ss_batches_add(&input->batches, sums, in.n);
    input->n += in.n;
    return sums[WORK];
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

bool ss_input_is_correlated(const ss_input *input)
{
    return ss_batches_correlated(&input->batches, WORK) ||
           ss_batches_correlated(&input->batches, TIME);
}
