#include "est/verdict.h"

#include "core/solve.h"
#include "core/units.h"

#include <gsl/gsl_statistics_double.h>

/* Cuts a logscale diagram where it bends, and gives each straight part its H. */

/* The least-squares line through the points from `first` to `last`. */
typedef struct {
    size_t first, last;
    double hurst, se;
} ss_straight;

/* The turn at a point is the change of H there. The points that plainly turn are corners, and a run
 * of corners that turn the same way is one bend, as where noise slowly gives way to memory.
 *
 * The slope of a range is not found by taking the range to be straight, which is only what the test
 * failed to disprove. It may still turn a little at every point, and its interval allows for that.
 * So the slope hardly depends on where the cuts happened to fall. */

/* Chance exceeds this score at 0.14% of points, so at one of a dozen in under 2% of series. */
#define CORNER_SCORE 3.2
/* An error that is added to every height, of 0.3% of its variance, so that a long series does not
 * get a corner for each ripple. */
#define RIPPLE 0.002
/* The standard deviation of the turns that go unseen. FGN with H = 0.9 under white noise turns by
 * up to 0.055 at a point, and always the same way, so less would not cover it. */
#define UNSEEN_TURN 0.07
/* A bend that changes H by less than the first is not worth a range. The H of each octave of a
 * range is within the second of the range's median. */
#define LEAST_BEND 0.05
#define MOST_STRAY 0.15

/* In octaves. Any two points lie on a line, so a range has at least three. The bend of AR(1) is
 * three octaves wide, so corners nearer than PLATEAU have no power law between them. */
enum { LEAST_RANGE = 2, PLATEAU = 4 };

static double turn(const double *y, size_t k)
{
    return y[k - 1] - 2 * y[k] + y[k + 1];
}

static double variance_of_turn(const ss_diagram *d, size_t k)
{
    const double with[] = {turn(d->covariance[k - 1], k), turn(d->covariance[k], k),
                           turn(d->covariance[k + 1], k)};
    return turn(with, 1);
}

/* Conditions the diagram on a turn at k of 0, give or take `slack`: one step of Kalman's filter. */
static void straighten(ss_diagram *d, size_t k, double slack)
{
    double variance = variance_of_turn(d, k) + slack * slack, seen = turn(d->height, k);
    double with[SS_MOST_POINTS];
    for (size_t i = 0; i < d->count; i++)
        with[i] = turn(d->covariance[i], k);
    for (size_t i = 0; i < d->count; i++) {
        d->height[i] -= with[i] * seen / variance;
        for (size_t j = 0; j < d->count; j++)
            d->covariance[i][j] -= with[i] * with[j] / variance;
    }
}

/* Straightens the least plain corner, until all that are left pass the test. */
static void find_corners(ss_diagram *broken, bool *is_corner)
{
    for (size_t k = 0; k < broken->count; k++) {
        broken->covariance[k][k] += RIPPLE * RIPPLE;
        is_corner[k] = k > 0 && k + 1 < broken->count;
    }
    for (;;) {
        size_t weakest = 0;
        double least = CORNER_SCORE;
        for (size_t k = 1; k + 1 < broken->count; k++) {
            double score = is_corner[k]
                               ? fabs(turn(broken->height, k)) / sqrt(variance_of_turn(broken, k))
                               : INFINITY;
            weakest = score < least ? k : weakest;
            least = fmin(least, score);
        }
        if (weakest == 0)
            return;
        straighten(broken, weakest, 0);
        is_corner[weakest] = false;
    }
}

/* Returns the middle of the next bend from point *k on, or the last point, and moves *k past it. */
static size_t next_cut(const ss_diagram *broken, const bool *is_corner, size_t *k)
{
    double bend = 0, moment = 0;
    for (size_t previous = 0; *k < broken->count; ++*k) {
        if (!is_corner[*k])
            continue;
        double more = turn(broken->height, *k);
        bool joins = bend * more > 0 &&
                     (*k - previous < PLATEAU || fmin(fabs(bend), fabs(more)) < MOST_STRAY);
        if (!joins && fabs(bend) > LEAST_BEND)
            break;
        bend = (joins ? bend : 0) + more;
        moment = (joins ? moment : 0) + more * (double)*k;
        previous = *k;
    }
    return fabs(bend) > LEAST_BEND ? (size_t)round(moment / bend) : broken->count - 1;
}

