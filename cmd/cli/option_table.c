#include "cli/option_table.h"

#include "cli/cli.h"

#include <assert.h>

cli_arguments cli;

bool cli_is_among(const char *word, const char *list)
{
    size_t length = strlen(word);
    for (const char *at = list; at && length > 0 && (at = strstr(at, word)); at++)
        if ((at == list || at[-1] == ' ') && (!at[length] || at[length] == ' '))
            return !strchr(word, ' ');
    return false;
}

void cli_set(cli_settings *settings, const char *name, double value, const char *text)
{
    ss_setting *s = settings->item;
    while (s->name && strcmp(s->name, name) != 0)
        s++;
    *s = (ss_setting){name, value, text};
}

const char *cli_get(const cli_settings *settings, const char *name)
{
    for (const ss_setting *s = settings->item; s->name; s++)
        if (strcmp(s->name, name) == 0)
            return s->text;
    return NULL;
}

const char *cli_take(cli_settings *settings, const char *name)
{
    const char *text = cli_get(settings, name);
    bool found = false;
    for (ss_setting *s = settings->item; s->name; s++) {
        found = found || strcmp(s->name, name) == 0;
        if (found)
            s[0] = s[1];
    }
    return text;
}

cli_option_table cli_table;

const cli_entry *cli_find_entry(const char *name)
{
    for (size_t i = 0; i < cli_table.count; i++)
        if (strcmp(cli_table.entry[i].option.name, name) == 0)
            return &cli_table.entry[i];
    return NULL;
}

bool cli_given(const char *name)
{
    const cli_entry *entry = cli_find_entry(name);
    return entry && entry->given;
}

static cli_entry *add(const char *heading, cli_option option)
{
    assert(cli_table.count < CLI_MOST_OPTIONS);
    cli_table.entry[cli_table.count] = (cli_entry){.option = option, .heading = heading};
    return &cli_table.entry[cli_table.count++];
}

static bool is_listed(const cli_settings *settings, const char *name)
{
    for (const cli_entry *e = cli_table.entry; e < cli_table.entry + cli_table.count; e++)
        if (e->settings == settings && strcmp(e->option.name, name) == 0)
            return true;
    return false;
}

static bool is_omitted(const char *name)
{
    static const char worked_out[] =
        "columns keys meaning threads tick service-times verbatim flip holes";
    return cli_is_among(name, cli.program->omitted) || cli_is_among(name, worked_out);
}

static void add_param(const char *heading, const ss_param *p, cli_settings *settings)
{
    static const char *const arguments[] = {
        [SS_REAL] = "X", [SS_WHOLE] = "N", [SS_CHOICE] = "WORD", [SS_TEXT] = "TEXT"};
    cli_option option = {.name = p->name, .argument = arguments[p->kind], .summary = p->summary};
    if (strcmp(p->name, "H") == 0)
        option = (cli_option){'H', "hurst", "H", .summary = p->summary};
    if (strcmp(p->name, "column") == 0)
        option.letter = 'c';
    if (strcmp(p->name, "negative") == 0)
        option.summary = "flip to turn every sign, or what to do with a negative sample";
    if (is_omitted(p->name) || is_listed(settings, option.name))
        return;
    cli_entry *entry = add(heading, option);
    entry->param = p;
    entry->settings = settings;
}

static void add_params(const char *heading, const ss_method *method, cli_settings *settings)
{
    for (const ss_param *p = method->params; p && p->name; p++)
        add_param(heading, p, settings);
}

static void add_own(const cli_program *program)
{
    const char *heading = "Options";
    if (program->methods)
        add(heading, (cli_option){'m', "method", "NAME", CLI_TEXT, &cli.method, "the method"});
    if (program->methods || program->listed)
        add(heading, (cli_option){0, "list", NULL, CLI_FLAG, &cli_table.list,
                                  "list the choices and their parameters"});
    for (const cli_option *option = program->options; option && option->name; option++)
        add(heading, *option);
    if (program->common)
        add_params(heading, program->common(), &cli.settings);
    for (size_t i = 0; program->methods && program->methods(i); i++)
        add_params("Parameters (--list says which methods take them)", program->methods(i),
                   &cli.settings);
}

