/* Properties of every kind of queue, on random arrivals. */
#include "check.h"

enum { N = 3000, TRIALS = 40 };

static double work[N], size[N];

static bool has_sizes(const char *method)
{
    return strstr("trace shared bucket", method);
}

static ss_queue *run(const char *method, const ss_setting *settings, size_t chunk)
{
    ss_queue *queue;
    bool sized = has_sizes(method);
    OK(ss_queue_new(&queue, &(ss_queue_spec){.method = method, .settings = settings}, &error));
    OK(ss_queue_preview(queue, (ss_arrivals){work, sized ? size : NULL, N}, &error));
    for (size_t i = 0; i < N; i += chunk)
        OK(ss_queue_feed(queue,
                         (ss_arrivals){work + i, sized ? size + i : NULL, ss_min(chunk, N - i)},
                         NULL, NULL, &error));
    OK(ss_queue_finish(queue, &error));
    return queue;
}

static double result(const ss_queue *queue, const char *metric, double buffer)
{
    const ss_queue_result *r;
    for (size_t i = 0; (r = ss_queue_result_at(queue, i)); i++)
        if (strcmp(r->metric, metric) == 0 && r->buffer == buffer)
            return r->value;
    return NAN;
}

/* Bursts and silences. */
static void draw(ss_rng *rng)
{
    EACH (i, work) {
        work[i] = ss_rng_uniform(rng) < 0.3 ? 0 : pow(ss_rng_uniform(rng), -0.6) - 1;
        size[i] = ceil(3 * ss_rng_uniform(rng));
    }
}

TEST(work_is_conserved)
{
    const double buffers[] = {3, 7, 300, INFINITY};
    ss_rng rng = seeded(1);
    for (size_t trial = 0; trial < TRIALS; trial++) {
        draw(&rng);
        for (size_t m = 0; ss_queue_method(m); m++) {
            const char *name = ss_queue_method(m)->name;
            double in = 0, rate = 0.2 + 3 * ss_rng_uniform(&rng);
            EACH (i, work)
                in += strcmp(name, "packet") == 0 ? 1 : has_sizes(name) ? size[i] : work[i];
            bool is_pool = trial % 2 == 1 && strstr("packet trace", name);
            ss_queue *q = run(name,
                              SETTINGS({"rate", rate, NULL}, {"buffer", 0, "3,7,300,inf"},
                                       {is_pool ? "servers" : NULL, 3, NULL}),
                              1 + 77 * trial);
            EACH (b, buffers) {
                double lost = isinf(buffers[b]) ? 0 : result(q, "lost", buffers[b]);
                NEAR(result(q, "offered", buffers[b]), in, 1e-12 * in);
                NEAR(result(q, "served", buffers[b]) + lost + result(q, "backlog", buffers[b]), in,
                     1e-11 * in);
            }
            ss_queue_free(q);
        }
    }
}

static double loss_at(const char *method, double rate)
{
    ss_queue *q = run(method, SETTINGS({"rate", rate, NULL}, {"buffer", 0, "9"}), N);
    double loss = result(q, "loss", 9);
    ss_queue_free(q);
    return loss;
}

TEST(the_capacity_found_is_just_enough)
{
    ss_rng rng = seeded(2);
    for (size_t trial = 0; trial < TRIALS; trial++) {
        const char *method = ss_queue_method(trial % 4)->name;
        double target = 0.1 * ss_rng_uniform(&rng);
        draw(&rng);
        ss_queue *q = run(method, SETTINGS({"target-loss", target, NULL}, {"buffer", 0, "9"}), N);
        double capacity = result(q, "capacity", 9);
        assert_true(loss_at(method, capacity) <= target * (1 + 1e-12));
        bool is_the_mean = result(q, "load", 9) > 1 - 1e-9;
        assert_true(is_the_mean || loss_at(method, capacity * (1 - 2e-9)) > target);
        assert_true(result(q, "load", 9) < 1 + 1e-9);
        ss_queue_free(q);
    }
}

MAIN(CASE(work_is_conserved), CASE(the_capacity_found_is_just_enough))
