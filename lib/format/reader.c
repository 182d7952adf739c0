/* Opening a reader: its settings, and the kind of input that it has. */
#include "format/reader.h"

#include "core/settings.h"

typedef struct {
    int from, decimal, missing, falls, meaning;
    ss_text column, delimiter, keys, where, time_format, time_zone, sample_unit;
    bool counter, as_is, flip, holes;
    double skip_lines, max_samples, columns, split_frames, slot;
} reader_settings;

enum { DECIMAL_POINT, DECIMAL_COMMA };
enum { PACKETS_AT_ONCE = 512 };

static const ss_param options[] = {
    {"from", SS_CHOICE_AT(reader_settings, from), "text|bin|f64|f32|ns2|ns3", "text",
     "the format; bin, .npy and captures are recognised"},
    {"column", SS_TEXT_AT(reader_settings, column), NULL, NULL,
     "the column by number or name, or all"},
    {"where", SS_TEXT_AT(reader_settings, where), NULL, NULL,
     "COLUMN=VALUE: read only the rows that have it"},
    SS_SLOT_PARAM(reader_settings, NULL),
    SS_SAMPLE_UNIT_PARAM(reader_settings),
    {"counter", SS_FLAG_AT(reader_settings, counter), NULL, NULL,
     "the values are a counter's readings; read its increments"},
    {"falls", SS_CHOICE_AT(reader_settings, falls), "wrap|reset", NULL,
     "what each fall of a counter is; else it is judged"},
    {"flip", SS_FLAG_AT(reader_settings, flip), NULL, NULL,
     "turn the sign of a series, or of the weights of events"},
    {"holes", SS_FLAG_AT(reader_settings, holes), NULL, NULL,
     "give NaN for each slot that a table with times has no value for"},
    {"as-is", SS_FLAG_AT(reader_settings, as_is), NULL, NULL,
     "take the input at its word, whatever it looks like"},
    {"delimiter", SS_TEXT_AT(reader_settings, delimiter), NULL, NULL,
     "between columns: a character, tab or space"},
    {"decimal", SS_CHOICE_AT(reader_settings, decimal), "point|comma", NULL,
     "the decimal mark; the other groups thousands"},
    {"missing", SS_CHOICE_AT(reader_settings, missing), "error|skip|zero|previous", "error",
     "what to do with a missing value"},
    {"skip-lines", SS_WHOLE_AT(reader_settings, skip_lines), "[0, 1e15]", "0",
     "lines to pass over at the top"},
    {"time-format", SS_TEXT_AT(reader_settings, time_format), NULL, NULL,
     "of dates: dmy, mdy, ymd, or a format such as '%d/%m/%Y %H:%M'"},
    {"time-zone", SS_TEXT_AT(reader_settings, time_zone), NULL, NULL,
     "of dates that name none; else UTC"},
    {"split-frames", SS_QUANTITY_AT(reader_settings, split_frames, SS_FLOW), "[1e5, 1e15]", NULL,
     "split a capture's joined frames, as a link of this rate sent them"},
    SS_MAX_SAMPLES_PARAM(reader_settings),
    {"columns", SS_WHOLE_AT(reader_settings, columns), "[0, 4096]", "0",
     "how many columns the table is known to have at least"},
    {"meaning", SS_CHOICE_AT(reader_settings, meaning), "work|gaps", NULL,
     "what the samples must be, so that a running total is a flaw"},
    {"keys", SS_TEXT_AT(reader_settings, keys), NULL, NULL,
     "names, between commas, of columns that tell kinds of row apart"},
    {0},
};

static const ss_method about = {.name = "input", .summary = "a series or table", .params = options};

const ss_method *ss_reader_method(void)
{
    return &about;
}

static ss_status read_delimiter(const char *text, char *delimiter, ss_error *err)
{
    if (strcmp(text, "tab") == 0 || strcmp(text, "\\t") == 0)
        *delimiter = '\t';
    else if (strcmp(text, "space") == 0)
        *delimiter = SS_BLANKS;
    else if (strlen(text) == 1 && strchr(",;:|\t &/", *text))
        *delimiter = *text;
    else
        return SS_FAIL(err, SS_INVALID, "`delimiter` is tab, space or one of , ; : | & /");
    return SS_OK;
}

