#include "gen/passage.h"

#include "core/memory.h"

#include <math.h>

enum { ORIGINS = 8 };

/* A function of the place in one level, which is zero outside [-reach, reach). */
typedef struct {
    double *memory, *at;
    ptrdiff_t reach;
} sequence;

static ss_status open_sequence(sequence *s, ptrdiff_t reach, ss_error *err)
{
    SS_ALLOC(s->memory, 2 * (size_t)reach, err);
    s->at = s->memory + reach;
    s->reach = reach;
    return SS_OK;
}

/* Replaces a sequence by what it makes of the level below. */
static ss_status pass_down(const ss_single_refinement *step, sequence *s, ss_error *err)
{
    sequence child;
    SS_TRY(open_sequence(&child, 2 * (s->reach + step->odd_taps), err));
    for (ptrdiff_t k = -s->reach; k < s->reach; k++) {
        double x = s->at[k], *pair = child.at + 2 * k;
        pair[0] += x * step->gain;
        pair[1] += x * step->gain;
        for (ptrdiff_t j = 1; j <= step->odd_taps; j++) {
            double difference = x * step->odd[j];
            pair[2 * j] += difference;
            pair[2 * j + 1] -= difference;
            pair[-2 * j] -= difference;
            pair[1 - 2 * j] += difference;
        }
    }
    free(s->memory);
    *s = child;
    return SS_OK;
}

/* The transpose: a weighted sum of children, as one of their parents. */
static ss_status lift(const ss_single_refinement *step, const sequence *s, sequence *parent,
                      ss_error *err)
{
    ptrdiff_t pairs = s->reach / 2;
    SS_TRY(open_sequence(parent, (pairs + step->odd_taps + 1) / 2 * 2, err));
    for (ptrdiff_t k = -pairs; k < pairs; k++) {
        double difference = s->at[2 * k] - s->at[2 * k + 1];
        parent->at[k] += (s->at[2 * k] + s->at[2 * k + 1]) * step->gain;
        for (ptrdiff_t j = 1; j <= step->odd_taps; j++) {
            parent->at[k - j] += difference * step->odd[j];
            parent->at[k + j] -= difference * step->odd[j];
        }
    }
    return SS_OK;
}

ss_status ss_passage_norm(const ss_single_refinement *step, int level, double *norm, ss_error *err)
{
    sequence response;
    ptrdiff_t phases = (ptrdiff_t)1 << level;
    ss_status status = SS_OK;
    SS_TRY(open_sequence(&response, 1, err));
    *response.at = 1;
    while (status == SS_OK && level-- > 0)
        status = pass_down(&step[level], &response, err);
    *norm = 0;
    for (ptrdiff_t phase = 0; phase < phases; phase++) {
        double sum = 0;
        for (ptrdiff_t i = phase - response.reach; i < response.reach; i += phases)
            sum += fabs(response.at[i]);
        *norm = fmax(*norm, sum);
    }
    free(response.memory);
    return status;
}

/* Adds the error that one filter makes in the covariance of each child with a weighted sum of them.
 */
static void add_own_error(const ss_level_filter *f, const sequence *weights, sequence *error)
{
    ptrdiff_t lags = ss_lags_checked(f->g_taps);
    for (ptrdiff_t k = -weights->reach / 2; k < weights->reach / 2; k++) {
        const double *w = weights->at + 2 * k;
        double of_sum = (w[0] + w[1]) / 4, of_difference = (w[0] - w[1]) / 4;
        for (ptrdiff_t j = -lags; j <= lags; j++) {
            double cross = j < 0 ? -f->cross_error[-j] : f->cross_error[j];
            double sum = -cross * of_difference;
            double difference =
                cross * of_sum + f->difference_error[j < 0 ? -j : j] * of_difference;
            error->at[2 * (k + j)] += sum + difference;
            error->at[2 * (k + j) + 1] += sum - difference;
        }
    }
}

static ss_status trace(const ss_single_refinement *step, const ss_level_filter *filter, int origin,
                       sequence *weights, sequence *error, ss_error *err)
{
    ptrdiff_t reach = 0;
    SS_TRY(open_sequence(weights, ORIGINS, err));
    weights->at[origin] = 1;
    for (int level = 0; level < SS_TRACED_LEVELS; level++) {
        ptrdiff_t needed = weights[level].reach / 2 + ss_lags_checked(filter[level].g_taps);
        reach = reach > needed ? reach : needed;
        SS_TRY(lift(&step[level], &weights[level], &weights[level + 1], err));
    }
    SS_TRY(open_sequence(error, reach, err));
    for (int level = SS_TRACED_LEVELS; level-- > 0;) {
        SS_TRY(pass_down(&step[level], error, err));
        add_own_error(&filter[level], &weights[level], error);
    }
    return SS_OK;
}

ss_status ss_traced_error(const ss_single_refinement *step, const ss_level_filter *filter,
                          double *error, ss_error *err)
{
    ss_status status = SS_OK;
    *error = 0;
    for (int origin = 0; origin < ORIGINS && status == SS_OK; origin++) {
        sequence weights[SS_TRACED_LEVELS + 1] = {{0}}, column = {0};
        status = trace(step, filter, origin, weights, &column, err);
        for (ptrdiff_t i = -column.reach; i < column.reach; i++)
            *error = fmax(*error, fabs(column.at[i]));
        free(column.memory);
        for (size_t level = 0; level < SS_LENGTH(weights); level++)
            free(weights[level].memory);
    }
    return status;
}