static void add_streams(unsigned groups)
{
    if (groups & CLI_READS_EVENTS)
        add_params("Events", ss_trace_method(), &cli.events);
    for (const ss_param *p = ss_trace_method()->params; p->name; p++)
        if (groups & CLI_BINS &&
            cli_is_among(p->name, "width weight duration end duration-unit reorder time-unit"))
            add_param("Events", p, &cli.events);
    if (groups & CLI_READS) {
        add("Input",
            (cli_option){'n', "count", "N", CLI_COUNT, &cli.count, "stop after N samples"});
        add_params("Input", ss_reader_method(), &cli.reader);
        add("Input", (cli_option){0, "negative", "flip", CLI_TEXT, &cli_table.negative,
                                  "read traffic that is drawn below the axis"});
    }
    add("Output", (cli_option){'o', "output", "FILE", CLI_TEXT, &cli.output,
                               "write FILE, whole or not at all"});
    if (groups & CLI_WRITES) {
        add("Output",
            (cli_option){'b', "binary", NULL, CLI_FLAG, &cli_table.binary, "the same as --to bin"});
        add_params("Output", ss_writer_method(), &cli.writer);
    }
    for (const ss_param *p = ss_packetiser_method()->params; p->name; p++)
        if (groups & CLI_WRITES_PACKETS &&
            cli_is_among(p->name, "mtu start pace speed headers-only"))
            add_param("Output", p, &cli.packets);
    if (groups & CLI_WRITES_FLOWS)
        add_params("Output", ss_flow_writer_method(), &cli.writer);
    if (groups & CLI_REPORTS) {
        static const ss_param digits = {"digits", SS_WHOLE, .range = "[1, 17]",
                                        .summary = "significant digits"};
        add_param("Output", &digits, &cli.writer);
        add("Output",
            (cli_option){0, "json", NULL, CLI_FLAG, &cli.json, "one JSON object for each row"});
    }
}

void cli_build_table(void)
{
    const cli_option seeded[] = {
        {'s', "seed", "N", CLI_TEXT, &cli_table.seed,
         "a 64-bit seed; else a fresh one, shown by -v"},
        {0, "stream", "K", CLI_COUNT, &cli_table.stream,
         "the Kth independent replication (default 0)"},
    };
    const cli_option general[] = {
        {'j', "threads", "N", CLI_COUNT, &cli.threads, "use at most N threads"},
        {'v', "verbose", NULL, CLI_FLAG, &cli.verbose, "say the parameters in force"},
        {'q', "quiet", NULL, CLI_FLAG, &cli.quiet, "show no progress and no warnings"},
        {'h', "help", NULL, CLI_FLAG, &cli_table.help, "show the main options"},
        {0, "help-all", NULL, CLI_FLAG, &cli_table.help_all, "show every option"},
        {0, "version", NULL, CLI_FLAG, &cli_table.version, "show the version"},
    };
    add_own(cli.program);
    size_t own = cli_table.count;
    add_streams(cli.program->groups);
    for (size_t i = 0; cli.program->groups & CLI_SEEDED && i < sizeof seeded / sizeof *seeded; i++)
        add("General", seeded[i]);
    for (size_t i = 0; i < sizeof general / sizeof *general; i++)
        add("General", general[i]);
    for (size_t i = own; i < cli_table.count; i++)
        cli_table.entry[i].is_shared = true;
}

static const cli_option *option_for(const char *setting, size_t length)
{
    for (size_t i = 0; i < cli_table.count; i++) {
        const cli_entry *e = &cli_table.entry[i];
        const char *name = e->param ? e->param->name : e->option.name;
        if (strlen(name) == length && strncmp(name, setting, length) == 0)
            return &e->option;
    }
    return NULL;
}

/* Writes the setting between the backquote at `text` and the next, if there is one. Returns how
 * much of the text that takes. */
static size_t spell_setting(const char *text, char *to, size_t size)
{
    const char *name = text + 1, *end = strchr(name, '`');
    size_t length = strcspn(name, "`=");
    const cli_option *option = option_for(name, length);
    if (!end || !option)
        return 0;
    const char *value = name[length] == '=' ? name + length + 1 : end;
    snprintf(to, size, "-%c%s%s%.*s", option->letter ? option->letter : '-',
             option->letter ? "" : option->name, value < end ? " " : "", (int)(end - value), value);
    return (size_t)(end + 1 - text);
}

void cli_spell(const char *text, char *to, size_t size)
{
    size_t used = 0;
    while (*text && used + 1 < size) {
        size_t taken = *text == '`' ? spell_setting(text, to + used, size - used) : 0;
        if (taken)
            used += strlen(to + used);
        else
            to[used++] = *text;
        text += taken ? taken : 1;
    }
    to[used] = '\0';
}
