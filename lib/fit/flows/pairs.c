/* The largest flows keep their own pairs, so that a twin has the trace's matrix of bytes as well as
 * that of flows. For the rest, the model keeps how often each pair is used, and how soon again. */
#include "core/sort.h"
#include "fit/flows.h"

#include <selfsim/flow.h>

/* These keep the file under 2 MB. */
enum { FLOWS_TO_A_LARGE_ONE = 8, MOST_LARGE = 1 << 13, MOST_PAIRS = 1 << 15 };

/* Gives each flow its source times SS_MOST_HOSTS plus its destination, or 0 if they are the same.
 * Hosts keep their order, so those that are numbered from 0 already keep their numbers. */
static ss_status number_pairs(const ss_flow *flows, size_t n, double *pair, double *hosts,
                              ss_error *err)
{
    SS_AUTO size_t *order = NULL;
    SS_SCRATCH(double, host, 2 * n, err);
    for (size_t i = 0; i < 2 * n; i++)
        host[i] = (double)(i % 2 ? flows[i / 2].destination : flows[i / 2].source);
    SS_TRY(ss_sort_order(host, 2 * n, &order, err));
    for (size_t rank = 0; rank < 2 * n;) {
        for (size_t end = ss_end_of_ties(host, order, 2 * n, rank); rank < end; rank++)
            host[order[rank]] = *hosts;
        ++*hosts;
    }
    if (*hosts > SS_MOST_HOSTS)
        return SS_FAIL(err, SS_BAD_DATA, "there are more than %d hosts", SS_MOST_HOSTS);
    for (size_t i = 0; i < n; i++)
        pair[i] =
            host[2 * i] == host[2 * i + 1] ? 0 : host[2 * i] * SS_MOST_HOSTS + host[2 * i + 1];
    return SS_OK;
}

static void add_pair(ss_numbers *list, double pair)
{
    list->value[list->count++] = floor(pair / SS_MOST_HOSTS);
    list->value[list->count++] = fmod(pair, SS_MOST_HOSTS);
}

/* Takes them out of the list of pairs. */
static ss_status learn_large(double *pair, const double *size, size_t n, ss_flow_model *m,
                             ss_error *err)
{
    SS_AUTO size_t *order = NULL;
    size_t large = ss_min(n / FLOWS_TO_A_LARGE_ONE, MOST_LARGE);
    SS_TRY(ss_sort_order(size, n, &order, err));
    SS_ALLOC(m->large.value, 2 * large + 1, err);
    for (size_t rank = n - large; rank < n; rank++) {
        if (pair[order[rank]] > 0)
            add_pair(&m->large, pair[order[rank]]);
        pair[order[rank]] = 0;
    }
    return SS_OK;
}

/* Rare pairs are passed over until together they have `least` uses, and the last takes them all. */
static void keep_pairs(const double *pair, const size_t *order, size_t n, size_t least,
                       ss_flow_model *m)
{
    m->uses.count = m->pairs.count = 0;
    for (size_t first = 0, end, passed = 0; first < n; first = end) {
        end = ss_end_of_ties(pair, order, n, first);
        size_t uses = end - first;
        if (uses < least && (passed += uses) < least)
            continue;
        passed -= uses < least ? least : 0;
        m->uses.value[m->uses.count++] = (double)ss_max(uses, least);
        add_pair(&m->pairs, pair[order[first]]);
    }
}

/* For each octave of uses, the means of equal slices of the distances. A pair that never returns is
 * as far from itself as the trace is long. */
static ss_status learn_returns(const double *pair, const size_t *order, size_t n, ss_flow_model *m,
                               ss_error *err)
{
    SS_SCRATCH(double, distance, n, err);
    SS_ALLOC(m->returns.value, (size_t)SS_RETURNS * (SS_MOST_FLOW_LEVELS + 1), err);
    for (size_t least = 1; least <= n; least *= 2) {
        size_t count = 0;
        for (size_t first = 0, end; first < n; first = end) {
            end = ss_end_of_ties(pair, order, n, first);
            for (size_t i = first + 1; (end - first) / least == 1 && i < end; i++)
                distance[count++] = (double)(order[i] - order[i - 1]);
        }
        if (count == 0)
            distance[count++] = (double)n;
        SS_TRY(ss_sort(distance, count, err));
        for (size_t k = 0; k < SS_RETURNS; k++) {
            size_t from = k * count / SS_RETURNS,
                   slice = ss_max((k + 1) * count / SS_RETURNS - from, 1);
            m->returns.value[m->returns.count++] =
                round(ss_total_of((ss_numbers){slice, distance + from}) / (double)slice);
        }
    }
    return SS_OK;
}

ss_status ss_learn_pairs(const ss_flow *flows, const double *size, size_t n, ss_flow_model *m,
                         size_t *pairs, ss_error *err)
{
    SS_AUTO size_t *order = NULL;
    size_t rest = 0;
    SS_SCRATCH(double, pair, n, err);
    SS_TRY(number_pairs(flows, n, pair, &m->hosts, err));
    SS_TRY(learn_large(pair, size, n, m, err));
    for (size_t i = 0; i < n; i++)
        if (pair[i] > 0)
            pair[rest++] = pair[i];
    if (rest == 0)
        return SS_FAIL(err, SS_BAD_DATA,
                       "hardly a flow goes from one host to another; `ends=none` leaves hosts out");
    SS_TRY(ss_sort_order(pair, rest, &order, err));
    SS_ALLOC(m->uses.value, rest, err);
    SS_ALLOC(m->pairs.value, 2 * rest, err);
    keep_pairs(pair, order, rest, 1, m);
    *pairs = m->uses.count;
    for (size_t least = 2; m->uses.count > MOST_PAIRS; least += 1 + least / 4)
        keep_pairs(pair, order, rest, least, m);
    return learn_returns(pair, order, rest, m, err);
}
