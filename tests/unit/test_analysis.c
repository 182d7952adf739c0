/* An analysis whose source of FGN, which is the caller's own function, fails. */
#include "check.h"

#include <stdio.h>

enum { N = 256 };

/* As a caller may: it writes the message by hand, if it has one. */
static ss_status say_and_fail(void *message, double hurst, uint32_t replication, double *x,
                              size_t n, ss_error *err)
{
    OK(ss_fill_fgn(x, n, hurst, (ss_seed){1, replication}, &error));
    if (message)
        snprintf(err->message, sizeof err->message, "%s", (const char *)message);
    return SS_IO;
}

static ss_status fail_in_the_library(void *context, double hurst, uint32_t replication, double *x,
                                     size_t n, ss_error *err)
{
    (void)context;
    return ss_fill_fgn(x, n, hurst + 1, (ss_seed){1, replication}, err);
}

/* The error starts with the cause and the setting of an earlier failure. */
static ss_status bootstrap_with(ss_fgn_source *source, void *context)
{
    double x[N];
    ss_analysis *analysis;
    const ss_estimate *estimate;
    OK(ss_fill_fgn(x, N, 0.7, (ss_seed){2, 0}, &error));
    FAILS(ss_analysis_new(&analysis, "rs", SETTINGS({"taps", 4, NULL}), &error), SS_INVALID,
          "taps");
    OK(ss_analysis_new(&analysis, "rs", SETTINGS({"bootstrap", 39, NULL}), &error));
    OK(ss_analysis_add(analysis, x, N, &error));
    ss_analysis_set_source(analysis, source, context);
    ss_status status = ss_analysis_estimate(analysis, 0, &estimate, &error);
    assert_int_equal(ss_analysis_estimate(analysis, 0, &estimate, NULL), status);
    ss_analysis_free(analysis);
    return status;
}

TEST(a_source_that_fails_leaves_no_earlier_cause)
{
    char brief[] = "the disk is gone", lengthy[sizeof error] = "";
    memset(lengthy, 'x', sizeof lengthy - 1);
    char *const written[] = {brief, lengthy, NULL};
    const char *const expected[] = {brief, "xxxx", "the source of FGN failed"};
    EACH (i, written) {
        FAILS(bootstrap_with(say_and_fail, written[i]), SS_IO, expected[i]);
        assert_int_equal(ss_error_cause(&error), SS_CAUSE_OTHER);
        assert_null(ss_error_setting(&error));
    }
}

TEST(a_cause_that_the_library_gives_the_source_is_passed_on)
{
    FAILS(bootstrap_with(fail_in_the_library, NULL), SS_INVALID, "must be");
    assert_int_equal(ss_error_cause(&error), SS_CAUSE_BAD_ARGUMENT);
    assert_string_equal(ss_error_setting(&error), "H");
}

MAIN(CASE(a_source_that_fails_leaves_no_earlier_cause),
     CASE(a_cause_that_the_library_gives_the_source_is_passed_on))
