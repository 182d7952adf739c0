/* Closed forms: Poisson arrivals for packet queues, and Norros's tail for slotted ones. */
#include "queue/queue.h"

#include <gsl/gsl_cdf.h>
#include <string.h>

ss_status ss_queue_check_theory(const ss_queue *q, ss_error *err)
{
    bool alone = ss_queue_option(q, SS_THEORY_ONLY) > 0;
    bool wanted = alone || ss_queue_option(q, SS_THEORY) > 0;
    const bool *given = q->values.given;
    if (!q->type->slotted)
        return SS_OK;
    if (!wanted && (given[SS_INPUT_H] || given[SS_INPUT_SD]))
        return SS_FAIL(err, SS_INVALID, "-H and --sd are for --theory");
    if (wanted && (!given[SS_INPUT_H] || (alone && !given[SS_INPUT_SD])))
        return SS_FAIL(err, SS_INVALID, "Norros's tail needs -H%s; for M/M/1, give -m packet",
                       alone ? ", --mean and --sd" : "");
    if (wanted && !given[SS_TAIL] && !given[SS_BUFFER])
        return SS_FAIL(err, SS_INVALID, "Norros's tail needs levels, from --tail or --buffer");
    return SS_OK;
}

static bool is(const ss_queue_result *r, const char *metric)
{
    return strcmp(r->metric, metric) == 0;
}

static double given_or(const ss_queue *q, int param, double measured)
{
    return q->values.given[param] ? q->values.value[param] : measured;
}

/* exp(-(C - m)^2H b^(2-2H) / (2 kappa^2 sigma^2)), with kappa = H^H (1 - H)^(1-H) */
static double norros_tail(const ss_queue *q, double rate, double level)
{
    double n = (double)q->feeder.done, h = q->values.value[SS_INPUT_H];
    double average = ss_batches_total(&q->input, SS_INPUT_WORK) / n;
    double variance =
        ss_batches_total(&q->input, SS_INPUT_SQUARES) / n - pow(average - q->first_work, 2);
    double spare = rate - given_or(q, SS_INPUT_MEAN, average);
    double spread = given_or(q, SS_INPUT_SD, sqrt(variance)) * pow(h, h) * pow(1 - h, 1 - h);
    return spare > 0 ? exp(-pow(pow(spare, h) * pow(level, 1 - h) / spread, 2) / 2) : NAN;
}

/* sum_{k < count} rho^k, given ln rho < 0 or = 0 */
static double geometric_sum(double log_load, double count)
{
    return log_load == 0 ? count : expm1(count * log_load) / expm1(log_load);
}

/* M/M/1/B has k present with probability proportional to rho^k. Above a load of 1, count the
 * free places instead. This is P(k >= least). */
static double share_from(double load, double buffer, double least)
{
    double a = -fabs(log(load)), states = fmax(buffer + 1 - least, 0);
    return (load < 1 ? pow(load, least) : 1) * geometric_sum(a, states) /
           geometric_sum(a, buffer + 1);
}

static double mean_present(double load, double buffer)
{
    double a = log(load), states = buffer + 1;
    if (fabs(a * states) < 1e-4)
        return buffer / 2 + a * (states * states - 1) / 12;
    return 1 / expm1(-a) - states / expm1(-a * states);
}

static double finite_markov(const ss_queue_result *r, double load, double service)
{
    /* Those who are admitted find a queue with one place fewer. */
    double ahead = mean_present(load, r->buffer - 1);
    return is(r, "loss")       ? share_from(load, r->buffer, r->buffer)
           : is(r, "queue")    ? mean_present(load, r->buffer)
           : is(r, "wait")     ? service * ahead
           : is(r, "response") ? service * (ahead + 1)
           : is(r, "tail")     ? share_from(load, r->buffer, floor(r->at) + 1)
                               : NAN;
}

/* Pollaczek and Khinchine; `variation` is the service's variance over its squared mean. */
static double infinite_poisson(const ss_queue_result *r, double load, double service,
                               double variation)
{
    double wait = service * load * (1 + variation) / (2 * (1 - load));
    return is(r, "queue")      ? load * (wait / service + 1)
           : is(r, "wait")     ? wait
           : is(r, "response") ? wait + service
                               : NAN;
}

/* The run length is Jeong's (F.13), for the mean wait. */
static double infinite_markov(const ss_queue *q, const ss_queue_result *r, double load,
                              double service)
{
    double z = gsl_cdf_ugaussian_Qinv((1 - q->values.value[SS_CONFIDENCE]) / 2);
    if (is(r, "observations") &&
        ss_stopping_measure(q, &(ss_station){.server.buffer = INFINITY}) == SS_WAIT)
        return round(pow(z / q->values.value[SS_PRECISION] / (1 - load), 2) *
                     (2 + load * (5 + load * (load - 4))) / load);
    if (is(r, "wait-quantile"))
        return fmax(0, service / (1 - load) * log(load / (1 - r->at)));
    if (is(r, "response-quantile"))
        return -service / (1 - load) * log1p(-r->at);
    return is(r, "tail") ? pow(load, floor(r->at) + 1) : infinite_poisson(r, load, service, 1);
}

static void poisson_theory(const ss_queue *q, const ss_station *s, ss_queue_result *r)
{
    const ss_dist *dist = q->feeder.service;
    double mean = ss_mean_service(&q->feeder), service = mean / s->server.rate;
    double gap = ss_batches_total(&q->input, SS_INPUT_TIME) / (double)q->feeder.done;
    double load = given_or(q, SS_LOAD, service / given_or(q, SS_INPUT_MEAN, gap));
    double variation = dist ? ss_dist_variance(dist) / (mean * mean) : 0;
    bool markov = dist && strcmp(ss_dist_name(dist), "exponential") == 0;
    if (is(r, "load")) {
        r->theory = load;
    } else if (!isinf(r->buffer)) {
        r->theory = markov ? finite_markov(r, load, service) : NAN;
        r->formula = "M/M/1/B";
    } else if (load < 1) {
        r->theory = markov ? infinite_markov(q, r, load, service)
                           : infinite_poisson(r, load, service, variation);
        r->formula = markov ? "M/M/1" : variation == 0 ? "M/D/1" : "M/G/1";
    }
}

void ss_queue_theory(const ss_queue *q, const ss_station *s, ss_queue_result *result)
{
    if (!q->type->slotted) {
        poisson_theory(q, s, result);
    } else if (is(result, "tail") && isinf(result->buffer) && !q->feeder.service) {
        result->theory = norros_tail(q, s->server.rate, result->at);
        result->formula = "Norros";
    }
    if (isnan(result->theory))
        result->formula = NULL;
}