/* %s would count in the zone of the process. */
static ss_status read_time_format(const char *text, ss_layout *layout, ss_error *err)
{
    static const char *const orders[] = {[SS_YMD] = "ymd", [SS_DMY] = "dmy", [SS_MDY] = "mdy"};
    for (int order = 0; order < SS_DATE_ORDERS; order++)
        layout->stated_orders |= (unsigned)(strcmp(text, orders[order]) == 0) << order;
    if (layout->stated_orders)
        return SS_OK;
    if (!strchr(text, '%') || strstr(text, "%s") || strlen(text) >= sizeof layout->time_format)
        return SS_FAIL(err, SS_INVALID,
                       "`time-format` is dmy, mdy, ymd, or a format of strptime(3) such as "
                       "%%d/%%m/%%Y; seconds since 1970 need none");
    if (strstr(text, "%p") && (strstr(text, "%H") || strstr(text, "%T")))
        return SS_FAIL(err, SS_INVALID, "`time-format` needs %%I for the hour, where it has %%p");
    /* Not every C library knows %F. */
    const char *date = strstr(text, "%F");
    if (date)
        ss_append(layout->time_format, sizeof layout->time_format, "%.*s%%Y-%%m-%%d",
                  (int)(date - text), text);
    ss_append(layout->time_format, sizeof layout->time_format, "%s", date ? date + 2 : text);
    return SS_OK;
}

static void mark_keys(ss_layout *layout, const char *keys)
{
    for (size_t length; keys && *keys; keys += length + (keys[length] == ',')) {
        length = strcspn(keys, ",");
        for (ss_column *c = layout->column; c < layout->column + layout->columns; c++)
            c->is_key |= strlen(c->name[0]) == length && strncmp(c->name[0], keys, length) == 0;
    }
}

static ss_status open_text(ss_reader *r, const reader_settings *s, ss_error *err)
{
    ss_layout *layout = &r->layout;
    if (s->decimal != SS_NO_CHOICE)
        layout->style =
            (ss_number_style){.mark = s->decimal == DECIMAL_COMMA ? ',' : '.', .grouping = true};
    if (r->format->fixed.columns && !layout->delimiter)
        layout->delimiter = SS_BLANKS;
    ss_text_line line = {0};
    while (line.kind != SS_LINE_END &&
           (r->source.line < (uint64_t)s->skip_lines || r->source.inside_line))
        SS_TRY(ss_next_line(&r->source, true, &line, err));
    size_t needed = ss_max(ss_columns_implied(&r->choice), (size_t)s->columns);
    SS_TRY(ss_find_layout(&r->source, needed, layout, &r->table.rows.filter, &r->warnings, err));
    mark_keys(layout, s->keys.text);
    return SS_OK;
}

static ss_status open_packets(ss_reader *r, ss_error *err)
{
    if (r->format->form == SS_FORM_CAPTURE) {
        SS_TRY(ss_events_reserve(&r->captured, PACKETS_AT_ONCE, err));
        SS_ALLOC(r->layout.column, SS_CAPTURE_COLUMNS, err);
        r->layout.columns = SS_CAPTURE_COLUMNS;
        ss_append(r->layout.column[SS_CAPTURE_TIME].name[0], SS_NAME_SIZE, "time");
        ss_append(r->layout.column[SS_CAPTURE_SIZE].name[0], SS_NAME_SIZE, "size");
    }
    if (r->format->own_size > 0 && !(r->packets.own = ss_alloc(1, r->format->own_size, err)))
        return SS_NO_MEMORY;
    return r->format->open ? r->format->open(&r->packets, err) : SS_OK;
}

static ss_status refuse_text_settings(const ss_reader *r, const ss_setting *given, ss_error *err)
{
    static const char *const for_text[] = {"where",      "delimiter",   "decimal",
                                           "skip-lines", "time-format", "time-zone"};
    bool is_capture = r->format->form == SS_FORM_CAPTURE;
    const char *column = r->choice.name;
    const char *unused = is_capture && r->rules.counting ? "counter" : NULL;
    if (!is_capture && *column && strcmp(column, "1") != 0)
        unused = "column";
    for (size_t i = 0; i < SS_LENGTH(for_text); i++)
        unused = ss_is_given(given, for_text[i]) ? for_text[i] : unused;
    if (unused)
        return SS_FAIL(err, SS_INVALID, "%s is %s, so `%s` does not apply%s", r->source.name,
                       is_capture ? "a capture" : "binary", unused,
                       is_capture && ss_is_given(given, "where")
                           ? "; pick packets with tcpdump -r FILE -w - FILTER"
                           : "");
    return SS_OK;
}

