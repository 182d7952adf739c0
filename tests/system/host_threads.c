/* A program whose threads use the library. `host_threads share` has several do so at once, and
 * `host_threads fork JOB` forks while one keeps at a job, which each child then does too. */
#include <gsl/gsl_errno.h>
#include <pthread.h>
#include <selfsim/selfsim.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LONGEST = 400, THREADS = 4, LENGTHS = 300, ROUNDS = 10, CHILDREN = 50, PATIENCE = 10 };

static double alone[LENGTHS];
static atomic_bool finished;
static atomic_uint jobs_done;

/* Each length needs a plan, and at these lengths planning is most of the work. */
static double last_sample(unsigned turn)
{
    double x[LONGEST];
    size_t n = LONGEST - turn % LENGTHS;
    if (ss_fill_fgn(x, n, 0.8, (ss_seed){1, 0}, NULL) != SS_OK)
        abort();
    return x[n - 1];
}

static void plan(unsigned turn)
{
    if (last_sample(turn) != alone[turn % LENGTHS])
        abort();
}

/* This borrows GSL's error handler, and does little else. */
static void use_gsl(unsigned turn)
{
    ss_process *process;
    if (ss_process_farima(&process, 0.7, (double[]){1.0 / (2 + turn % 9)}, 1, NULL, 0, NULL))
        abort();
    ss_process_free(process);
}

static void list_methods(unsigned turn)
{
    if (!ss_sequential_method(turn % 2)->params->name)
        abort();
}

static void (*job)(unsigned turn);

static void *keep_at_job(void *unused)
{
    while (!finished)
        job(jobs_done++);
    return unused;
}

static void *plan_every_length(void *unused)
{
    for (unsigned turn = 0; turn < ROUNDS * LENGTHS; turn++)
        plan(turn);
    return unused;
}

static void share(void)
{
    pthread_t thread[THREADS];
    for (int i = 0; i < THREADS; i++)
        if (pthread_create(&thread[i], NULL, plan_every_length, NULL) != 0)
            abort();
    for (int i = 0; i < THREADS; i++)
        pthread_join(thread[i], NULL);
}

/* The child must finish the job in time, and have GSL's own handler back. */
static bool child_works(void)
{
    pid_t child = fork();
    if (child == 0) {
        alarm(PATIENCE);
        job(0);
        _exit(gsl_set_error_handler(NULL) != NULL);
    }
    int status;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

static void fork_during_job(void)
{
    pthread_t thread;
    if (pthread_create(&thread, NULL, keep_at_job, NULL) != 0)
        abort();
    for (int i = 0; i < CHILDREN; i++) {
        for (unsigned seen = jobs_done; jobs_done == seen;)
            usleep(100);
        if (!child_works())
            _exit(1);
    }
    finished = true;
    pthread_join(thread, NULL);
}

int main(int argc, char **argv)
{
    for (unsigned turn = 0; turn < LENGTHS; turn++)
        alone[turn] = last_sample(turn);
    if (argc == 3) {
        job = strcmp(argv[2], "plan") == 0  ? plan
              : strcmp(argv[2], "gsl") == 0 ? use_gsl
                                            : list_methods;
        fork_during_job();
    } else {
        share();
    }
    puts("done");
    return 0;
}
