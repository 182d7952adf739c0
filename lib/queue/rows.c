#include "queue/rows.h"

/* A buffer that was given as one slot may have been rounded to just below it. */
#define SLOT_ROUNDING 1e-9

static const struct {
    const char *name;
    ss_nature nature;
} metrics[] = {
    [SS_METRIC_LOSS] = {"loss", SS_IS_NUMBER},
    [SS_METRIC_LOST] = {"lost", SS_IS_WORK},
    [SS_METRIC_WORK_LOSS] = {"work-loss", SS_IS_NUMBER},
    [SS_METRIC_DROPPED] = {"dropped", SS_IS_NUMBER},
    [SS_METRIC_QUEUE] = {"queue", SS_IS_LENGTH},
    [SS_METRIC_WAIT] = {"wait", SS_IS_DELAY},
    [SS_METRIC_RESPONSE] = {"response", SS_IS_DELAY},
    [SS_METRIC_TAIL] = {"tail", SS_IS_NUMBER},
    [SS_METRIC_QUEUE_QUANTILE] = {"queue-quantile", SS_IS_LENGTH},
    [SS_METRIC_WAIT_QUANTILE] = {"wait-quantile", SS_IS_DELAY},
    [SS_METRIC_RESPONSE_QUANTILE] = {"response-quantile", SS_IS_DELAY},
    [SS_METRIC_CAPACITY] = {"capacity", SS_IS_RATE},
    [SS_METRIC_LOAD] = {"load", SS_IS_NUMBER},
    [SS_METRIC_OFFERED] = {"offered", SS_IS_WORK},
    [SS_METRIC_SERVED] = {"served", SS_IS_WORK},
    [SS_METRIC_BACKLOG] = {"backlog", SS_IS_WORK},
    [SS_METRIC_TRANSIENT] = {"transient", SS_IS_NUMBER},
    [SS_METRIC_OBSERVATIONS] = {"observations", SS_IS_NUMBER},
    [SS_METRIC_BURSTS] = {"bursts", SS_IS_NUMBER},
    [SS_METRIC_TARGET] = {"target", SS_IS_NUMBER},
    [SS_METRIC_DELAY] = {"delay", SS_IS_TIME},
    [SS_METRIC_HORIZON] = {"horizon", SS_IS_TIME},
    [SS_METRIC_REPLICATIONS] = {"replications", SS_IS_NUMBER},
    [SS_METRIC_EFFECTIVE] = {"effective", SS_IS_NUMBER},
    [SS_METRIC_FIT_ERROR] = {"fit-error", SS_IS_NUMBER},
    [SS_METRIC_NEXT_CAPACITY] = {"next-capacity", SS_IS_RATE},
    [SS_METRIC_PART_CAPACITY] = {"part-capacity", SS_IS_RATE},
    [SS_METRIC_TIME_SCALE] = {"time-scale", SS_IS_TIME},
    [SS_METRIC_TARGET_DELAY] = {"target-delay", SS_IS_TIME},
    [SS_METRIC_SERVERS] = {"servers", SS_IS_NUMBER},
    [SS_METRIC_NEXT_SERVERS] = {"next-servers", SS_IS_NUMBER},
    [SS_METRIC_BURST] = {"burst", SS_IS_WORK},
    [SS_METRIC_NEXT_BURST] = {"next-burst", SS_IS_WORK},
    [SS_METRIC_SLOWDOWN] = {"slowdown", SS_IS_SLOWDOWN},
    [SS_METRIC_SLOWDOWN_QUANTILE] = {"slowdown-quantile", SS_IS_SLOWDOWN},
    [SS_METRIC_GROWTH] = {"growth", SS_IS_NUMBER},
    [SS_METRIC_RUN_OUT] = {"run-out", SS_IS_TIME},
    [SS_METRIC_LATER_CAPACITY] = {"later-capacity", SS_IS_RATE},
    [SS_METRIC_CLASS_FLOWS] = {"class-flows", SS_IS_NUMBER},
    [SS_METRIC_CLASS_RESPONSE] = {"class-response", SS_IS_DELAY},
    [SS_METRIC_CLASS_SLOWDOWN] = {"class-slowdown", SS_IS_SLOWDOWN},
    [SS_METRIC_CLASS_RESPONSE_QUANTILE] = {"class-response-quantile", SS_IS_DELAY},
    [SS_METRIC_CLASS_SLOWDOWN_QUANTILE] = {"class-slowdown-quantile", SS_IS_SLOWDOWN},
};

