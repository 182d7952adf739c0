/* The library as a C programmer meets it. */
#include "check.h"
#include "core/base.h"

enum { N = 1 << 14 };

static double x[N];

TEST(the_three_common_jobs_take_one_call_each)
{
    ss_hurst hurst;
    double loss;
    OK(ss_fill_fgn(x, N, 0.7, (ss_seed){1, 0}, &error));
    OK(ss_estimate_hurst(x, N, NULL, &hurst, &error));
    NEAR(hurst.value, 0.7, SIGMAS * hurst.se);
    assert_string_equal(hurst.warning.message, "");
    for (size_t i = 1; i < N; i++)
        x[i] += x[i - 1];
    OK(ss_estimate_hurst(x, N, "wavelet", &hurst, &error));
    assert_int_equal(ss_error_cause(&hurst.warning), SS_CAUSE_CUMULATIVE);

    const double work[] = {5, 0, 9, 1};
    OK(ss_fluid_loss(work, 4, 2, 4, &loss, &error));
    NEAR(loss, 4.0 / 15, 1e-15);
    OK(ss_fluid_loss(work, 4, 2, INFINITY, &loss, &error));
    NEAR(loss, 0, 0);
    FAILS(ss_fluid_loss(work, 0, 2, 4, &loss, &error), SS_BAD_DATA, "no arrivals");
    FAILS(ss_fill_fgn(x, 0, 0.7, (ss_seed){0}, &error), SS_INVALID, "needs a length");
}

static double lost_with(ss_setting buffer, double size)
{
    ss_queue *queue;
    ss_queue_spec spec = {.settings = SETTINGS({"rate", 2, NULL}, buffer)};
    OK(ss_queue_new(&queue, &spec, &error));
    OK(ss_queue_feed(queue, (ss_arrivals){.x = (double[]){5, 0, 9, 1}, .n = 4}, NULL, NULL,
                     &error));
    OK(ss_queue_finish(queue, &error));
    const ss_queue_result *row = ss_queue_find(queue, SS_METRIC_LOST, size);
    double lost = row ? row->value : -1;
    ss_queue_free(queue);
    return lost;
}

TEST(a_list_may_be_text_or_a_number)
{
    NEAR(lost_with((ss_setting){"buffer", 0, "4,6"}, 6), 2, 0);
    NEAR(lost_with((ss_setting){"buffer", NAN, "4,6"}, 6), 2, 0);
    NEAR(lost_with((ss_setting){"buffer", 6, NULL}, 6), 2, 0);
    NEAR(lost_with((ss_setting){"buffer", 0, "4,6,inf"}, 5), -1, 0);
}

static void refused(ss_setting setting, ss_cause cause, const char *name, const char *words)
{
    ss_queue *queue;
    FAILS(ss_queue_new(&queue, &(ss_queue_spec){.settings = SETTINGS({"rate", 2, NULL}, setting)},
                       &error),
          SS_INVALID, words);
    assert_int_equal(ss_error_cause(&error), cause);
    assert_string_equal(ss_error_setting(&error), name);
    assert_null(strstr(error.message, "--"));
}

TEST(a_list_is_written_as_text_that_reads_back_exactly)
{
    const double values[] = {6,      0,     0.05,    1.0 / 3, -2.2250738585072014e-308,
                             5e-324, 1e300, INFINITY};
    SS_AUTO char *text = NULL;
    SS_AUTO double *back = NULL;
    size_t n;
    FAILS(ss_list_format(values, 0, &text, &error), SS_INVALID, "at least one");
    FAILS(ss_list_format((double[]){1, NAN}, 2, &text, &error), SS_INVALID, "value 2");
    OK(ss_list_format(values, SS_LENGTH(values), &text, &error));
    OK(ss_list_parse(text, &back, &n, &error));
    assert_int_equal(n, SS_LENGTH(values));
    assert_memory_equal(back, values, sizeof values);
    free(text);
    OK(ss_list_format(values, 3, &text, &error));
    assert_string_equal(text, "6,0,0.05");
    NEAR(lost_with((ss_setting){"buffer", 0, text}, 6), 2, 0);
}

TEST(an_error_has_its_cause_and_its_setting)
{

    refused((ss_setting){"hurst", 0.8, NULL}, SS_CAUSE_UNUSED_SETTING, "hurst", "does not use");
    refused((ss_setting){"load", 0.8, NULL}, SS_CAUSE_BAD_ARGUMENT, "rate", "not both");
    refused((ss_setting){"buffer", NAN, NULL}, SS_CAUSE_BAD_ARGUMENT, "buffer", "must be in");
    refused((ss_setting){"tail", 0, "1,-1"}, SS_CAUSE_BAD_ARGUMENT, "tail", "not -1");
    ss_dist *dist;
    FAILS(ss_dist_parse(&dist, "gamma:shape=-1", &error), SS_INVALID, "gamma: shape must be in");
    assert_string_equal(ss_error_setting(&error), "shape");
    FAILS(ss_dist_parse(&dist, "cauchy", &error), SS_INVALID, "unknown");
    assert_int_equal(ss_error_cause(&error), SS_CAUSE_UNKNOWN_METHOD);
    assert_null(ss_error_setting(&error));
}

