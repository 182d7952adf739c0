/* The classes and trees of a packet model, and its packets through the library. */
#include "check.h"
#include "fit/packets.h"

enum { N = 4000, SEEDS = 20 };

/* The values span many decades, and some are tied. */
TEST(classes_hold_only_values_that_were_seen_and_part_no_ties)
{
    static double x[N], value[SS_MOST_CLASSES * SS_CLASS_VALUES];
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        ss_rng rng = seeded(seed);
        ss_classes classes;
        size_t n = 1 + (size_t)(N * pow(ss_next_uniform(&rng), 3)) % N;
        for (size_t i = 0; i < n; i++)
            x[i] = round(pow(ss_next_uniform(&rng), -(double)seed / 4)) - (double)(seed % 3);
        OK(ss_find_classes(x, n, &classes, value, &error));
        for (size_t i = 0, seen = 0; i < classes.count * SS_CLASS_VALUES; i++) {
            while (seen < n && x[seen] < value[i])
                seen++;
            assert_true(seen < n && x[seen] == value[i]);
            assert_int_equal(ss_class_of(&classes, value[i]), i / SS_CLASS_VALUES);
        }
    }
}

/* The value is 1 with a chance of 0.2 or 0.9, by one fact; the other facts are noise. */
TEST(a_tree_finds_the_fact_that_matters)
{
    static ss_example example[N];
    static ss_tree tree;
    ss_rng rng = seeded(1);
    for (ss_example *e = example; e < example + N; e++) {
        for (size_t fact = 0; fact < SS_FACTS; fact++)
            e->fact[fact] = (float)floor(10 * ss_next_uniform(&rng));
        e->value = ss_next_uniform(&rng) < (e->fact[SS_FACT_PACE] < 5 ? 0.2 : 0.9);
    }
    OK(ss_grow_tree(&(ss_examples){.example = example, .count = N, .copies = 1}, 2, &tree, &error));
    assert_true(tree.nodes == 3 && tree.node[0].fact == SS_FACT_PACE && tree.node[0].cut == 4.5F);
    NEAR(1 - (double)tree.below[1][1] / tree.below[1][2], 0.2, SIGMAS * sqrt(0.16 * 2 / N));
    NEAR(1 - (double)tree.below[2][1] / tree.below[2][2], 0.9, SIGMAS * sqrt(0.09 * 2 / N));
}

static ss_model *preset(const char *name)
{
    ss_model *model;
    OK(ss_model_parse(&model, ss_model_preset(name), strlen(ss_model_preset(name)), name, &error));
    return model;
}

/* A sum that depends on every packet and on their order. */
static ss_status digest(void *sum, const ss_packet *p, size_t n, ss_error *err)
{
    (void)err;
    for (size_t i = 0; i < n; i++)
        *(uint64_t *)sum =
            31 * *(uint64_t *)sum + (uint64_t)p[i].time + p[i].size + (uint64_t)p[i].mark[0];
    return SS_OK;
}

static uint64_t twin_in_steps(const ss_model *model, size_t step)
{
    static ss_packet packet[N];
    ss_packet_twin *twin;
    uint64_t sum = 0;
    ss_twin_spec spec = {.model = model,
                         .settings = SETTINGS({"duration", 600, NULL}, {"sources", 3, NULL})};
    OK(ss_packet_twin_new(&twin, &spec, &error));
    for (size_t n = 1; n > 0; digest(&sum, packet, n, NULL))
        OK(ss_packet_twin_read(twin, packet, step, &n, &error));
    ss_packet_twin_free(twin);
    return sum;
}

static uint64_t filler_in_steps(const ss_model *model, size_t step)
{
    static double x[N];
    ss_filler *filler;
    ss_rng rng = seeded(2);
    uint64_t sum = 0;
    for (size_t i = 0; i < N; i++)
        x[i] = -1e4 * log(ss_next_uniform(&rng));
    OK(ss_filler_new(&filler,
                     &(ss_filler_spec){.model = model, .slot = 1, .take = digest, .context = &sum},
                     &error));
    for (size_t i = 0; i < N; i += step)
        OK(ss_filler_write(filler, x + i, ss_min(step, N - i), &error));
    OK(ss_filler_write(filler, NULL, 0, &error));
    ss_filler_free(filler);
    return sum;
}

TEST(packets_do_not_depend_on_how_many_are_asked_for_at_a_time)
{
    ss_model *model = preset("llm-requests");
    uint64_t (*const in_steps[])(const ss_model *, size_t) = {twin_in_steps, filler_in_steps};
    EACH (i, in_steps) {
        uint64_t whole = in_steps[i](model, N);
        assert_true(whole != 0 && in_steps[i](model, 1) == whole &&
                    in_steps[i](model, 77) == whole);
    }
    ss_model_free(model);
}

TEST(a_model_names_its_marks)
{
    ss_model *requests = preset("llm-requests"), *film = preset("titanic");
    assert_true(ss_model_has_packets(requests) && !ss_model_has_packets(film));
    assert_int_equal(ss_marks_count(ss_model_marks(film)), 0);
    assert_string_equal(ss_mark_name(ss_model_marks(requests), 0), "output");
    assert_null(ss_mark_name(ss_model_marks(requests), 1));
    assert_null(ss_mark_word(ss_model_marks(requests), 0, 0));
    ss_model_free(requests);
    ss_model_free(film);
}

TEST(a_log_refuses_packets_that_are_out_of_order)
{
    ss_packet_log *log;
    OK(ss_packet_log_new(&log, NULL, &error));
    FAILS(ss_packet_log_add(log, (ss_packet[]){{.time = 5}, {.time = 4}}, 2, NULL, &error),
          SS_BAD_DATA, "packet 2 is earlier");
    ss_packet_log_free(log);
}

MAIN(CASE(classes_hold_only_values_that_were_seen_and_part_no_ties),
     CASE(a_tree_finds_the_fact_that_matters),
     CASE(packets_do_not_depend_on_how_many_are_asked_for_at_a_time), CASE(a_model_names_its_marks),
     CASE(a_log_refuses_packets_that_are_out_of_order))
