#include "loss/bursts.h"

/* A burst that costs this much more than the cheapest is left out, unless all sources are in it. */
#define HOPELESS 12.0
#define EVEN_SHARE 0.05
#define UNBIASED_SHARE 0.05
#define LEARNT_SHARE 0.6

static const double strengths[SS_STRENGTHS] = {0.75, 1, 1.2};

/* Sigma push, less the white part's share of it. */
static void find_shift(const ss_mixture *m, const ss_burst *b, float *shift)
{
    const double *running = m->cells->running_acf;
    const size_t *edge = m->cells->edge;
    size_t length = m->past;
    for (size_t i = 0; i <= b->cells; i++) {
        /* The pushes are a sum of steps, each of which covers the ages below an edge. */
        double step = (i ? b->push[i - 1] : 0) - (i < b->cells ? b->push[i] : 0),
               white = pow(m->law->white_sd, 2);
        for (size_t age = 0; age < edge[i]; age++)
            shift[length - 1 - age] +=
                (float)(step * (running[age + 1] + running[edge[i] - age] - 1 - white));
        for (size_t age = edge[i]; i > 0 && age < length; age++)
            shift[length - 1 - age] +=
                (float)(step * (running[age + 1] - running[age + 1 - edge[i]]));
        for (size_t ahead = 1; length + ahead <= m->law->length; ahead++)
            shift[length - 1 + ahead] +=
                (float)(step * (running[ahead + edge[i]] - running[ahead]));
    }
}

static void add_component(ss_mixture *m, const ss_burst *b, double strength, const float *shift,
                          double chance)
{
    ss_component *c = &m->component[m->count++];
    double nu = m->law->white_sd;
    *c = (ss_component){.cells = b->cells,
                        .share = b->share,
                        .strength = strength,
                        .chance = chance,
                        .phases = b->phases.cost > 1e-9 ? &b->phases : NULL,
                        .shift = shift};
    for (size_t i = 0; i < b->cells; i++) {
        double slots = (double)(m->cells->edge[i + 1] - m->cells->edge[i]),
               push = strength * b->push[i];
        double precision = 1 - fmin(strength * b->widen[i], SS_MOST_WIDENING), mean = nu * push;
        c->white_mean[i] = mean;
        c->white_sd[i] = 1 / sqrt(precision);
        c->term[3 * i] = push;
        c->term[3 * i + 1] = mean * precision;
        c->term[3 * i + 2] = (1 - precision) / 2;
        c->constant += slots * (log(precision) + mean * mean * (1 - precision)) / 2;
        for (size_t j = 0; j < b->cells; j++)
            c->constant -= push * m->cells->covariance[i][j] * strength * b->push[j] / 2;
    }
}

/* Keeps the cheapest few steps of bias in the places, for one length. Returns how many. */
static size_t shape_bursts_in_step(const ss_mixture *m, ss_question question, size_t cells,
                                   ss_burst *kept, double *least)
{
    size_t count = 0;
    ss_burst b = {.cells = cells, .share = 1};
    for (int step = 1;
         step < SS_PHASE_STEPS && ss_shape_burst(m->cells, question, m->law->white_sd, step, &b);
         step++) {
        ss_burst *dearest = kept;
        for (size_t i = 1; i < count; i++)
            dearest = kept[i].cost > dearest->cost ? &kept[i] : dearest;
        *least = fmin(*least, b.cost);
        if (b.cost < *least + HOPELESS && count < SS_PHASE_STEPS_KEPT)
            kept[count++] = b;
        else if (count == SS_PHASE_STEPS_KEPT && b.cost < dearest->cost)
            *dearest = b;
    }
    return count;
}

/* Heavy tails overflow through one source, and light ones through all. */
static size_t shape_bursts(const ss_mixture *m, ss_question question, ss_burst *bursts,
                           double *least)
{
    double sources = (double)m->cells->traffic->sources;
    size_t shares = sources < 6 ? (size_t)fmin(sources, 2) : SS_MOST_SHARES, count = 0;
    *least = INFINITY;
    for (size_t s = 0; s < shares; s++) {
        for (size_t cells = 1; cells <= m->cells_used; cells++) {
            ss_burst *b = &bursts[count];
            *b = (ss_burst){.cells = cells,
                            .share = s ? pow(sources, -1 / (double)(shares - s)) : 1};
            ss_shape_burst(m->cells, question, m->law->white_sd, 0, b);
            *least = fmin(*least, b->cost);
            if (isfinite(b->cost) && (s == 0 || b->cost < *least + HOPELESS))
                count++;
        }
    }
    for (size_t cells = 1; cells <= m->cells_used; cells++)
        count += shape_bursts_in_step(m, question, cells, bursts + count, least);
    return count;
}

