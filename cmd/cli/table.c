#include "cli/table.h"

#include <assert.h>
#include <selfsim/packet.h>
#include <string.h>

const cli_entry *cli_find_entry(const cli_table *table, const char *name)
{
    for (size_t i = 0; i < table->count; i++)
        if (strcmp(table->entry[i].option.name, name) == 0)
            return &table->entry[i];
    return NULL;
}

static cli_entry *add(cli_table *t, const char *heading, cli_option option)
{
    assert(t->count < CLI_MOST_OPTIONS);
    t->entry[t->count] = (cli_entry){.option = option, .heading = heading};
    return &t->entry[t->count++];
}

static bool is_listed(const cli_table *t, const cli_settings *settings, const char *name)
{
    for (const cli_entry *e = t->entry; e < t->entry + t->count; e++)
        if (e->settings == settings && strcmp(e->option.name, name) == 0)
            return true;
    return false;
}

static bool is_omitted(const char *name)
{
    for (const char *const *omitted = cli.program->omitted; omitted && *omitted; omitted++)
        if (strcmp(*omitted, name) == 0)
            return true;
    /* The programs work these out. */
    return strcmp(name, "columns") == 0 || strcmp(name, "keys") == 0 ||
           strcmp(name, "threads") == 0;
}

static void add_param(cli_table *t, const char *heading, const ss_param *p, cli_settings *settings)
{
    static const char *const arguments[] = {
        [SS_REAL] = "X", [SS_WHOLE] = "N", [SS_CHOICE] = "WORD", [SS_TEXT] = "TEXT"};
    cli_option option = {.name = p->name, .argument = arguments[p->kind], .summary = p->summary};
    if (strcmp(p->name, "H") == 0)
        option = (cli_option){'H', "hurst", "H", .summary = p->summary};
    if (strcmp(p->name, "column") == 0)
        option.letter = 'c';
    if (is_omitted(p->name) || is_listed(t, settings, option.name))
        return;
    cli_entry *entry = add(t, heading, option);
    entry->param = p;
    entry->settings = settings;
}

static void add_params(cli_table *t, const char *heading, const ss_method *method,
                       cli_settings *settings)
{
    for (const ss_param *p = method->params; p && p->name; p++)
        add_param(t, heading, p, settings);
}

static void add_own(cli_table *t, const cli_program *program)
{
    const char *heading = "Options";
    if (program->methods)
        add(t, heading, (cli_option){'m', "method", "NAME", CLI_TEXT, &cli.method, "the method"});
    if (program->methods || program->listed)
        add(t, heading,
            (cli_option){0, "list", NULL, CLI_FLAG, &t->list,
                         "list the choices and their parameters"});
    for (const cli_option *option = program->options; option && option->name; option++)
        add(t, heading, *option);
    if (program->common)
        add_params(t, heading, program->common(), &cli.settings);
    for (size_t i = 0; program->methods && program->methods(i); i++)
        add_params(t, "Parameters (--list says which methods take them)", program->methods(i),
                   &cli.settings);
}

static void add_streams(cli_table *t, unsigned groups)
{
    if (groups & CLI_READS_EVENTS)
        add_params(t, "Events", ss_trace_method(), &cli.trace);
    if (groups & CLI_READS) {
        add(t, "Input",
            (cli_option){'n', "count", "N", CLI_COUNT, &cli.count, "stop after N samples"});
        add_params(t, "Input", ss_reader_method(), &cli.reader);
    }
    add(t, "Output",
        (cli_option){'o', "output", "FILE", CLI_TEXT, &cli.output,
                     "write FILE, whole or not at all"});
    if (groups & CLI_WRITES) {
        add(t, "Output",
            (cli_option){'b', "binary", NULL, CLI_FLAG, &t->binary, "the same as --to bin"});
        add_params(t, "Output", ss_writer_method(), &cli.writer);
    }
    if (groups & CLI_REPORTS) {
        static const ss_param digits = {"digits", SS_WHOLE, "[1, 17]", NULL, "significant digits"};
        add_param(t, "Output", &digits, &cli.writer);
        add(t, "Output",
            (cli_option){0, "json", NULL, CLI_FLAG, &cli.json, "one JSON object for each row"});
    }
}

void cli_build_table(cli_table *t, const cli_program *program)
{
    const cli_option seeded[] = {
        {'s', "seed", "N", CLI_TEXT, &t->seed, "a 64-bit seed; else a fresh one, shown by -v"},
        {0, "stream", "K", CLI_COUNT, &t->stream, "the Kth independent replication (default 0)"},
    };
    const cli_option general[] = {
        {'j', "threads", "N", CLI_COUNT, &cli.threads, "use at most N threads"},
        {'v', "verbose", NULL, CLI_FLAG, &cli.verbose, "say the parameters in force"},
        {'q', "quiet", NULL, CLI_FLAG, &cli.quiet, "show no progress and no warnings"},
        {'h', "help", NULL, CLI_FLAG, &t->help, "show this help"},
        {0, "version", NULL, CLI_FLAG, &t->version, "show the version"},
    };
    add_own(t, program);
    add_streams(t, program->groups);
    for (size_t i = 0; program->groups & CLI_SEEDED && i < sizeof seeded / sizeof *seeded; i++)
        add(t, "General", seeded[i]);
    for (size_t i = 0; i < sizeof general / sizeof *general; i++)
        add(t, "General", general[i]);
}
