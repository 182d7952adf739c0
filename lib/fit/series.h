/* The fit of a series, which is also the first step in the fit of packets. */
#ifndef SS_FIT_SERIES_H
#define SS_FIT_SERIES_H

#include "fit/report.h"
#include "fit/settings.h"

enum { SS_FIT_BYTES_A_SAMPLE = 120 };

/* The fit starts zeroed, and gets all but its report. The subject needs only its frames, and any
 * watcher and goal. */
ss_status ss_fit_series(ss_fit *fit, const ss_fit_settings *settings, ss_subject subject,
                        ss_error *err);

#endif
