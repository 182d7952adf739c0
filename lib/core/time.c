#include "core/units.h"

#include <selfsim/units.h>

ss_status ss_time_parse(const char *text, double *seconds, ss_error *err)
{
    ss_dimension dimension;
    return ss_quantity_parse(text, SS_TIME, seconds, &dimension, err);
}
