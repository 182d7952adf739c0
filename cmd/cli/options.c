#include "cli/cli.h"

#include "cli/option_table.h"

#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <gsl/gsl_errno.h>
#include <signal.h>
#include <unistd.h>
#ifdef __APPLE__ /* the others declare getentropy() in unistd.h */
#include <sys/random.h>
#endif

enum { FIRST_LONG = 256, MOST_THREADS = 1024 };

double cli_to_number(const char *option, const char *text)
{
    double value;
    if (!ss_number_parse(text, &value))
        cli_fail(CLI_USAGE, "%s must be a number, not '%s'", option, text);
    return value;
}

double cli_to_time(const char *option, const char *text)
{
    double seconds;
    if (ss_time_parse(text, &seconds, &cli_error) != SS_OK)
        cli_fail(CLI_USAGE, "%s %s", option, cli_error.message);
    return seconds;
}

/* Plain digits are read exactly, beyond the 53 bits of a double. */
uint64_t cli_to_count(const char *name, const char *text)
{
    bool hex = strncmp(text, "0x", 2) == 0;
    char *end;
    double value;
    errno = 0;
    uint64_t count = strtoull(text, &end, hex ? 16 : 10);
    if (*text >= '0' && *text <= '9' && !*end && errno == 0)
        return count;
    if (!ss_number_parse(text, &value) || value < 0 || value >= 0x1p64 || value != floor(value))
        cli_fail(CLI_USAGE,
                 "--%s must be a whole number below 2^64, such as 1000, 1e6 or 2^20, not '%s'",
                 name, text);
    return (uint64_t)value;
}

static bool takes_list(const cli_entry *e)
{
    return (e->param && e->param->value.is_list) ||
           cli_is_among(e->option.name, cli.program->lists) ||
           cli_is_among(e->option.name, "where only units marks by y-columns legend ar ma");
}

static void store(cli_entry *e, const char *text)
{
    e->overridden |= text && e->given && !takes_list(e) && strcmp(text, e->given) != 0;
    e->given = text ? text : "1";
    if (e->param)
        cli_set(e->settings, e->param->name, 1, e->given);
    else if (e->option.kind == CLI_FLAG)
        *(bool *)e->option.target = true;
    else if (e->option.kind == CLI_TEXT)
        *(const char **)e->option.target = e->given;
    else
        *(uint64_t *)e->option.target = cli_to_count(e->option.name, e->given);
}

/* An option that takes a list adds to it each time that it is given. */
static const char *add_to_list(const cli_entry *e, const char *text)
{
    static char lists[1 << 16];
    static size_t used;
    if (!e->given || !takes_list(e))
        return text;
    char *list = lists + used;
    used += 1 + (size_t)snprintf(list, sizeof lists - used, "%s,%s", e->given, text);
    if (used >= sizeof lists)
        cli_fail(CLI_USAGE, "the list of --%s is too long", e->option.name);
    return list;
}

static void describe_to_getopt(char *letters, struct option *names)
{
    *letters++ = ':';
    for (size_t i = 0; i < cli_table.count; i++) {
        const cli_option *o = &cli_table.entry[i].option;
        if (cli_find_entry(o->name) != &cli_table.entry[i])
            continue;
        *names++ = (struct option){o->name, o->argument != NULL, NULL, FIRST_LONG + (int)i};
        if (o->letter)
            *letters++ = o->letter;
        if (o->letter && o->argument)
            *letters++ = ':';
    }
}

/* An abbreviation would stop working when a later version adds an option, so none is taken. */
static const char *name_of(int code, char **argv)
{
    const char *typed = argv[optind - 1];
    if (code >= FIRST_LONG) {
        const char *name = cli_table.entry[code - FIRST_LONG].option.name;
        typed = optarg == typed ? argv[optind - 2] : typed;
        if (strcspn(typed + 2, "=") != strlen(name))
            cli_fail(CLI_USAGE, "unknown option %s; did you mean --%s?", typed, name);
        return name;
    }
    for (size_t i = 0; i < cli_table.count; i++)
        if (cli_table.entry[i].option.letter == code)
            return cli_table.entry[i].option.name;
    if (code == ':')
        cli_fail(CLI_USAGE, "%s needs a value; see --help", typed);
    if (optopt >= FIRST_LONG)
        cli_fail(CLI_USAGE, "--%s takes no value",
                 cli_table.entry[optopt - FIRST_LONG].option.name);
    if (optopt)
        cli_fail(CLI_USAGE, "unknown option -%c; see --help", optopt);
    cli_fail(CLI_USAGE, "unknown option %s; see --help", typed);
}

static void answer_and_exit(void)
{
    if (cli_table.help || cli_table.help_all)
        cli_print_help();
    else if (cli_table.list)
        cli_print_list();
    else
        printf("%s (selfsim) %s\n", cli.program->name, ss_version());
    if (fflush(stdout) != 0 && errno != EPIPE)
        cli_fail_to_write("stdout");
    exit(0);
}

