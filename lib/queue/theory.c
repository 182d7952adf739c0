#include "queue/run.h"

#include <float.h>
#include <gsl/gsl_cdf.h>

static double given_or(double given, double measured)
{
    return isnan(given) ? measured : given;
}

/* exp(-(C - m)^2H b^(2-2H) / (2 kappa^2 sigma^2)), with kappa = H^H (1 - H)^(1-H) */
double ss_norros_tail(double hurst, double spare, double sd, double level)
{
    double h = hurst, spread = sd * pow(h, h) * pow(1 - h, 1 - h);
    return spare > 0 ? exp(-pow(pow(spare, h) * pow(level, 1 - h) / spread, 2) / 2) : NAN;
}

/* The likeliest way to a level b is a burst of the length b H / ((C - m) (1 - H)). */
static void norros_theory(const ss_queue_settings *s, const ss_input *input, double rate,
                          ss_queue_result *r)
{
    double spare = rate - given_or(s->mean, ss_input_work(input) / (double)input->n);
    if (r->kind == SS_METRIC_TAIL && isinf(r->buffer))
        r->theory =
            ss_norros_tail(s->hurst, spare, given_or(s->sd, sqrt(ss_input_variance(input))), r->at);
    if (r->kind == SS_METRIC_TIME_SCALE && r->at == 0.5 && spare > 0)
        r->theory = r->buffer * s->hurst / (spare * (1 - s->hurst));
    r->formula = "Norros";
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
    if (r->kind == SS_METRIC_LOSS)
        return share_from(load, r->buffer, r->buffer);
    if (r->kind == SS_METRIC_QUEUE)
        return mean_present(load, r->buffer);
    if (r->kind == SS_METRIC_WAIT)
        return service * ahead;
    if (r->kind == SS_METRIC_RESPONSE)
        return service * (ahead + 1);
    return r->kind == SS_METRIC_TAIL ? share_from(load, r->buffer, floor(r->at) + 1) : NAN;
}

/* Pollaczek and Khinchine; `variation` is the service's variance over its squared mean. */
static double infinite_poisson(const ss_queue_result *r, double load, double service,
                               double variation)
{
    double wait = service * load * (1 + variation) / (2 * (1 - load));
    if (r->kind == SS_METRIC_QUEUE)
        return load * (wait / service + 1);
    if (r->kind == SS_METRIC_WAIT)
        return wait;
    return r->kind == SS_METRIC_RESPONSE ? wait + service : NAN;
}

/* The run length is Jeong's (F.13), for the mean wait. */
static double infinite_markov(const ss_queue_plan *plan, const ss_queue_result *r, double load,
                              double service)
{
    double z = gsl_cdf_ugaussian_Qinv((1 - plan->settings.confidence) / 2);
    if (r->kind == SS_METRIC_OBSERVATIONS && ss_stopping_measure(plan, INFINITY) == SS_WAIT)
        return round(pow(z / plan->settings.precision / (1 - load), 2) *
                     (2 + load * (5 + load * (load - 4))) / load);
    if (r->kind == SS_METRIC_WAIT_QUANTILE)
        return fmax(0, service / (1 - load) * log(load / (1 - r->at)));
    if (r->kind == SS_METRIC_RESPONSE_QUANTILE)
        return -service / (1 - load) * log1p(-r->at);
    return r->kind == SS_METRIC_TAIL ? pow(load, floor(r->at) + 1)
                                     : infinite_poisson(r, load, service, 1);
}

/* Erlang's B formula, from 1 / B = sum_j k (k - 1) ... (k - j + 1) / a^j, whose terms soon vanish.
 * With m places to wait, the states above k go on in the ratio a / k. */
double ss_erlang_loss(double servers, double busy, double places)
{
    double term = 1, below = 0, log_load = log(busy / servers);
    for (uint64_t j = 0; (double)j < servers && term > below * DBL_EPSILON && isfinite(below); j++)
        below += term *= (servers - (double)j) / busy;
    return 1 / (below * exp(-places * log_load) + geometric_sum(-log_load, places + 1));
}

/* Erlang's C formula. */
double ss_erlang_wait(double servers, double busy)
{
    double blocked = ss_erlang_loss(servers, busy, 0);
    return fmin(1, blocked / (1 - busy / servers * (1 - blocked)));
}

double ss_places_to_wait(const ss_server *server)
{
    if (server->buffer_in_work || server->delay > 0)
        return NAN;
    return server->counts_waiting ? server->buffer : fmax(server->buffer - server->servers, 0);
}

/* Those who wait do so for an exponential time, at the rate that the pool has to spare. */
static double pool_markov(const ss_queue_result *r, const ss_server *pool, double load,
                          double service)
{
    double k = pool->servers, waits = ss_erlang_wait(k, k * load), spare = k * (1 - load) / service;
    if (!isinf(r->buffer))
        return r->kind == SS_METRIC_LOSS ? ss_erlang_loss(k, k * load, ss_places_to_wait(pool))
                                         : NAN;
    if (r->kind == SS_METRIC_WAIT_QUANTILE)
        return fmax(0, log(waits / (1 - r->at)) / spare);
    if (r->kind == SS_METRIC_QUEUE)
        return k * load * (waits / spare / service + 1);
    if (r->kind == SS_METRIC_WAIT)
        return waits / spare;
    return r->kind == SS_METRIC_RESPONSE ? waits / spare + service : NAN;
}

static void poisson_theory(const ss_queue_plan *plan, const ss_input *input,
                           const ss_server *server, ss_queue_result *r)
{
    const ss_queue_settings *s = &plan->settings;
    const ss_dist *dist = plan->service;
    double mean = ss_mean_service(plan), service = mean / server->rate;
    double gap = ss_input_time(input) / (double)input->n;
    double load = given_or(s->load, mean / ss_total_rate(server) / given_or(s->mean, gap));
    double variation = dist ? ss_dist_variance(dist) / (mean * mean) : 0;
    bool markov = dist && strcmp(ss_dist_name(dist), "exponential") == 0;
    if (r->kind == SS_METRIC_LOAD) {
        r->theory = load;
    } else if (plan->is_pool) {
        r->theory =
            markov && (load < 1 || !isinf(r->buffer)) ? pool_markov(r, server, load, service) : NAN;
        r->formula = isinf(r->buffer) ? "M/M/k" : "M/M/k/B";
    } else if (!isinf(r->buffer)) {
        r->theory = markov ? finite_markov(r, load, service) : NAN;
        r->formula = "M/M/1/B";
    } else if (load < 1) {
        r->theory = markov ? infinite_markov(plan, r, load, service)
                           : infinite_poisson(r, load, service, variation);
        r->formula = variation == 0 ? "M/D/1" : "M/G/1";
        if (markov)
            r->formula = "M/M/1";
    }
}

void ss_add_theory(const ss_queue_plan *plan, const ss_input *input, const ss_server *server,
                   ss_queue_result *row)
{
    if (!plan->type->slotted && (plan->service || !plan->type->has_sizes))
        poisson_theory(plan, input, server, row);
    else if (plan->type->slotted && !plan->service)
        norros_theory(&plan->settings, input, server->rate, row);
    if (isnan(row->theory))
        row->formula = NULL;
}
