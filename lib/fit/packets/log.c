#include "fit/packets.h"

#include "core/sort.h"

#include <ctype.h>
#include <strings.h>

/* A fit learns from slots at this many offsets. Unless the user chose the slot, it has enough of
 * them for a splitting twin, and no more than it fits in about ten seconds. */
enum { OFFSETS = 4, FEWEST_SLOTS = 300, MOST_SLOTS = 1 << 20 };

/* In mean gaps, the slot whose ticks are kept once packets are being dropped. */
#define FINEST_SLOT 4

/* The nearest of 1, 2, 5, 10 and so on. */
static double round_number(double x)
{
    double decade = pow(10, floor(log10(x))), lead = x / decade;
    if (lead < sqrt(10))
        return decade * (lead < sqrt(2) ? 1 : 2);
    return decade * (lead < sqrt(50) ? 5 : 10);
}

int64_t ss_slot_of_gaps(const ss_packet_log *log, double gaps)
{
    double span = (double)log->last, wanted = gaps * span / (double)log->packets;
    wanted = fmax(fmin(wanted, span / FEWEST_SLOTS / 2), fmax(1, span / MOST_SLOTS));
    double step = (double)(log->stride > 1 ? log->tick : log->resolution);
    return (int64_t)(step * fmax(1, round(round_number(wanted) / step)));
}

static ss_totals totals_of(const ss_packet_log *log)
{
    return (ss_totals){log->work, (double)log->packets};
}

static ss_status add_ticks(ss_packet_log *log, int64_t time, ss_totals totals, ss_error *err)
{
    while (!log->slot && time / log->tick >= (int64_t)OFFSETS * MOST_SLOTS) {
        log->ticks = (log->ticks + 1) / 2;
        for (size_t i = 0; i < log->ticks; i++)
            log->before[i] = log->before[2 * i];
        log->tick *= 2;
    }
    size_t ticks = (size_t)(time / log->tick) + 1;
    SS_RESERVE(log->before, log->tick_capacity, ticks, err);
    while (log->ticks < ticks)
        log->before[log->ticks++] = totals;
    return SS_OK;
}

/* No tick falls between two times that the trace's clock can give. */
ss_status ss_cut_log(ss_packet_log *log, int64_t slot, ss_error *err)
{
    int64_t steps = slot / (int64_t)ss_common_divisor(slot, log->resolution), offsets = OFFSETS;
    if (log->stride > 1)
        return SS_OK;
    while (steps % offsets != 0)
        offsets--;
    log->tick = slot / offsets;
    log->ticks = 0;
    for (size_t i = 0; i < log->kept.count; i++)
        SS_TRY(add_ticks(log, ss_kept_time(log, i), ss_totals_before_kept(log, i), err));
    return SS_OK;
}

static ss_status drop_every_other_run(ss_packet_log *log, ss_error *err)
{
    if (log->stride == 1 && log->last == 0)
        return SS_FAIL(err, SS_BAD_DATA, "the first %zu packets all have the same time",
                       log->kept.count);
    SS_TRY(ss_cut_log(log, log->slot ? log->slot : ss_slot_of_gaps(log, FINEST_SLOT), err));
    log->stride *= 2;
    log->kept.count /= 2;
    for (size_t to = SS_RUN_LENGTH; to < log->kept.count; to += SS_RUN_LENGTH) {
        ss_events_move(&log->kept, to, 2 * to, SS_RUN_LENGTH);
        memcpy(log->work_before + to, log->work_before + 2 * to, SS_RUN_LENGTH * sizeof(double));
    }
    return SS_OK;
}

static ss_status keep(ss_packet_log *log, const ss_packet *packet, ss_error *err)
{
    ss_events *kept = &log->kept;
    if (kept->count == SS_MOST_LOGGED)
        SS_TRY(drop_every_other_run(log, err));
    SS_TRY(ss_events_reserve(kept, kept->count + 1, err));
    SS_RESERVE(log->work_before, log->work_capacity, kept->count + 1, err);
    log->work_before[kept->count] = log->work;
    for (size_t m = 0; m < log->marks.count; m++)
        kept->mark[m][kept->count] = packet->mark[m];
    ss_add_event(kept, (ss_ticks)log->last * SS_TICKS_PER_NANOSECOND, packet->size, log->packets);
    return SS_OK;
}

static ss_status add(ss_packet_log *log, const ss_packet *packet, ss_error *err)
{
    if (log->packets == 0)
        log->first = packet->time;
    if (packet->time < 0 || packet->time - log->first < log->last)
        return SS_FAIL(err, SS_BAD_DATA, "packet %.0f is earlier than the one before, or than 0",
                       (double)log->packets + 1);
    for (size_t m = 0; m < log->marks.count; m++)
        if (!(fabs(packet->mark[m]) <= SS_LARGEST_MARK))
            return SS_FAIL(err, SS_BAD_DATA, "packet %.0f: %s is %g, and a mark is at most %g",
                           (double)log->packets + 1, log->marks.mark[m].name, packet->mark[m],
                           SS_LARGEST_MARK);
    log->last = packet->time - log->first;
    if (log->resolution != 1)
        log->resolution = (int64_t)ss_common_divisor(log->last, log->resolution);
    if ((log->packets / SS_RUN_LENGTH & (log->stride - 1)) == 0)
        SS_TRY(keep(log, packet, err));
    if (log->stride > 1 && log->last >= (int64_t)log->ticks * log->tick)
        SS_TRY(add_ticks(log, log->last, totals_of(log), err));
    log->work += packet->size;
    log->packets++;
    return SS_OK;
}