TEST(a_warning_has_its_cause_beside_its_text)
{
    ss_analysis *analysis;
    OK(ss_fill_fgn(x, N, 0.7, (ss_seed){1, 0}, &error));
    for (size_t i = 1; i < N; i++)
        x[i] += x[i - 1];
    OK(ss_analysis_new(&analysis, "wavelet", NULL, &error));
    OK(ss_analysis_add(analysis, x, N, &error));
    OK(ss_analysis_diagnose(analysis, &error));
    ss_error copy = *ss_warning_details(ss_analysis_warning(analysis, 0));
    assert_string_equal(copy.message, ss_analysis_warning(analysis, 0));
    ss_analysis_free(analysis);
    assert_int_equal(ss_error_cause(&copy), SS_CAUSE_CUMULATIVE);
    assert_null(strchr(copy.message, '['));
}

TEST(a_message_keeps_its_cause_and_setting_when_it_is_cut)
{
    ss_notes notes = {0};
    ss_add_note(&notes, SS_CAUSE_TREND, "`rate` %600s", "odd");
    ss_add_note(&notes, SS_CAUSE_TREND, "%s", ss_note_at(&notes, 0));
    assert_int_equal(notes.count, 1);
    ss_prefix_message(&notes.note[0], "%300s", "file");
    const ss_error *note = ss_warning_details(ss_note_at(&notes, 0));
    assert_int_equal(strlen(note->message), sizeof note->message - 1);
    assert_int_equal(ss_error_cause(note), SS_CAUSE_TREND);
    assert_string_equal(ss_error_setting(note), "rate");
}

TEST(a_fit_gives_its_findings_as_numbers)
{
    ss_fit *fit;
    ss_summary *summary;
    ss_sample_moments moments;
    OK(ss_fill_fgn(x, N, 0.7, (ss_seed){2, 0}, &error));
    OK(ss_fit_new(&fit, x, NULL, N, SETTINGS({"process", 0, "fgn"}), &error));
    OK(ss_summary_new(&summary, NULL, &error));
    OK(ss_summary_add(summary, x, N, &error));
    OK(ss_summary_moments(summary, &moments, &error));
    NEAR(ss_fit_marginal_at(fit, 0)->sd, sqrt(moments.variance), 1e-12);
    assert_null(ss_fit_marginal_at(fit, 1));
    const ss_correlation_fit *fgn = ss_fit_correlation_at(fit, 0);
    assert_true(fgn->chosen && !fgn->tuned && isnan(ss_fit_gop_share(fit)));
    NEAR(ss_process_hurst(ss_model_process(ss_fit_model(fit))), fgn->hurst, 1e-7);
    ss_summary_free(summary);
    ss_fit_free(fit);
}

TEST(a_process_knows_its_hurst_parameter)
{
    ss_process *process[3];
    OK(ss_process_fgn(&process[0], 0.65, &error));
    OK(ss_process_farima(&process[1], 0.85, (double[]){0.5}, 1, NULL, 0, &error));
    OK(ss_process_table(&process[2], (double[]){1, 0.25}, 2, &error));
    NEAR(ss_process_hurst(process[0]), 0.65, 0);
    NEAR(ss_process_hurst(process[1]), 0.85, 0);
    assert_true(isnan(ss_process_hurst(process[2])));
    EACH (i, process)
        ss_process_free(process[i]);
}

TEST(every_method_can_be_listed_in_one_program)
{
    const ss_method *(*const lists[])(size_t) = {ss_fixed_length_method, ss_sequential_method,
                                                 ss_estimator, ss_dist_family, ss_queue_method};
    EACH (l, lists) {
        assert_non_null(lists[l](0));
        for (size_t i = 0; lists[l](i); i++)
            assert_ptr_equal(lists[l](i), lists[l](i));
    }
    /* These two are made from one table. */
    const ss_method *rmd = ss_fixed_length_method(5), *sra = ss_fixed_length_method(6);
    assert_string_equal(rmd->name, "rmd");
    assert_string_equal(sra->name, "sra");
    assert_string_equal(sra->params[4].name, "cumulative");
    assert_null(sra->params[5].name);
    assert_true(ss_twin_method() && ss_loss_method());
    assert_true(ss_analysis_method() && ss_summary_method() && ss_fit_method() &&
                ss_reader_method() && ss_writer_method() && ss_trace_method() &&
                ss_packetiser_method());
}

MAIN(CASE(the_three_common_jobs_take_one_call_each), CASE(a_list_may_be_text_or_a_number),

     CASE(a_list_is_written_as_text_that_reads_back_exactly),
     CASE(an_error_has_its_cause_and_its_setting), CASE(a_warning_has_its_cause_beside_its_text),
     CASE(a_message_keeps_its_cause_and_setting_when_it_is_cut),
     CASE(a_fit_gives_its_findings_as_numbers), CASE(a_process_knows_its_hurst_parameter),
     CASE(every_method_can_be_listed_in_one_program))