static const char *const remark_names[] = {
    [SS_REMARK_CORRELATED] = "correlated",
    [SS_REMARK_RARE] = "rare",
    [SS_REMARK_NONE_OBSERVED] = "none-observed",
    [SS_REMARK_CONSTANT] = "constant",
    [SS_REMARK_TOO_FEW] = "too-few",
    [SS_REMARK_OVERLOADED] = "overloaded",
    [SS_REMARK_PRECISION_REACHED] = "precision-reached",
    [SS_REMARK_PRECISION_NOT_REACHED] = "precision-not-reached",
    [SS_REMARK_FEW_BURSTS] = "few-bursts",
    [SS_REMARK_SKEWED] = "skewed",
    [SS_REMARK_HEAVY_TAIL] = "heavy-tail",
    [SS_REMARK_INFINITE] = "infinite",
    [SS_REMARK_FEW_EFFECTIVE] = "few-effective",
    [SS_REMARK_SHORT_HORIZON] = "short-horizon",
    [SS_REMARK_IMPOSSIBLE] = "impossible",
    [SS_REMARK_BEYOND_DATA] = "beyond-data",

    [SS_REMARK_TOO_RARE] = "too-rare",
    [SS_REMARK_LOWER_BOUND] = "lower-bound",
    [SS_REMARK_SIMULATION_ONLY] = "simulation-only",
    [SS_REMARK_TOO_SHORT] = "too-short",
    [SS_REMARK_FAR_AHEAD] = "far-ahead",
    [SS_REMARK_GROWING] = "growing",
    [SS_REMARK_SHRINKING] = "shrinking",
    [SS_REMARK_BRIEF] = "brief",
    [SS_REMARK_UNEVEN] = "uneven",
    [SS_REMARK_NO_GROWTH] = "no-growth",
    [SS_REMARK_STATED] = "stated",
    [SS_REMARK_ALREADY] = "already",
    [SS_REMARK_UPPER_BOUND] = "upper-bound",
};

static ss_status want_metric(ss_row_style *style, const char *name, ss_error *err)
{
    for (size_t i = 0; i < SS_LENGTH(metrics); i++) {
        if (strcmp(name, metrics[i].name) == 0) {
            style->wanted |= UINT64_C(1) << i;
            return SS_OK;
        }
    }
    return SS_FAIL(err, SS_INVALID,
                   "`only`: no metric is called '%s'; there are loss, wait, response, capacity, "
                   "servers, burst and the others that the manual lists",
                   name);
}

static ss_status use_unit(ss_row_style *style, const char *name, ss_error *err)
{
    const ss_unit *unit;
    if (ss_find_unit(name, SS_TIME | SS_SIZE | SS_RATE, &unit, err) != SS_OK) {
        ss_prefix_message(err, "`units`");
        return SS_INVALID;
    }
    const ss_unit **place = unit->dimension == SS_SIZE ? &style->size : &style->flow;
    if (unit->dimension == SS_TIME)
        place = &style->time;
    if (*place)
        return SS_FAIL(err, SS_INVALID, "`units` has both %s and %s; keep one", (*place)->name,
                       name);
    *place = unit;
    double worth;
    ss_amount_scale scale =
        unit->dimension == SS_TIME ? (ss_amount_scale){style->scale.slot, 1, 1} : style->scale;
    ss_error why;
    if (ss_amount_in(scale, unit->dimension, &worth, &why) != SS_OK)
        return SS_FAIL(err, SS_INVALID, "`units` %s %s", name, why.message);
    return SS_OK;
}

static ss_status for_each_word(const char *list,
                               ss_status (*use)(ss_row_style *, const char *, ss_error *),
                               ss_row_style *style, ss_error *err)
{
    for (const char *next; list; list = next ? next + 1 : NULL) {
        char word[32] = "";
        next = strchr(list, ',');
        ss_append(word, sizeof word, "%.*s", (int)ss_min(strcspn(list, ","), sizeof word), list);
        SS_TRY(use(style, word, err));
    }
    return SS_OK;
}

ss_status ss_row_style_init(ss_row_style *style, const char *wanted, const char *units,
                            ss_dimension buffers, ss_amount_scale scale, ss_error *err)
{
    if (buffers == SS_TIME && isnan(scale.slot))
        return SS_FAIL(
            err, SS_INVALID,
            "a `buffer` in time needs the time from one sample to the next, as `slot=10ms`");
    *style = (ss_row_style){.wanted = wanted ? 0 : UINT64_MAX, .scale = scale};
    SS_TRY(for_each_word(wanted, want_metric, style, err));
    return for_each_word(units, use_unit, style, err);
}

