/* What a table says of each event beside its time and its size: its marks, or how long it lasts or
 * is served. */
#include "format/reader.h"

#include <ctype.h>
#include <strings.h>

static bool has_columns(const ss_event_reader *e)
{
    return e->reader->format->form == SS_FORM_TEXT && !e->as_series;
}

ss_status ss_choose_marks(ss_event_reader *e, const char *names, ss_error *err)
{
    ss_reader *r = e->reader;
    if (!has_columns(e))
        return SS_FAIL(err, SS_INVALID,
                       "`marks` needs a table with a column of weights; a capture gives only times "
                       "and sizes, but tshark -T fields makes a table of it");
    for (const char *next; names; names = next ? next + 1 : NULL) {
        char name[256] = "";
        size_t m = e->marks.count;
        next = strchr(names, ',');
        if (m == SS_MOST_MARKS)
            return SS_FAIL(err, SS_INVALID, "`marks` takes at most %d columns", SS_MOST_MARKS);
        ss_append(name, sizeof name, "%.*s", (int)ss_min(strcspn(names, ","), sizeof name), names);
        SS_TRY(ss_reader_find_column(r, name, &e->mark_column[m], err));
        const char *heading = ss_reader_column_name(r, e->mark_column[m]);
        ss_make_word(e->marks.mark[e->marks.count++].name, *heading ? heading : name);
    }
    return SS_OK;
}

/* Within a word too, as in flowDurationMilliseconds. */
static bool mentions(const char *heading, const char *word)
{
    while (*heading && strncasecmp(heading, word, strlen(word)) != 0)
        heading++;
    return *heading;
}

static bool names_ends(const ss_column *column)
{
    return strstr(column->name[0], "End") ||
           ss_heading_has(column->name[0],
                          "end|te|endtime|etime|last|lasttime|lastseen|ltime|stop");
}

/* JMeter's column is in milliseconds, however it writes its times. */
static bool is_jmeters(const ss_layout *layout, const ss_column *column)
{
    return strcmp(column->name[0], "elapsed") == 0 &&
           strcmp(layout->column->name[0], "timeStamp") == 0;
}

static bool names_durations(const ss_layout *layout, const ss_column *column)
{
    return column->kind != SS_COLUMN_TEXT &&
           (mentions(column->name[0], "duration") || ss_heading_has(column->name[0], "dur|td") ||
            is_jmeters(layout, column));
}

static bool is_written_alike(const ss_column *a, const ss_column *b)
{
    return a->kind == b->kind && ss_counts_from_1970(a) == ss_counts_from_1970(b);
}

/* Ends may be rounded as the starts are, so durations come first. */
static bool find_lives(ss_event_reader *e, size_t *found)
{
    const ss_layout *layout = &e->reader->layout;
    const ss_column *times = &layout->column[e->time_column];
    *found = SIZE_MAX;
    for (size_t c = layout->columns; c-- > 0;) {
        const ss_column *column = &layout->column[c];
        bool is_end = names_ends(column) && is_written_alike(column, times) && !names_ends(times);
        if (c != e->time_column && c != e->weight_column &&
            (names_durations(layout, column) || (is_end && (*found == SIZE_MAX || e->has_ends)))) {
            *found = c;
            e->has_ends = !names_durations(layout, column);
        }
    }
    return *found != SIZE_MAX;
}

/* Argus, nfdump and Zeek name the protocol of a flow, and give its life in seconds with decimals.
 * Web servers log theirs in any unit. */
static bool has_protocols(const ss_layout *layout)
{
    bool has_protocol = false;
    for (size_t c = 0; c < layout->columns; c++)
        has_protocol |= ss_heading_has(layout->column[c].name[0], "proto|protocol|pr");
    return has_protocol;
}

/* NULL if nothing shows it. */
static const ss_time_unit *unit_of_durations(const ss_layout *layout, const ss_column *column)
{
    const ss_time_unit *named =
        ss_unit_of_times(is_jmeters(layout, column) ? "elapsed ms" : column->name[0], 0);
    bool is_in_cells = column->units == SS_UNITS_INSIDE || column->kind == SS_COLUMN_TIMES;
    return is_in_cells || (!named && has_protocols(layout) && strchr(column->example, '.'))
               ? ss_time_unit_named("s")
               : named;
}