/* Drops the octaves at the ends that belong to a bend. False if too few are left. */
static bool trim(const double *y, ss_straight *s)
{
    for (size_t octaves = s->last - s->first; octaves >= LEAST_RANGE; octaves--) {
        double slope[SS_MOST_POINTS];
        for (size_t i = 0; i < octaves; i++)
            slope[i] = y[s->first + i + 1] - y[s->first + i];
        double fine = slope[0], coarse = slope[octaves - 1],
               usual = gsl_stats_median(slope, 1, octaves);
        if (fmax(fabs(fine - usual), fabs(coarse - usual)) < MOST_STRAY)
            return true;
        if (fabs(fine - usual) > fabs(coarse - usual))
            s->first++;
        else
            s->last--;
    }
    return false;
}

/* The scatter about the line counts as an error too, since a crooked range has no one slope. */
static void measure_slope(const ss_diagram *smooth, ss_straight *s)
{
    size_t n = s->last - s->first + 1;
    double x[SS_MOST_POINTS], squares = 0, variance = 0;
    for (size_t i = 0; i < n; i++) {
        x[i] = (double)i - (double)(n - 1) / 2;
        squares += x[i] * x[i];
    }
    for (size_t i = 0; i < n; i++)
        variance += x[i] * ss_kernels()->dot(smooth->covariance[s->first + i] + s->first, x, n);
    ss_line line = ss_fit_line(x, smooth->height + s->first, NULL, n);
    s->hurst = 0.5 + line.slope;
    s->se = sqrt(variance / (squares * squares) + line.slope_variance);
}

/* The same as find_straights(), where no point is spoilt. */
static size_t cut_at_bends(const ss_diagram *diagram, ss_straight *straight)
{
    ss_diagram broken = *diagram, smooth = *diagram;
    bool is_corner[SS_MOST_POINTS];
    size_t count = 0;
    find_corners(&broken, is_corner);
    for (size_t k = 1; k + 1 < diagram->count; k++)
        if (!is_corner[k])
            straighten(&smooth, k, UNSEEN_TURN);
    for (size_t first = 0, k = 0, cut; first + 1 < diagram->count; first = cut) {
        cut = next_cut(&broken, is_corner, &k);
        straight[count] = (ss_straight){.first = first, .last = cut};
        if (trim(broken.height, &straight[count]))
            measure_slope(&smooth, &straight[count++]);
    }
    return count;
}

/* Returns how many there are, from the finest on. Neighbours may share a point. */
static size_t find_straights(const ss_diagram *diagram, ss_straight straight[SS_MOST_POINTS])
{
    size_t count = 0;
    for (size_t first = 0; first < diagram->count; first++) {
        ss_diagram part = {0};
        while (first + part.count < diagram->count && !diagram->spoilt[first + part.count])
            part.count++;
        for (size_t i = 0; i < part.count; i++) {
            part.height[i] = diagram->height[first + i];
            memcpy(part.covariance[i], diagram->covariance[first + i] + first,
                   part.count * sizeof(double));
        }
        for (size_t end = count + cut_at_bends(&part, straight + count); count < end; count++) {
            straight[count].first += first;
            straight[count].last += first;
        }
        first += part.count;
    }
    return count;
}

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
        return r->lo > 0.5 ? "so bursts average out very slowly, or not at all"
                           : "which settles nothing";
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
    size_t count = find_straights(&s.diagram, straight), next = 0;
    for (size_t i = 0; i < count; next = straight[i++].last + 1) {
        add_gaps(&s, next, straight[i].first);
        add_range(&s, straight[i]);
    }
    add_gaps(&s, next, s.diagram.count);
    if (count == 0)
        ss_add_note(&ranges->sentences, SS_CAUSE_OTHER, "No power law holds over two octaves.");
    return SS_OK;
}
