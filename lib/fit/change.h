/* Records in a model how the parts of its trace differ. */
#ifndef SS_FIT_CHANGE_H
#define SS_FIT_CHANGE_H

#include "model/model.h"

/* `work` is x in mean samples. A trace with fewer samples than parts leaves no record. */
ss_status ss_record_change(ss_model *model, const double *x, const float *work, size_t n,
                           ss_error *err);

#endif