bool ss_reader_has_flows(const ss_reader *reader)
{
    const ss_layout *layout = &reader->layout;
    for (const ss_column *c = layout->column; c < layout->column + layout->columns; c++)
        if ((names_durations(layout, c) || names_ends(c)) && has_protocols(layout))
            return true;
    return false;
}

/* Bare durations are in the unit of the times, if those are numbers. */
ss_status ss_choose_lives(ss_event_reader *e, const char *duration, const char *end,
                          const ss_time_unit *unit, char *setting, size_t size, ss_error *err)
{
    ss_reader *r = e->reader;
    const char *name = duration ? duration : end;
    size_t *c = &e->mark_column[0];
    bool may_have_lives =
        has_columns(e) && e->is_binned && !e->gaps && !r->rules.counting && e->marks.count == 0;
    if (name && (!may_have_lives || (duration && end)))
        return SS_FAIL(
            err, SS_INVALID,
            "give one of `duration` and `end`, to put a table of flows and their starts in bins");
    if (unit && !duration)
        return SS_FAIL(err, SS_INVALID, "`duration-unit` needs `duration`");
    e->has_ends = end;
    if (name)
        SS_TRY(ss_reader_find_column(r, name, c, err));
    else if (!may_have_lives || !e->is_weighted || r->warnings.as_is || !find_lives(e, c))
        return SS_OK;
    ss_column *column = &r->layout.column[*c];
    if (!unit && !e->has_ends)
        unit = unit_of_durations(&r->layout, column);
    bool is_sure = (unit || e->has_ends) && !names_ends(&r->layout.column[e->time_column]) &&
                   !is_jmeters(&r->layout, column);
    e->lives = is_sure ? SS_LIVES_FOUND : SS_LIVES_DOUBTFUL;
    e->lives = name ? SS_LIVES_IN_USE : e->lives;
    unit = unit ? unit : &e->unit;
    e->life_unit = (double)unit->seconds / (double)unit->parts;
    e->marks.count = 1;
    column->is_asked_for = column->thousands.settled = true;
    size_t used = (size_t)snprintf(setting, size, "%s=", e->has_ends ? "end" : "duration");
    ss_refer_to_column(&r->layout, *c, setting + used, size - used);
    return SS_OK;
}

/* The names are those of nfdump, Zeek, Argus, SiLK, IPFIX, clouds' logs and public data sets.
 * Wireshark's list, whose first heading is "No.", is one of packets. */
bool ss_reader_find_ends(const ss_reader *reader, size_t column[2])
{
    static const char *const names[] = {
        "src|srcip|srcaddr|srchost|srcipaddr|srcipaddrport|sa|saddr|sip|idorigh|sourceip|"
        "sourceaddress|sourceipv4address|ipv4srcaddr|source",
        "dst|dstip|dstaddr|dsthost|dstipaddr|dstipaddrport|da|daddr|dip|idresph|destinationip|"
        "destinationaddress|destinationipv4address|ipv4dstaddr|dest|destip|destination"};
    column[0] = column[1] = SIZE_MAX;
    for (size_t c = reader->layout.columns; c-- > 0;) {
        char word[SS_WORD_SIZE] = "";
        for (const char *at = reader->layout.column[c].name[0]; *at; at++)
            ss_append(word, sizeof word, "%.*s", isalnum((unsigned char)*at) != 0, at);
        for (size_t end = 0; end < 2; end++)
            column[end] = *word && ss_is_among(word, names[end]) ? c : column[end];
    }
    return column[0] != SIZE_MAX && column[1] != SIZE_MAX &&
           strcmp(reader->layout.column->name[0], "No.") != 0;
}

static bool names_service(const ss_column *column)
{
    const char *heading = column->name[0];
    return column->kind == SS_COLUMN_NUMBERS &&
           strncasecmp(heading, SS_SERVICE_MARK, strlen(SS_SERVICE_MARK)) == 0 &&
           (!heading[strlen(SS_SERVICE_MARK)] || mentions(heading, "time") ||
            ss_unit_of_times(heading, 0));
}

/* Beside sizes, a duration is more often the outcome of a queue than its input. */
bool ss_reader_find_service(const ss_reader *reader, size_t *column)
{
    const ss_layout *layout = &reader->layout;
    for (*column = 0; *column < layout->columns; ++*column)
        if (names_service(&layout->column[*column]))
            return layout->columns > 1;
    if (!ss_reader_find_sizes(reader, column) || *column >= layout->columns)
        return false;
    const ss_column *only = &layout->column[*column];
    return names_durations(layout, only) ||
           ss_heading_has(only->name[0], "time|took|latency|elapsed|runtime");
}