static void settle_shared(void)
{
    const char *format = cli_get(&cli.writer, "to");
    if (cli_table.binary && format && strcmp(format, "bin") != 0)
        cli_fail(CLI_USAGE, "give -b or --to %s, not both", format);
    if (cli_table.binary)
        cli_set(&cli.writer, "to", 0, "bin");
    if (cli_table.negative && strcmp(cli_table.negative, "flip") == 0) {
        cli_take(&cli.settings, "negative");
        cli_set(&cli.reader, "flip", 1, "1");
    } else if (cli_table.negative && !cli_get(&cli.settings, "negative")) {
        cli_fail(CLI_USAGE, "--negative can only be flip here");
    }
    if (cli_given("count") && cli.count == 0)
        cli_fail(CLI_USAGE, "-n must be at least 1");
    if (cli_given("threads") && (cli.threads == 0 || cli.threads > MOST_THREADS))
        cli_fail(CLI_USAGE, "-j must be from 1 to %d", MOST_THREADS);
    if (cli_table.stream > UINT32_MAX)
        cli_fail(CLI_USAGE, "--stream must be below 2^32");
    cli.seed.stream = (uint32_t)cli_table.stream;
    if (cli_table.seed)
        cli.seed.seed = cli_to_count("seed", cli_table.seed);
    else if (cli.program->groups & CLI_SEEDED &&
             getentropy(&cli.seed.seed, sizeof cli.seed.seed) != 0)
        cli_fail(CLI_FAILURE, "cannot draw a seed: %s; give -s", strerror(errno));
}

/* The methods say their own parameters, once they have settled them. */
static void say_options(void)
{
    char line[2048] = "";
    size_t used = 0;
    for (const cli_entry *e = cli_table.entry;
         e < cli_table.entry + cli_table.count && used < sizeof line; e++) {
        bool methodical = cli.program->methods && e->settings == &cli.settings;
        const char *value = e->given;
        if (!value && e->param && !methodical)
            value = e->param->fallback;
        const void *target = e->option.target;
        if (value && e == cli_find_entry(e->option.name) && target != &cli.verbose &&
            target != &cli_table.seed && target != &cli_table.stream)
            used +=
                (size_t)snprintf(line + used, sizeof line - used, "%s=%s ", e->option.name, value);
    }
    if (cli.program->groups & CLI_SEEDED)
        cli_say("%sseed=%" PRIu64 " stream=%" PRIu32 " cpu=%s", line, cli.seed.seed,
                cli.seed.stream, ss_cpu_path());
    else
        cli_say("%scpu=%s", line, ss_cpu_path());
}

/* A file that is opened later must not get the number of a closed standard stream, or messages
 * would land in it. Each stand-in is opened the wrong way round, so that using it still fails. */
static void fill_closed_streams(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0 &&
            open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) != fd)
            cli_fail(CLI_FAILURE, "descriptor %d is closed, and /dev/null cannot be opened", fd);
}

void cli_parse(const cli_program *program, int argc, char **argv)
{
    char letters[2 * CLI_MOST_OPTIONS + 2] = "";
    struct option names[CLI_MOST_OPTIONS + 1] = {{0}};
    /* Both then show as a failed write. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    gsl_set_error_handler_off();
    cli.program = program;
    fill_closed_streams();
    cli_build_table();
    describe_to_getopt(letters, names);
    for (int code; (code = getopt_long(argc, argv, letters, names, NULL)) != -1;) {
        const char *name = name_of(code, argv);
        const char *value = add_to_list(cli_find_entry(name), optarg);
        for (cli_entry *e = cli_table.entry; e < cli_table.entry + cli_table.count; e++)
            if (strcmp(e->option.name, name) == 0)
                store(e, value);
    }
    cli.operands = argv + optind;
    if (cli_table.help || cli_table.help_all || cli_table.list || cli_table.version)
        answer_and_exit();
    settle_shared();
    for (const cli_entry *e = cli_table.entry; e < cli_table.entry + cli_table.count; e++)
        if (e->overridden && e == cli_find_entry(e->option.name))
            cli_warn("--%s is given twice, and only %s holds", e->option.name, e->given);
    if (cli.verbose)
        say_options();
}

void cli_refuse(const char *names, const char *why)
{
    char name[32];
    for (int length; sscanf(names, "%31s%n", name, &length) == 1; names += length)
        if (cli_given(name))
            cli_fail(CLI_USAGE, "--%s %s", name, why);
}

const char *cli_operand(void)
{
    return *cli.operands ? *cli.operands++ : NULL;
}

void cli_end_operands(void)
{
    if (*cli.operands)
        cli_fail(CLI_USAGE, "unexpected argument '%s'; usage: %s [options]%s%s", *cli.operands,
                 cli.program->name, *cli.program->operands ? " " : "", cli.program->operands);
}
