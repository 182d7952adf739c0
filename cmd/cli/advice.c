#include "cli/cli.h"

#include <stdarg.h>

#define SAFE_IN_A_SHELL "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.+-/:,="

#define CUTTING "selfsim-sources(7) shows how to keep only the rows above this line"

const ss_reader *cli_reading;

/* A command with a piece cut off must not be shown, so `used` may pass the end. */
static char text[2000];
static size_t used;

__attribute__((format(printf, 1, 2))) static void say(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    if (used < sizeof text)
        used += (size_t)vsnprintf(text + used, sizeof text - used, format, args);
    va_end(args);
}

/* Quotes the value for a shell. A message shows no control character, and takes `name` for a
 * setting, so those characters are escaped outside the quotes, as an apostrophe must be. */
static void say_option(const char *option, const char *value)
{
    bool is_safe = *value && !value[strspn(value, SAFE_IN_A_SHELL)], quoted = false;
    say(" %s %s", option, *value ? "" : "''");
    for (const unsigned char *c = (const unsigned char *)value; *c; c++) {
        bool is_control = *c < ' ' || *c == 0x7f, is_quote = *c == '\'' || *c == '`';
        if (quoted != (!is_safe && !is_control && !is_quote)) {
            say("'");
            quoted = !quoted;
        }
        if (is_control)
            say("\"$(printf '\\%o')\"", *c);
        else
            say("%s%c", is_quote ? "\\" : "", *c);
    }
    say("%s", quoted ? "'" : "");
}

/* The command must read the input as the running one does. A counter's bins start at its first
 * reading. */
static void say_binning(const ss_flaw *flaw, const cli_settings *settings)
{
    static const char *const repeated[] = {"--where",    "--delimiter",  "--decimal",
                                           "--missing",  "--skip-lines", "--time-format",
                                           "--time-zone"};
    say(" with ssbin --width %.12g", flaw->step);
    if (!isnan(flaw->origin) && !cli_get(settings, "counter"))
        say(" --origin %.15g", flaw->origin);
    if (flaw->span > 0)
        say(" --reorder %.0f", ceil(flaw->span));
    if (flaw->time_unit)
        say_option("--time-unit", flaw->time_unit);
    say_option("-c", flaw->times);
    say_option("--weight", flaw->values);
    for (size_t i = 0; i < sizeof repeated / sizeof *repeated; i++)
        if (cli_get(settings, repeated[i] + 2))
            say_option(repeated[i], cli_get(settings, repeated[i] + 2));
    if (cli_get(settings, "counter"))
        say(" --counter");
}

static void say_picking(const ss_flaw *flaw)
{
    say("%spick one with",
        flaw->kind == SS_FLAW_MIXED_ROWS ? "" : "if the rows belong to several series, ");
    say_option("--where", *flaw->key ? flaw->key : "COLUMN=VALUE");
}

const char *cli_flaw_advice(const ss_flaw *flaw, const cli_settings *settings)
{
    used = 0;
    switch (flaw->kind) {
    case SS_FLAW_NONE:
    case SS_FLAW_JOINED_FRAMES:
        return NULL;
    case SS_FLAW_MIXED_ROWS:
        say_picking(flaw);
        break;
    case SS_FLAW_NEW_VARIABLE:
        say("--skip-lines %" PRIu64 " starts here, and " CUTTING, flaw->line - 1);
        break;
    case SS_FLAW_RESTART:
        say_picking(flaw);
        say(", or else " CUTTING);
        break;
    case SS_FLAW_DISORDER:
        return "selfsim-sources(7) shows how to sort them";
    case SS_FLAW_REPEATS:
        say_picking(flaw);
        say("; drop any copies; or add up the rows of each time");
        say_binning(flaw, settings);
        break;
    case SS_FLAW_NEW_STEP:
        say(CUTTING "; or, if the values are amounts and not rates, add them up");
        say_binning(flaw, settings);
        break;
    case SS_FLAW_GAPS:
        if (cli_given("width"))
            return "give --missing zero if nothing happened then, or else use ssbin --sum";
        say("if nothing happened then, fill in zeros");
        say_binning(flaw, settings);
        say(" --missing zero");
        break;
    case SS_FLAW_TOTAL:
        return CUTTING;
    }
    return used < sizeof text ? text : NULL;
}