ss_status ss_packet_log_add(ss_packet_log *log, const ss_packet *packets, size_t n,
                            const ss_marks *marks, ss_error *err)
{
    if (log->packets > 0 && ss_marks_count(marks) != log->marks.count)
        return SS_FAIL(err, SS_INVALID, "all the packets must have the same marks");
    if (marks)
        log->marks = *marks;
    for (size_t i = 0; i < n; i++)
        SS_TRY(add(log, &packets[i], err));
    return SS_OK;
}

static ss_status build(ss_packet_log *log, const ss_setting *settings, ss_error *err)
{
    SS_TRY(ss_read_fit_settings(settings, &log->settings, err));
    if (log->settings.gop.text || log->settings.growth.text)
        return SS_FAIL(err, SS_INVALID, "`%s` is for a series, and not for packets",
                       log->settings.gop.text ? "gop" : "growth");
    if (log->settings.axis.slot * SS_NANOSECONDS < 1)
        return SS_FAIL(err, SS_INVALID, "for packets, `slot` must be at least 1ns");
    log->slot =
        isnan(log->settings.axis.slot) ? 0 : llround(log->settings.axis.slot * SS_NANOSECONDS);
    log->stride = 1;
    log->kept.marks = &log->marks;
    return SS_OK;
}

ss_status ss_packet_log_new(ss_packet_log **log, const ss_setting *settings, ss_error *err)
{
    ss_packet_log *made;
    SS_ALLOC(made, 1, err);
    SS_RETURN_BUILT(build(made, settings, err), log, made, ss_packet_log_free);
}

void ss_packet_log_free(ss_packet_log *log)
{
    if (!log)
        return;
    ss_events_release(&log->kept);
    free(log->work_before);
    free(log->before);
    free(log);
}

static bool names_identifiers(const char *name)
{
    static const char *const endings[] = {"id",      "user",   "username", "customer", "client",
                                          "account", "tenant", "session",  "host",     "hostname",
                                          "owner",   "addr",   "address",  "mail",     "ip",
                                          "mac",     "src",    "dst"};
    for (size_t i = 0, length = strlen(name); i < SS_LENGTH(endings); i++)
        if (length >= strlen(endings[i]) &&
            strcasecmp(name + length - strlen(endings[i]), endings[i]) == 0)
            return true;
    return false;
}

/* Such as an address or a hash. */
static bool has_identifiers(const ss_mark *mark)
{
    enum { MANY_DIGITS = 5 };
    for (size_t i = 0; i < mark->words; i++) {
        size_t digits = 0;
        for (const char *c = mark->word[i]; *c; c++)
            digits += *c == '@' ? MANY_DIGITS : isdigit((unsigned char)*c) != 0;
        if (digits >= MANY_DIGITS)
            return true;
    }
    return false;
}

static ss_status renumber(double *x, size_t n, ss_error *err)
{
    SS_AUTO size_t *order = NULL;
    SS_TRY(ss_sort_order(x, n, &order, err));
    for (size_t rank = 0, number = 1; rank < n; number++)
        for (size_t end = ss_end_of_ties(x, order, n, rank); rank < end; rank++)
            x[order[rank]] = (double)number;
    return SS_OK;
}

/* A long number may be an identifier under any heading, unless it is a size in whole sectors. */
ss_status ss_hide_identifiers(ss_packet_log *log, ss_notes *warnings, ss_error *err)
{
    const double long_number = 1e4, sector = 512;
    for (size_t m = 0; m < log->marks.count; m++) {
        ss_mark *mark = &log->marks.mark[m];
        double *x = log->kept.mark[m];
        if (!names_identifiers(mark->name) && !has_identifiers(mark)) {
            for (size_t i = 0; i < log->kept.count; i++)
                if (fabs(x[i]) >= long_number && fmod(x[i], sector) != 0)
                    x[i] = ss_to_digits(x[i], SS_VAGUE_DIGITS);
            continue;
        }
        ss_add_note(
            warnings, SS_CAUSE_OTHER,
            "the mark %s holds identifiers, so they are numbered afresh; `keep-marks` keeps them",
            mark->name);
        for (size_t i = 0; i < mark->words; i++)
            snprintf(mark->word[i], sizeof mark->word[i], "id%zu", i + 1);
        if (mark->words == 0)
            SS_TRY(renumber(x, log->kept.count, err));
    }
    return SS_OK;
}
