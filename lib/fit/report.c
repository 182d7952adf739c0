#include "fit/report.h"

#include <math.h>

static void report_marginals(const ss_findings *f, char *text, size_t size)
{
    ss_append(text, size, "%-15s %8s %11s %11s %11s %11s %7s\n", "marginal", "n", "mean", "model's",
              "sd", "model's", "KS");
    for (const ss_marginal_fit *m = f->marginal; m < f->marginal + f->marginals; m++)
        ss_append(text, size, "%c %-13s %8zu %11.6g %11.6g %11.6g %11.6g %7.4f\n", m->type,
                  ss_dist_name(m->dist), m->n, m->mean, ss_dist_mean(m->dist), m->sd,
                  sqrt(ss_dist_variance(m->dist)), m->distance);
}

static void report_correlations(const ss_correlation_choice *choice, char *text, size_t size)
{
    ss_append(text, size, "%-15s %7s %11s %10s %9s\n", "correlation", "H", "burstiness", "BIC",
              "Beran p");
    for (const ss_correlation_fit *c = choice->tried; c < choice->tried + choice->count; c++) {
        ss_append(text, size, "%-15s %7.4f %11.3f ", c->name, c->hurst, c->burstiness_error);
        if (c->tuned)
            ss_append(text, size, "%20s", "tuned to burstiness");
        else
            ss_append(text, size, "%10.1f %9.2g", c->bic, c->beran_p);
        ss_append(text, size, "%s\n", c->chosen ? "  chosen" : "");
    }
}

void ss_report_findings(const ss_findings *findings, const char *gop, char *text, size_t size)
{
    if (!isnan(findings->gop_share))
        ss_append(text, size, "gop %.60s covers %.1f%% of the frames\n", gop,
                  100 * findings->gop_share);
    report_marginals(findings, text, size);
    report_correlations(&findings->correlation, text, size);
}