const char *cli_advice(ss_cause cause)
{
    static const char *const advice[] = {
        [SS_CAUSE_NOT_TEXT] = "an ns-2 trace needs ssbin --from ns2",
        [SS_CAUSE_CAPTURE] =
            "ssbin --width TIME --weight size makes one, or -c size reads the sizes",
        [SS_CAUSE_XML] = "print the numbers with xmllint --xpath '//NAME/text()' FILE",
        [SS_CAUSE_FLOW_FILE] = "print it with nfdump -r FILE -o csv",
        [SS_CAUSE_TIME_ZONE] = ("it also takes a name from the system's tzdata, such as "
                                "Europe/Berlin; from tshark, export frame.time_epoch instead"),
        [SS_CAUSE_CLOCK_CHANGE] = ("name the zone, as in --time-zone Europe/Berlin, or give "
                                   "--time-zone UTC if the clocks did not change"),
        [SS_CAUSE_PACKET_TRACE] = "pass it through ssbin",
        [SS_CAUSE_JSON] = ("selfsim-sources(7) shows how to make a table of it with jq, and our "
                           "own reports are read if they are made without --json"),
        [SS_CAUSE_NOT_A_MODEL] = "ssfit makes one",
        [SS_CAUSE_ROW_OF_TOTALS] = "remove it, or stop before it with -n",
        [SS_CAUSE_NEGATIVE_WORK] = "ssmarg can shape the series so that none is negative",
        [SS_CAUSE_BELOW_AXIS] = "--negative flip reads traffic that is drawn below the axis",
        [SS_CAUSE_WRONG_MARGINAL] = "say what it is with --input, which takes ranks for anything",
        [SS_CAUSE_MISFIT] = "the default, -m auto, allows for that",
        [SS_CAUSE_TREND] = "-m auto allows for a trend, and --diff for a running sum",
        [SS_CAUSE_WANDERING_LEVEL] = "compare --by-scale and --window",
        [SS_CAUSE_LEVEL_SHIFT] = "-m auto allows for that",
        [SS_CAUSE_CANNOT_FOLLOW] = "ssgen-fgn gives it exactly, for a series that fits in memory",
        [SS_CAUSE_PERIOD] = "-m auto leaves it out",
        [SS_CAUSE_HEAVY_TAIL] = "-m auto allows for that",
        [SS_CAUSE_UNMODELLED_PERIOD] = ("--type none and a --gop with a different letter for each "
                                        "place in the period take it in"),
        [SS_CAUSE_CORRELATED] = "run replications with --stream, and give their values to ssstat",
        [SS_CAUSE_UNSURE_MEAN] = ("for generated traffic give --mean or --rate, or replications "
                                  "will show too little loss"),
        [SS_CAUSE_DAMAGED_CAPTURE] = ("if cat has joined several captures, join them with mergecap "
                                      "instead; else editcap can copy the part that is sound"),
        [SS_CAUSE_AMBIGUOUS_UNIT] = "write kB or KiB in its place, as selfsim-sources(7) shows",
        [SS_CAUSE_SCALED_NUMBER] = "export them unformatted, as nfdump does with -N or -o csv",
        [SS_CAUSE_END_OF_TABLE] = CUTTING,
        [SS_CAUSE_SHORT_BUFFER] = "ssrefine can put them back",
        [SS_CAUSE_UNLIKE_LOAD] =
            ("check that the units agree, and see --input, --scale and --sources"),
    };
    if (cause == SS_CAUSE_MIXED_ROWS && cli_reading)
        return cli_flaw_advice(ss_reader_flaw(cli_reading), &cli.reader);
    return (size_t)cause < sizeof advice / sizeof *advice ? advice[cause] : NULL;
}