/* Beside a clock, logs have seconds with decimals, or whole numbers of any unit. */
ss_status ss_choose_service(ss_event_reader *e, const char *name, const ss_time_unit *unit,
                            bool *is_guess, ss_error *err)
{
    ss_reader *r = e->reader;
    size_t c, *m = &e->service_mark;
    if (!has_columns(e))
        return SS_FAIL(err, SS_INVALID, "%s has no column of service times", r->source.name);
    SS_TRY(ss_reader_find_column(r, name, &c, err));
    ss_column *column = &r->layout.column[c], *times = &r->layout.column[e->time_column];
    if (column == times || (names_ends(times) && !r->choice.name[0]))
        return SS_FAIL(err, SS_INVALID, "choose the times of arrival with `column`");
    if (!unit || column->units == SS_UNITS_INSIDE)
        unit = unit_of_durations(&r->layout, column);
    *is_guess = !unit;
    unit = unit ? unit : &e->unit;
    if (*is_guess && (e->has_dates || ss_counts_from_1970(times)) &&
        (unit->parts == 1) != (strpbrk(column->example, ".,") != NULL))
        return SS_FAIL(err, SS_BAD_DATA,
                       "%s: the service times name no unit; give it, as in `service-unit=ms` or "
                       "`service-unit=s`",
                       r->source.name);
    e->life_unit = (double)unit->seconds / (double)unit->parts;
    e->weighs_service = c == e->weight_column;
    for (*m = 0; *m < e->marks.count && e->mark_column[*m] != c;)
        ++*m;
    if (*m == e->marks.count && !e->weighs_service)
        SS_TRY(ss_choose_marks(e, name, err));
    if (*m < e->marks.count)
        ss_make_word(e->marks.mark[*m].name, SS_SERVICE_MARK);
    column->has_codes = false;
    column->thousands.settled = true;
    return SS_OK;
}

/* The end is written as the start is. A time of day that is earlier has passed midnight. */
static double seconds_between_dates(ss_event_reader *e)
{
    const ss_rows *rows = &e->reader->table.rows;
    ss_date_style style = rows->layout->column[e->time_column].dates;
    ss_date from, to;
    bool has_start = ss_date_in_row(rows->layout, &style, &rows->row,
                                    ss_row_place(rows, e->time_column), NULL, &from);
    if (rows->layout->column[e->mark_column[0]].dates.form && style.form == SS_DATES_WRITTEN)
        style = rows->layout->column[e->mark_column[0]].dates;
    if (!has_start || !ss_date_in_row(rows->layout, &style, &rows->row,
                                      ss_row_place(rows, e->mark_column[0]), NULL, &to))
        return NAN;
    unsigned orders = ss_narrow_orders(e->reader->table.watch.dates.orders, &from, &to);
    int order = __builtin_ctz(orders | 1U << SS_MDY);
    int64_t seconds = (to.second - to.offset) - (from.second - from.offset);
    if (from.has_day && to.has_day)
        seconds += (to.day[order] - from.day[order]) * SS_DAY_SECONDS;
    else if (seconds < 0)
        seconds += SS_DAY_SECONDS;
    return ss_ticks_to_seconds((ss_ticks)seconds * SS_TICKS_PER_SECOND + to.fraction -
                               from.fraction);
}

/* Such as 00:01:30.5. Without its seconds it could be read in two ways. */
static double seconds_on_clock(ss_field field)
{
    ss_date clock;
    bool is_plain = field.length > strlen("01:30") &&
                    ss_parse_date(field.text, field.length, NULL, &clock) && !clock.has_day;
    return is_plain ? (double)clock.second + ss_ticks_to_seconds(clock.fraction) : NAN;
}

