#include "cli/wording.h"

#include <selfsim/packet.h>
#include <stdio.h>
#include <string.h>

static const cli_table *options;

void cli_spell_from(const cli_table *table)
{
    options = table;
}

static bool is_named(const char *name, const char *text, size_t length)
{
    return strlen(name) == length && strncmp(name, text, length) == 0;
}

static const cli_option *option_for(const char *setting, size_t length)
{
    for (size_t i = 0; options && i < options->count; i++) {
        const cli_entry *e = &options->entry[i];
        const char *name = e->param ? e->param->name : e->option.name;
        if (is_named(name, setting, length))
            return &e->option;
    }
    return NULL;
}

/* Writes the setting between the backquote at `text` and the next, if there is one. Returns how
 * much of the text that takes. Advice to bin the input is a command line of ssbin. */
static size_t spell_setting(const char *text, char *to, size_t size)
{
    const char *name = text + 1, *end = strchr(name, '`');
    size_t length = strcspn(name, "`=");
    if (end && is_named(ss_trace_method()->name, name, (size_t)(end - name))) {
        snprintf(to, size, "ssbin");
        return (size_t)(end + 1 - text);
    }
    const cli_option *option = option_for(name, length);
    cli_option of_ssbin = {0};
    for (const ss_param *p = ss_trace_method()->params; !option && p->name; p++)
        if (is_named(of_ssbin.name = p->name, name, length) && name[length] == '=')
            option = &of_ssbin;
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

const char *cli_advice(ss_cause cause)
{
    static const char *const advice[] = {
        [SS_CAUSE_NOT_TEXT] = "an ns-2 trace needs ssbin --from ns2",
        [SS_CAUSE_CAPTURE] =
            "ssbin --width TIME --weight size makes one, or -c size reads the sizes",
        [SS_CAUSE_XML] = "print the numbers with xmllint --xpath '//NAME/text()' FILE",
        [SS_CAUSE_FLOW_FILE] = "print it with nfdump -r FILE -o csv",
        [SS_CAUSE_TIME_FORM] = "date -f - +%s converts others, and tshark has frame.time_epoch",
        [SS_CAUSE_PACKET_TRACE] = "pass it through ssbin",
        [SS_CAUSE_JSON] = "make a report without --json, or print the numbers with jq -r",
        [SS_CAUSE_NOT_A_MODEL] = "ssfit makes one",
        [SS_CAUSE_ROW_OF_TOTALS] = "remove it, or stop before it with -n",
        [SS_CAUSE_NEGATIVE_WORK] = "ssmarg can shape the series so that none is negative",
        [SS_CAUSE_WRONG_MARGINAL] = "see --input",
        [SS_CAUSE_MISFIT] = "use -m whittle-robust, and look at --points",
        [SS_CAUSE_TREND] = "try --diff, or -m wavelet",
        [SS_CAUSE_WANDERING_LEVEL] = "compare --window",
        [SS_CAUSE_LEVEL_SHIFT] = "analyse the stretches apart, and see --verdict",
        [SS_CAUSE_CANNOT_FOLLOW] = "ssgen-fgn gives it exactly, for a series that fits in memory",
        [SS_CAUSE_PERIOD] = "-m whittle-robust leaves it out",
        [SS_CAUSE_HEAVY_TAIL] = "try the normal scores: ssmarg --input ranks normal",
        [SS_CAUSE_UNMODELLED_PERIOD] = ("--type none and a --gop with a different letter for each "
                                        "place in the period take it in"),
        [SS_CAUSE_CORRELATED] = "run replications with --stream, and give their values to ssstat",
        [SS_CAUSE_UNSURE_MEAN] = ("for generated traffic give --mean or --rate, or replications "
                                  "will show too little loss"),
    };
    return (size_t)cause < sizeof advice / sizeof *advice ? advice[cause] : NULL;
}
