/* The kinds of row in a table, as one of its columns tells them apart. */
#ifndef SS_TABLE_CENSUS_H
#define SS_TABLE_CENSUS_H

#include "table/columns.h"

enum { SS_MOST_KINDS = 4, SS_MOST_KEYS = 6 };

typedef enum {
    SS_KEY_OF_REPORT, /* rows that differ in it are different quantities */
    SS_KEY_OF_EVENT,  /* what a simulator did with a packet */
    SS_KEY_OF_NODE,   /* and where */
    SS_KEY_OF_VECTOR,
    SS_KEY_BY_NAME, /* its heading is one such as "host" */
    SS_KEY_BY_TEXT, /* any other column of words */
} ss_key_role;

typedef struct {
    size_t column;
    ss_key_role role;
    size_t kinds;
    struct {
        char text[104];
        uint64_t rows;
        size_t next; /* the kind that last followed it, plus 1 */
    } kind[SS_MOST_KINDS];
    uint64_t other_rows;
    uint64_t line; /* where the second kind first stands */

    /* A turn is the rows of one kind that stand together. */
    size_t latest;
    uint64_t turn, first_turn;
    bool returns, has_uneven_turns;
} ss_census;

/* Sets up a census for each column that may tell kinds of row apart, the surest first. `values` is
 * the column that is read. Returns how many there are. */
size_t ss_choose_keys(const ss_layout *layout, size_t values, bool events,
                      ss_census census[SS_MOST_KEYS]);

void ss_census_add(ss_census *c, ss_field field, uint64_t line);

bool ss_tells_kinds_apart(const ss_census *c, const ss_layout *layout);

/* Writes COLUMN=VALUE for one of the kinds. */
void ss_name_one_kind(const ss_census *c, const ss_layout *layout, char *text, size_t size);

/* Appends which kinds are mixed. */
void ss_describe_mixture(const ss_census *c, char *text, size_t size);

#endif