/* A flow with no duration, as Zeek writes one of a single packet, takes no time. */
static ss_status read_life(ss_event_reader *e, ss_ticks time, double *seconds, ss_error *err)
{
    ss_reader *r = e->reader;
    size_t c = e->mark_column[0];
    ss_field field = ss_row_field(&r->table.rows, c);
    ss_cell cell;
    ss_ticks end;
    *seconds = 0;
    if (ss_cell_kind_of(field) == SS_CELL_MISSING)
        return SS_OK;
    if (e->has_ends && e->has_dates)
        *seconds = seconds_between_dates(e);
    else if (r->layout.column[c].kind == SS_COLUMN_TIMES)
        *seconds = seconds_on_clock(field);
    else if (ss_read_value(&r->table.rows, &r->rules, c, field, &cell, NULL) != SS_OK)
        *seconds = NAN;
    else if (!e->has_ends)
        *seconds = cell.value * e->life_unit;
    else if (ss_ticks_from_decimal(cell.plain, cell.length, &end))
        *seconds = ss_ticks_to_seconds(end - time) * e->life_unit;
    if (*seconds >= 0 || e->lives == SS_LIVES_DOUBTFUL) {
        *seconds = fmax(*seconds, 0);
        return SS_OK;
    }
    return SS_FAIL_AT(&r->source, err, "'%.40s' is no %s", ss_reader_text(r, c),
                      e->has_ends ? "time after the flow's start" : "duration");
}

static ss_status place_word(ss_mark *mark, const char *word, double *place, const ss_source *source,
                            ss_error *err)
{
    size_t i = 0;
    while (i < mark->words && strcmp(mark->word[i], word) != 0)
        i++;
    if (i == SS_MOST_WORDS)
        return SS_FAIL_AT(
            source, err,
            "the mark %s has more than %d different words; group them, or leave it out", mark->name,
            SS_MOST_WORDS);
    if (i == mark->words)
        memcpy(mark->word[mark->words++], word, SS_WORD_SIZE);
    *place = (double)i;
    return SS_OK;
}

/* A port is no part of the host. It follows the only colon, or else a point after an address. */
static size_t length_of_host(const char *name)
{
    size_t colons = 0, points = 0;
    for (const char *c = name; *c; c++) {
        colons += *c == ':';
        points += *c == '.';
    }
    if (*name == '[' || colons == 1)
        return strcspn(name, *name == '[' ? "]" : ":");
    bool has_port = colons > 0 ? points == 1 : points == 4 && !name[strspn(name, "0123456789.")];
    return has_port ? (size_t)(strrchr(name, '.') - name) : strlen(name);
}

/* The hash is FNV-1a, and lies above any number. */
static double number_of_host(const char *name)
{
    double number;
    if (ss_number_parse(name, &number) && number >= 0 && number < 1e15 && number == floor(number))
        return number;
    size_t length = length_of_host(name);
    uint64_t hash = UINT64_C(0xcbf29ce484222325);
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)name[i]) * UINT64_C(0x100000001b3);
    return (double)((hash ^ hash >> 32) % (UINT64_C(1) << 52) + (UINT64_C(1) << 52));
}

ss_status ss_read_marks(ss_event_reader *e, ss_events *to, ss_ticks time, bool *known,
                        ss_error *err)
{
    ss_reader *r = e->reader;
    if (e->lives != SS_NO_LIVES)
        return read_life(e, time, &to->mark[0][to->count], err);
    for (size_t m = 0; m < e->marks.count; m++) {
        size_t c = e->mark_column[m];
        const ss_column *column = &r->layout.column[c];
        if (e->has_hosts) {
            bool is_missing = ss_cell_kind_of(ss_row_field(&r->table.rows, c)) == SS_CELL_MISSING;
            to->mark[m][to->count] = is_missing ? NAN : number_of_host(ss_reader_text(r, c));
            continue;
        }
        if (!e->marks.is_verbatim && column->kind == SS_COLUMN_NUMBERS && !column->has_codes) {
            SS_TRY(ss_reader_number(r, c, &to->mark[m][to->count], err));
            *known &= !isnan(to->mark[m][to->count]);
            to->mark[m][to->count] *= m == e->service_mark ? e->life_unit : 1;
            continue;
        }
        char word[SS_WORD_SIZE] = "";
        const char *text = ss_reader_text(r, c);
        if (strlen(text) >= sizeof word)
            return SS_FAIL_AT(&r->source, err, "a word of the mark %s has more than %zu bytes",
                              e->marks.mark[m].name, sizeof word - 1);
        ss_make_word(e->marks.is_verbatim ? to->word[m][to->count] : word, text);
        if (!e->marks.is_verbatim)
            SS_TRY(place_word(&e->marks.mark[m], word, &to->mark[m][to->count], &r->source, err));
    }
    return SS_OK;
}
