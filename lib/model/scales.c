/* Sums of pairs have the covariance 2 c(2k) + c(2k - 1) + c(2k + 1), so each level halves the lags
 * that are known. The first level has a table long enough for any short memory to die out. The lags
 * that go missing later are so long that the correlation there is a smooth power law. */
#include "model/process.h"

enum { LEAST_TABLE = 4096, LONGEST_TABLE = 600000 };

static bool is_plain_fgn(const ss_process *p)
{
    return p->kind == SS_FGN && !p->corrected;
}

static ss_status fit_far_lags(ss_scales *s, ss_error *err)
{
    ss_process plain = *s->process;
    plain.corrected = false;
    SS_TRY(ss_process_acf(&plain, s->acf, s->known, err));
    size_t last = s->known - 1, earlier = last / 4 * 3;
    double t = (double)last, u = (double)earlier, power = 2 - 2 * plain.hurst;
    double at_t = s->acf[last] * pow(t, power), at_u = s->acf[earlier] * pow(u, power);
    if (plain.kind != SS_TABLE && plain.hurst != 0.5) {
        s->far_second = (at_u - at_t) / (1 / (u * u) - 1 / (t * t));
        s->far = at_t - s->far_second / (t * t);
    }
    return s->process->corrected
               ? ss_attenuation_invert(&s->process->attenuation, s->acf, s->known, err)
               : SS_OK;
}

ss_status ss_scales_init(ss_scales *s, const ss_process *process, size_t lags, ss_error *err)
{
    size_t memory = process->table_length + 2;
    *s = (ss_scales){.process = process, .lags = lags, .variance = 1};
    if (process->kind == SS_FARIMA)
        SS_TRY(ss_farima_memory(&process->farima, &memory, err));
    if (memory > LONGEST_TABLE)
        return SS_FAIL_BECAUSE(
            err, SS_INVALID, SS_CAUSE_CANNOT_FOLLOW,
            "the short memory lasts for over %d lags, which is too long to follow without end",
            LONGEST_TABLE);
    s->known = is_plain_fgn(process) ? lags : ss_max(memory, ss_max(LEAST_TABLE, 2 * lags));
    SS_ALLOC(s->acf, s->known + 2, err);
    return fit_far_lags(s, err);
}

/* The covariance of means of m, at lags from `known` on, is rho(km) plus (1 - 1 / m^2) / 12 of its
 * second difference. */
static ss_status extend(ss_scales *s, ss_error *err)
{
    size_t count = s->lags - s->known + 3;
    double m = ldexp(1, s->level), power = s->far == 0 ? 0 : 2 * s->process->hurst - 2;
    SS_AUTO double *rho = NULL; /* from rho[1], at lag known - 1 */
    SS_ALLOC(rho, count, err);
    for (size_t i = 0; i < count; i++) {
        double t = (double)(s->known + i - 2) * m;
        rho[i] = pow(t, power) * (s->far + s->far_second / (t * t));
    }
    if (s->process->corrected)
        SS_TRY(ss_attenuation_invert(&s->process->attenuation, rho, count, err));
    for (size_t i = 2; i + 1 < count; i++)
        s->acf[s->known++] =
            (rho[i] + (1 - 1 / (m * m)) / 12 * (rho[i - 1] - 2 * rho[i] + rho[i + 1])) /
            s->variance;
    return SS_OK;
}

static void rescale(ss_scales *s)
{
    double variance = s->acf[0];
    for (size_t k = 0; k < s->known; k++)
        s->acf[k] /= variance;
    s->growth *= variance;
    s->variance *= variance;
}

/* Below H = 1/2 the covariances add up to zero, and any error in that sum would grow from level to
 * level. Their far tail has the shape of FGN's, whose sum telescopes. */
static void keep_sum_at_zero(ss_scales *s)
{
    double a = 2 * s->process->hurst, last = (double)(s->known - 1);
    double sum = -s->acf[s->known - 1] / ss_fgn_acf(a / 2, s->known - 1) * pow(last, a) *
                 expm1(a * log1p(1 / last)) / 2;
    for (size_t k = s->known - 1; k > 0; k--)
        sum += s->acf[k];
    s->acf[0] = -2 * sum;
    rescale(s);
}

ss_status ss_scales_double(ss_scales *s, ss_error *err)
{
    double *c = s->acf;
    s->level++;
    s->growth = 4;
    if (is_plain_fgn(s->process)) {
        s->growth = exp2(2 * s->process->hurst);
        s->variance *= s->growth / 4;
        return SS_OK;
    }
    s->known /= 2;
    for (size_t k = 0; k < s->known; k++)
        c[k] = (2 * c[2 * k] + c[k ? 2 * k - 1 : 1] + c[2 * k + 1]) / 4;
    if (!(c[0] > 1e-9))
        return SS_FAIL_BECAUSE(err, SS_INVALID, SS_CAUSE_CANNOT_FOLLOW,
                               "sums of 2^%d samples have no variance under this correlation",
                               s->level);
    rescale(s);
    if (s->known >= s->lags)
        return SS_OK;
    SS_TRY(extend(s, err));
    if (s->process->hurst < 0.5 && !s->process->corrected)
        keep_sum_at_zero(s);
    return SS_OK;
}
