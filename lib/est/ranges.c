#include "est/ranges.h"

#include "core/units.h"
#include "est/bends.h"

#include <math.h>

typedef struct {
    ss_diagram diagram;
    double slot, z;
    uint64_t n;
    ss_ranges *ranges;
} survey;

static double scale_at(const survey *s, size_t i)
{
    return ldexp(isnan(s->slot) ? 2 : 2 * s->slot, (int)i);
}

static const char *meaning_of(const ss_estimate *r)
{
    if (r->lo > 1)
        return "so the level wanders, and bursts do not average out";
    if (r->hi > 1)
        return "so bursts average out very slowly, or not at all";
    if (r->lo > 0.5)
        return "so bursts average out slowly";
    if (r->hi < 0.5)
        return "so highs and lows cancel sooner than by chance";
    return "which independent samples could give";
}

static void describe(const survey *s, const ss_estimate *r)
{
    char from[SS_LENGTH_TEXT_SIZE], to[SS_LENGTH_TEXT_SIZE], scales[3 * SS_LENGTH_TEXT_SIZE] = "";
    ss_name_length(r->from, !isnan(s->slot), from);
    ss_name_length(r->to, !isnan(s->slot), to);
    ss_append(scales, sizeof scales, r->from < r->to ? "From %s to %s" : "At %s", from, to);
    if (r->warning)
        ss_add_note(&s->ranges->sentences, SS_CAUSE_OTHER, "%s, %s.", scales, r->warning);
    else if (!isnan(r->hurst))
        ss_add_note(&s->ranges->sentences, SS_CAUSE_OTHER, "%s, H is %.2f (%.2f to %.2f), %s.",
                    scales, r->hurst, r->lo, r->hi, meaning_of(r));
}

/* The height at point 0 of the line with this H that fits its points best. */
static double intercept_of(const ss_diagram *d, ss_straight line)
{
    double sum = 0, weight = 0;
    for (size_t i = line.first; i <= line.last; i++) {
        sum += (d->height[i] - (line.hurst - 0.5) * (double)i) / d->covariance[i][i];
        weight += 1 / d->covariance[i][i];
    }
    return sum / weight;
}

static void add_range(survey *s, ss_straight line)
{
    static const ss_error spoilt = {.message =
                                        "cycles hold most of the variance, so no H is given"};
    const ss_diagram *d = &s->diagram;
    ss_ranges *all = s->ranges;
    ss_estimate *r = &all->range[all->count++];
    *r = (ss_estimate){.method = SS_BY_SCALE,
                       .hurst = line.hurst,
                       .se = line.se,
                       .lo = line.hurst - s->z * line.se,
                       .hi = line.hurst + s->z * line.se,
                       .n = s->n,
                       .from = scale_at(s, line.first),
                       .to = scale_at(s, line.last),
                       .unit = isnan(s->slot) ? "sample" : "s",
                       .details = "",
                       .warning = d->spoilt[line.first] ? spoilt.message : NULL,
                       .points = all->point + all->points,
                       .point_count = line.last - line.first + 1,
                       .q = NAN};
    double intercept = intercept_of(d, line);
    for (size_t i = line.first; i <= line.last; i++) {
        double error = s->z * sqrt(d->covariance[i][i]);
        all->point[all->points++] =
            (ss_point){.x = scale_at(s, i),
                       .y = pow(4, d->height[i]),
                       .fit = pow(4, intercept + (line.hurst - 0.5) * (double)i),
                       .lo = pow(4, d->height[i] - error),
                       .hi = pow(4, d->height[i] + error),
                       .used = !isnan(line.hurst)};
    }
    describe(s, r);
}

/* The points [first, end), with those that are spoilt apart from those of bends. */
static void add_gaps(survey *s, size_t first, size_t end)
{
    for (size_t next = first + 1; next <= end; next++) {
        if (next < end && s->diagram.spoilt[next] == s->diagram.spoilt[first])
            continue;
        add_range(s, (ss_straight){first, next - 1, NAN, NAN});
        first = next;
    }
}

ss_status ss_find_ranges(ss_series *series, double slot, double z, ss_ranges *ranges, ss_error *err)
{
    survey s = {.slot = slot, .z = z, .n = series->n, .ranges = ranges};
    ss_straight straight[SS_MOST_POINTS];
    ranges->count = ranges->points = ranges->sentences.count = 0;
    SS_TRY(ss_draw_diagram(series, &s.diagram, err));
    size_t count = ss_find_straights(&s.diagram, straight), next = 0;
    for (size_t i = 0; i < count; next = straight[i++].last + 1) {
        add_gaps(&s, next, straight[i].first);
        add_range(&s, straight[i]);
    }
    add_gaps(&s, next, s.diagram.count);
    if (count == 0)
        ss_add_note(&ranges->sentences, SS_CAUSE_OTHER, "No power law holds over two octaves.");
    return SS_OK;
}
