#include "table/watch.h"

#include <float.h>

/* Alike differences in a row that make a new step. */
enum { LASTING = 8 };

/* How far from a whole number of steps a difference may be, as polls come early or late. */
#define JITTER 0.15

static bool is_near_multiple(double steps)
{
    return steps > 0.5 && fabs(steps - round(steps)) <= JITTER;
}

/* The least difference that is common, if most of the others are multiples of it. */
static ss_ticks find_step(const ss_ticks *time, size_t n, int direction)
{
    double best = INFINITY;
    ss_ticks difference[SS_EARLY_ROWS], step = 0;
    size_t count = 0, multiples = 0;
    for (size_t i = 1; i < n; i++)
        if (direction * (time[i] - time[i - 1]) > 0)
            difference[count++] = direction * (time[i] - time[i - 1]);
    for (size_t i = 0; i < count; i++) {
        size_t alike = 0;
        ss_ticks excess = 0;
        for (size_t j = 0; j < count; j++) {
            ss_ticks above = difference[j] - difference[i];
            if (above >= 0 && above <= difference[i] / 3) {
                alike++;
                excess += above / SS_EARLY_ROWS;
            }
        }
        if (alike >= 2 && 10 * alike >= count && (double)difference[i] < best) {
            best = (double)difference[i];
            step = difference[i] + excess / (ss_ticks)alike * SS_EARLY_ROWS;
        }
    }
    for (size_t i = 0; step && i < count; i++)
        multiples += is_near_multiple((double)difference[i] / (double)step);
    return 5 * multiples >= 4 * count ? step : 0;
}

/* A run from the very first row replaces a step that was never in force. A row covers the time
 * before it, which is below it if the rows run backwards. */
static void adopt_step(ss_timeline *t)
{
    bool is_change = t->step && t->rows > LASTING + 1;
    if (is_change && t->changes.count == 0) {
        t->old_step = t->step;
        t->new_step = t->run_step;
        t->rows_before_change = t->rows - LASTING - t->descends;
    }
    if (is_change)
        ss_note_occurrence(&t->changes, t->run.line - t->descends);
    t->step = t->run_step;
    t->widest_step = t->step > t->widest_step ? t->step : t->widest_step;
    t->unevenness = t->before_run;
    t->run.count = 0;
}

static void step_forward(ss_timeline *t, ss_ticks difference, uint64_t line)
{
    double steps = t->step ? (double)difference / (double)t->step : 0;
    if (is_near_multiple(steps) && difference % t->step != 0)
        t->jitter = fmax(fmax(t->jitter, DBL_EPSILON), fabs(steps - round(steps)));
    if (fabs(steps - 1) <= JITTER) {
        t->run.count = 0;
        return;
    }
    if (t->run.count == 0 || fabs((double)difference / (double)t->run_step - 1) > JITTER) {
        t->run.count = 0;
        t->run_step = difference;
        t->before_run = t->unevenness;
    }
    ss_note_occurrence(&t->run, line);
    t->unevenness.uneven++;
    t->unevenness.off_grid += !is_near_multiple(steps);
    if (steps > 1.5 + JITTER) {
        ss_note_occurrence(&t->unevenness.gaps, line);
        t->unevenness.absent += round(steps) - 1;
    }
    if (t->run.count == LASTING)
        adopt_step(t);
}

static void widen_extremes(ss_timeline *t)
{
    t->least = t->last < t->least ? t->last : t->least;
    t->most = t->last > t->most ? t->last : t->most;
}

static void judge(ss_timeline *t, ss_ticks time, uint64_t line)
{
    ss_ticks difference = time - t->last, onward = t->descends ? -difference : difference;
    widen_extremes(t);
    t->rows++;
    t->divisor = ss_common_divisor(difference, t->divisor);
    if (onward > 0)
        step_forward(t, onward, line);
    if (difference <= 0)
        ss_note_occurrence(difference == 0 ? &t->repeats : &t->backs, line);
    if (difference < 0 && t->last > t->first && time - t->first <= (t->last - t->first) / 10)
        ss_note_occurrence(&t->restarts, line);
    t->last = time;
    widen_extremes(t);
    t->is_steady = !t->descends && difference > 0 && difference == t->step;
}

static void start(ss_timeline *t)
{
    size_t waiting = t->rows;
    t->started = true;
    t->descends = t->early[waiting - 1] < t->early[0];
    for (size_t i = 1; i < waiting; i++)
        t->descends &= t->early[i] <= t->early[i - 1];
    t->widest_step = t->step = find_step(t->early, waiting, t->descends ? -1 : 1);
    t->first = t->last = t->least = t->most = t->early[0];
    t->rows = 1;
    for (size_t i = 1; i < waiting; i++)
        judge(t, t->early[i], t->early_line[i]);
}

void ss_timeline_attend(ss_timeline *t, ss_ticks time, uint64_t line)
{
    if (t->started) {
        judge(t, time, line);
        return;
    }
    t->early[t->rows] = time;
    t->early_line[t->rows++] = line;
    if (t->rows == SS_LENGTH(t->early))
        start(t);
}

void ss_timeline_settle(ss_timeline *t)
{
    if (!t->started && t->rows > 0)
        start(t);
    widen_extremes(t);
}

static uint64_t steps_onward(const ss_timeline *t)
{
    return t->descends ? t->backs.count : t->rows - 1 - t->repeats.count - t->backs.count;
}

bool ss_timeline_has_step(const ss_timeline *t)
{
    return t->step > 0 && 5 * t->unevenness.off_grid <= steps_onward(t);
}

bool ss_timeline_is_on_grid(const ss_timeline *t)
{
    return ss_timeline_has_step(t) && (t->jitter == 0 || steps_onward(t) >= 12);
}