ss_status ss_mixture_init(ss_mixture *m, const ss_cells *cells, const ss_path_law *law, size_t past,
                          ss_question question, ss_error *err)
{
    double least, total = 0;
    *m = (ss_mixture){.cells = cells, .law = law, .past = past};
    while (cells->edge[m->cells_used] < past)
        m->cells_used++;
    SS_ALLOC(m->burst, (SS_MOST_SHARES + SS_PHASE_STEPS_KEPT) * m->cells_used, err);
    const ss_burst *bursts = m->burst;
    size_t count = shape_bursts(m, question, m->burst, &least);
    SS_ALLOC(m->component, SS_STRENGTHS * count + 1, err);
    SS_ALLOC(m->shifts, count * law->length + 1, err);
    m->component[m->count++] = (ss_component){.share = 1, .chance = count ? UNBIASED_SHARE : 1};
    for (size_t i = 0; i < count; i++)
        total += exp((least - bursts[i].cost) / 2);
    for (size_t i = 0; i < count; i++) {
        double chance = (1 - EVEN_SHARE) * exp((least - bursts[i].cost) / 2) / total +
                        EVEN_SHARE / (double)count;
        if (law->amplitude)
            find_shift(m, &bursts[i], m->shifts + i * law->length);
        for (size_t k = 0; k < SS_STRENGTHS; k++)
            add_component(m, &bursts[i], strengths[k], m->shifts + i * law->length,
                          (1 - UNBIASED_SHARE) * chance * (strengths[k] == 1 ? 0.6 : 0.2));
    }
    return SS_OK;
}

void ss_mixture_release(ss_mixture *mixture)
{
    free(mixture->component);
    free(mixture->shifts);
    free(mixture->burst);
}

const ss_component *ss_mixture_pick(const ss_mixture *m, double u)
{
    const ss_component *c = m->component;
    for (; c + 1 < m->component + m->count && u >= c->chance; c++)
        u -= c->chance;
    return c;
}

void ss_bias_path(const ss_mixture *m, const ss_component *c, ss_path *path)
{
    size_t length = m->past;
    for (size_t t = 0; m->law->amplitude && c->shift && t < m->law->length; t++)
        path->smooth[t] += c->strength * c->shift[t];
    for (size_t i = 0; i < c->cells; i++) {
        double mean = c->white_mean[i], sd = c->white_sd[i];
        for (size_t t = length - m->cells->edge[i + 1], end = length - m->cells->edge[i]; t < end;
             t++)
            path->white[t] = mean + sd * path->white[t];
    }
}

void ss_sum_cells(const ss_mixture *m, const ss_path *path, double *sums)
{
    for (size_t i = 0; i < m->cells_used; i++, sums += 3) {
        double smooth = 0, white = 0, squares = 0;
        for (size_t t = m->past - m->cells->edge[i + 1], end = m->past - m->cells->edge[i]; t < end;
             t++) {
            smooth += path->smooth[t];
            white += path->white[t];
            squares += path->white[t] * path->white[t];
        }
        sums[0] = smooth;
        sums[1] = white;
        sums[2] = squares;
    }
}

/* Each source is in the burst with the chance `share`, independently. If that is 1, only the totals
 * over the sources count, which follow their own sums. */
static double log_ratio(const ss_mixture *m, const ss_component *c, const double *sums,
                        const size_t *places)
{
    size_t sources = m->cells->traffic->sources, width = 3 * m->cells_used;
    double total = 0, product = 1;
    if (c->share == 1)
        total = (double)sources * c->constant +
                ss_kernels()->dot(c->term, sums + sources * width, 3 * c->cells);
    for (size_t source = 0; source < sources && (c->share < 1 || c->phases); source++) {
        double own = c->phases ? 0
                               : c->constant + ss_kernels()->dot(c->term, sums + source * width,
                                                                 3 * c->cells);
        if (c->phases)
            product *= (double)c->phases->period * c->phases->chance[places[source]];
        else if (own > 50)
            total += own + log(c->share);
        else
            product *= 1 - c->share + (own < -40 ? 0 : c->share * exp(own));
        if (product > 1e200 || product < 1e-200) {
            total += log(product);
            product = 1;
        }
    }
    return total + log(product);
}

double ss_weigh(const ss_mixture *m, double *sums, const size_t *places, double *origin)
{
    double largest = -INFINITY, total = 0;
    size_t sources = m->cells->traffic->sources, width = 3 * m->cells_used;
    for (size_t i = 0; i < width; i++) {
        double *all = &sums[sources * width + i];
        *all = 0;
        for (size_t source = 0; source < sources; source++)
            *all += sums[source * width + i];
    }
    for (size_t i = 0; i < m->count; i++) {
        origin[i] = log_ratio(m, &m->component[i], sums, places);
        largest = fmax(largest, origin[i]);
    }
    for (size_t i = 0; i < m->count; i++)
        total += origin[i] =
            origin[i] < largest - 40 ? 0 : m->component[i].chance * exp(origin[i] - largest);
    for (size_t i = 0; i < m->count; i++)
        origin[i] /= total;
    return exp(-largest) / total;
}

void ss_mixture_learn(ss_mixture *m, const double *use)
{
    double total = 0;
    for (size_t i = 0; i < m->count; i++)
        total += use[i];
    for (size_t i = 0; total > 0 && i < m->count; i++)
        m->component[i].chance += LEARNT_SHARE * (use[i] / total - m->component[i].chance);
}