/* Every setting `where` holds, not only the last. */
static ss_status set_up_parts(ss_reader *r, const reader_settings *s, const ss_setting *given,
                              ss_error *err)
{
    r->max_samples = (size_t)s->max_samples;
    r->stated.slot = s->slot;
    r->has_stated_unit = s->sample_unit.text;
    SS_TRY(ss_axis_set_unit(&r->stated, s->sample_unit.text, err));
    r->layout.axis = ss_unknown_axis();
    r->warnings.name = r->source.name;
    r->warnings.as_is = s->as_is;
    r->meaning = s->meaning;
    r->flips = s->flip;
    r->keeps_holes = s->holes && s->missing == SS_MISSING_ERROR;
    r->rules = (ss_value_rules){
        .missing = (ss_missing)s->missing, .counting = s->counter, .counter.falls = s->falls};
    r->choice = (ss_choice){&r->layout, &r->source, .counting = s->counter};
    ss_append(r->choice.name, sizeof r->choice.name, "%s", s->column.text ? s->column.text : "");
    r->samples = ss_samples_of(&r->source, (ss_stated_format)s->from, &r->rules);
    r->table.rows = (ss_rows){&r->source, &r->warnings, &r->layout, .choice = &r->choice};
    r->table.rules = &r->rules;
    for (; given && given->name; given++)
        if (strcmp(given->name, "where") == 0)
            SS_TRY(ss_filter_add(&r->table.rows.filter, given->text ? given->text : "", err));
    if (s->time_format.text)
        SS_TRY(read_time_format(s->time_format.text, &r->layout, err));
    if (s->time_zone.text)
        SS_TRY(ss_zone_init(&r->layout.zone, s->time_zone.text, err));
    r->packets = (ss_packet_input){&r->source, &r->warnings, .link_rate = s->split_frames};
    return s->delimiter.text ? read_delimiter(s->delimiter.text, &r->layout.delimiter, err) : SS_OK;
}

static ss_status open_reader(ss_reader *r, int fd, const char *name, const ss_setting *settings,
                             ss_error *err)
{
    reader_settings s;
    SS_TRY(ss_read_settings(&about, settings, &s, err));
    SS_TRY(set_up_parts(r, &s, settings, err));
    SS_ALLOC(r->text, SS_LONGEST_LINE + 1, err);
    SS_TRY(ss_source_init(&r->source, fd, name, err));
    SS_TRY(ss_find_format(&r->source, (ss_stated_format)s.from, &r->format, err));
    if (!isnan(s.split_frames) && r->format->form != SS_FORM_CAPTURE)
        return SS_FAIL(err, SS_INVALID, "%s is no capture, so `split-frames` does not apply", name);
    if (r->format->form == SS_FORM_TEXT)
        return open_text(r, &s, err);
    SS_TRY(refuse_text_settings(r, settings, err));
    r->warnings.counts_samples = r->format->form != SS_FORM_CAPTURE;
    if (r->format->form != SS_FORM_SAMPLES)
        return open_packets(r, err);
    return r->format->open_samples ? r->format->open_samples(&r->samples, err) : SS_OK;
}

ss_status ss_reader_new(ss_reader **reader, int fd, const char *name, const ss_setting *settings,
                        ss_error *err)
{
    ss_reader *r;
    SS_ALLOC(r, 1, err);
    SS_RETURN_BUILT(open_reader(r, fd, name, settings, err), reader, r, ss_reader_free);
}

void ss_reader_free(ss_reader *reader)
{
    if (!reader)
        return;
    ss_source_release(&reader->source);
    free(reader->layout.column);
    ss_table_release(&reader->table);
    if (reader->packets.own && reader->format->release)
        reader->format->release(&reader->packets);
    free(reader->packets.own);
    ss_events_release(&reader->captured);
    ss_events_release(&reader->placing.rows);
    free(reader->ahead);
    free(reader->text);
    free(reader);
}