ss_queue_result ss_plain_row(ss_metric kind, double buffer, double value)
{
    return (ss_queue_result){.kind = kind,
                             .buffer = buffer,
                             .at = NAN,
                             .value = value,
                             .lo = NAN,
                             .hi = NAN,
                             .theory = NAN,
                             .buffer_time = NAN,
                             .largest = NAN};
}

ss_queue_result ss_row_beside(ss_queue_result other, ss_queue_result row, double at)
{
    row.buffer = other.buffer;
    row.buffer_time = other.buffer_time;
    bool is_mild = row.remark == SS_REMARK_NONE || row.remark == SS_REMARK_GROWING ||
                   row.remark == SS_REMARK_SHRINKING;
    row.remark = is_mild && other.remark != SS_REMARK_NONE ? other.remark : row.remark;
    row.at = at;
    return isnan(other.value) ? ss_lower_bound(row, NAN, other.remark) : row;
}

ss_queue_result ss_lower_bound(ss_queue_result row, double hi, ss_remark remark)
{
    row.lo = fmin(row.lo, row.value);
    row.hi = hi;
    row.value = NAN;
    row.remark = remark;
    return row;
}

/* Spreading work evenly over its slot can only lower a loss. A buffer of a whole slot or more takes
 * up most of the difference. At worst a slot's work comes at once, just after the last slot's, and
 * half the buffer is then still free for it. */
ss_queue_result ss_judge_by_grain(ss_queue_result row, ss_grain grain, double scale,
                                  ss_notes *warnings)
{
    if (!(scale < grain.length * (1 - SLOT_ROUNDING)))
        return row;
    char length[SS_LENGTH_TEXT_SIZE];
    ss_name_length(grain.seconds, true, length);
    ss_add_note(warnings, SS_CAUSE_SHORT_BUFFER,
                "the input hides the bursts within each %s, so for a shorter buffer or delay the "
                "answer is only a bound",
                length);
    row.remark = SS_REMARK_LOWER_BOUND;
    if (!grain.is_strict)
        return row;
    double hi = NAN;
    if (row.kind == SS_METRIC_CAPACITY && scale > 0)
        hi = 2 * grain.peak / scale;
    if (row.kind == SS_METRIC_LOSS)
        hi = fmax(0, 1 - row.buffer / (2 * grain.peak));
    return ss_lower_bound(row, isfinite(hi) && isfinite(grain.peak) ? hi : NAN, row.remark);
}

bool ss_is_wanted(const ss_row_style *style, ss_metric kind)
{
    return style->wanted >> kind & 1;
}

ss_nature ss_nature_of(ss_metric kind)
{
    return metrics[kind].nature;
}

/* What an amount of 1 comes to in the unit. */
static double factor_of(const ss_row_style *style, const ss_unit *unit)
{
    ss_amount_scale scale = style->scale;
    double base = unit->dimension == SS_FREQUENCY ? scale.events : scale.bytes;
    base /= unit == style->flow ? scale.slot : 1;
    return (unit->dimension == SS_TIME ? scale.slot : base) / unit->size;
}

ss_status ss_add_row(ss_results *results, const ss_row_style *style, ss_queue_result row,
                     ss_error *err)
{
    const ss_unit *const units[] = {[SS_IS_DELAY] = style->time,
                                    [SS_IS_TIME] = style->time,
                                    [SS_IS_RATE] = style->flow,
                                    [SS_IS_WORK] = style->size,
                                    [SS_IS_LENGTH] = style->counts_packets ? NULL : style->size};
    const ss_unit *unit = units[ss_nature_of(row.kind)];
    if (!ss_is_wanted(style, row.kind))
        return SS_OK;
    if (row.kind == SS_METRIC_RUN_OUT && !unit && !isnan(style->scale.slot))
        SS_TRY(ss_find_unit("s", SS_TIME, &unit, err));
    if (row.kind == SS_METRIC_RUN_OUT && style->flow && !style->counts_servers)
        row.at *= factor_of(style, style->flow);
    if (unit) {
        double factor = factor_of(style, unit);
        row.value *= factor;
        row.lo *= factor;
        row.hi *= factor;
        row.theory *= factor;
        row.unit = unit->name;
    }
    row.metric = metrics[row.kind].name;
    row.note = remark_names[row.remark];
    SS_RESERVE(results->row, results->capacity, results->count + 1, err);
    results->row[results->count++] = row;
    return SS_OK;
}
