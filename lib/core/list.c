#include "core/decimal.h"
#include "core/memory.h"

#include <math.h>
#include <string.h>

static ss_status parse_items(char *rest, double *values, size_t *count, ss_error *err)
{
    for (*count = 0; rest; ++*count) {
        char *item = strsep(&rest, ",");
        item += strspn(item, " ");
        if (*count > 0 && item[0] == '0' && ss_is_digit(item[1]))
            return SS_FAIL(err, SS_INVALID,
                           "commas separate values, so ',%.9s' cannot group thousands", item);
        if (strcmp(item, "inf") == 0)
            values[*count] = INFINITY;
        else if (!ss_number_parse(item, &values[*count]))
            return SS_FAIL(err, SS_INVALID, "'%.40s' is not a number; a list is like 10,1e3,2^20",
                           item);
    }
    return SS_OK;
}

ss_status ss_list_parse(const char *text, double **values, size_t *count, ss_error *err)
{
    size_t length = strlen(text);
    SS_AUTO char *copy = NULL;
    double *made;
    SS_ALLOC(copy, length + 1, err);
    memcpy(copy, text, length + 1);
    SS_ALLOC(made, length / 2 + 1, err);
    SS_RETURN_BUILT(parse_items(copy, made, count, err), values, made, free);
}
