#include "cli/option_table.h"

enum { WIDTH = 80, INDENT = 24, MOST_DESCRIBED = 16 };

/* Prints from `column` on, in lines that start at INDENT. */
static void print_wrapped(int column, const char *original)
{
    char text[1024];
    cli_spell(original, text, sizeof text);
    if (column >= INDENT - 1) {
        putchar('\n');
        column = 0;
    }
    for (const char *word = text; *word; word += strspn(word, " ")) {
        int length = (int)strcspn(word, " ");
        if (column >= INDENT && column + 1 + length > WIDTH) {
            putchar('\n');
            column = 0;
        }
        column += printf("%*s%.*s", column < INDENT ? INDENT - column : 1, "", length, word);
        word += length;
    }
    putchar('\n');
}

static void print_param(int column, const ss_param *p)
{
    char text[512];
    const char *range = p->value.is_list ? NULL : p->range;
    int used = snprintf(text, sizeof text, range ? "%s; %s" : "%s", p->summary, range);
    if (p->fallback)
        snprintf(text + used, sizeof text - (size_t)used, " (default %s)", p->fallback);
    print_wrapped(column, text);
}

static bool same_text(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* Whether the methods that take this parameter differ in its range or default. */
static bool varies(const ss_param *p)
{
    for (size_t i = 0; cli.program->methods && cli.program->methods(i); i++)
        for (const ss_param *q = cli.program->methods(i)->params; q->name; q++)
            if (strcmp(p->name, q->name) == 0 &&
                !(same_text(p->range, q->range) && same_text(p->fallback, q->fallback) &&
                  same_text(p->summary, q->summary)))
                return true;
    return false;
}

static void print_entry(const cli_entry *e)
{
    const cli_option *o = &e->option;
    char text[512];
    int column =
        o->letter ? printf("  -%c, --%s", o->letter, o->name) : printf("      --%s", o->name);
    if (o->argument)
        column += printf(" %s", o->argument);
    if (e->param && varies(e->param)) {
        snprintf(text, sizeof text, "%.*s; --list gives each method's range and default",
                 (int)strcspn(o->summary, ";"), o->summary);
        print_wrapped(column, text);
    } else if (e->param) {
        print_param(column, e->param);
    } else if (o->target == &cli.method) {
        snprintf(text, sizeof text, "%s (default)", cli.program->methods(0)->name);
        for (size_t i = 1; cli.program->methods(i); i++)
            snprintf(text + strlen(text), sizeof text - strlen(text), ", %s",
                     cli.program->methods(i)->name);
        print_wrapped(column, text);
    } else {
        print_wrapped(column, o->summary);
    }
}

static void print_entries(const cli_entry *const *entry, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || strcmp(entry[i]->heading, entry[i - 1]->heading) != 0)
            printf("\n%s:\n", entry[i]->heading);
        print_entry(entry[i]);
    }
}

static void print_names(const cli_entry *const *entry, size_t count)
{
    char text[1024] = "";
    for (size_t i = 0, used = 0; i < count && used < sizeof text; i++)
        used += (size_t)snprintf(text + used, sizeof text - used, "%s--%s", i ? ", " : "",
                                 entry[i]->option.name);
    print_wrapped(printf("\nFurther options:") - 1, text);
}

void cli_print_help(void)
{
    const cli_program *p = cli.program;
    bool shown[CLI_MOST_OPTIONS] = {0};
    printf("Usage: %s [options]%s%s\n%s\n\nMost used:\n", p->name, *p->operands ? " " : "",
           p->operands, p->summary);
    char name[32];
    int length;
    for (const char *at = p->most_used; sscanf(at, "%31s%n", name, &length) == 1; at += length) {
        const cli_entry *e = cli_find_entry(name);
        print_entry(e);
        shown[e - cli_table.entry] = true;
    }
    printf("\nExample:\n  %s\n", p->example);
    const cli_entry *rest[CLI_MOST_OPTIONS];
    size_t count = 0;
    for (const cli_entry *e = cli_table.entry; e < cli_table.entry + cli_table.count; e++)
        if (cli_find_entry(e->option.name) == e && !shown[e - cli_table.entry] &&
            (cli_table.help_all || !e->is_shared))
            rest[count++] = e;
    if (cli_table.help_all || count <= MOST_DESCRIBED)
        print_entries(rest, count);
    else
        print_names(rest, count);
    if (!cli_table.help_all)
        printf("\n--help-all describes every option, with those for input and output.");
    printf("\nThe manual: man %s\n", p->name);
}

static void print_fact(const char *label, const char *text)
{
    if (text)
        print_wrapped(printf("    %s", label), text);
}

void cli_print_list(void)
{
    const ss_method *(*at)(size_t) =
        cli.program->methods ? cli.program->methods : cli.program->listed;
    for (size_t i = 0; at(i); i++) {
        const ss_method *m = at(i);
        fputs(i ? "\n" : "", stdout);
        print_wrapped(printf("%s", m->name), m->summary);
        print_fact("accuracy:", m->accuracy);
        print_fact("cost:", m->cost);
        print_fact("choose it:", m->advice);
        for (const ss_param *p = m->params; p && p->name; p++)
            print_param(cli.program->methods
                            ? printf("    %s%s", strcmp(p->name, "H") == 0 ? "-" : "--", p->name)
                            : printf("    %s=", p->name),
                        p);
    }
}
