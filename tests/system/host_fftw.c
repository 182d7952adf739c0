/* A program that plans with FFTW itself, and loads the library named by its first argument. With a
 * second argument it plans while the library does; without one, after unloading the library. */
#include <dlfcn.h>
#include <fftw3.h>
#include <pthread.h>
#include <selfsim/generate.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { N = 4096 };

static atomic_bool finished;

static void plan(int n, unsigned effort)
{
    static fftw_complex in[N], out[N];
    fftw_plan made = fftw_plan_dft_1d(n, in, out, FFTW_FORWARD, effort);
    if (!made)
        abort();
    fftw_destroy_plan(made);
}

/* This takes all the time that it is given. */
static void *plan_slowly(void *unused)
{
    fftw_set_timelimit(0.5);
    plan(3600, FFTW_EXHAUSTIVE);
    finished = true;
    return unused;
}

static void generate(void *library, size_t n)
{
    static double x[N];
    __typeof__(ss_fill_fgn) *fill;
    void *symbol = dlsym(library, "ss_fill_fgn");
    memcpy(&fill, &symbol, sizeof fill);
    if (!fill || fill(x, n, 0.8, (ss_seed){1, 0}, NULL) != SS_OK)
        abort();
}

int main(int argc, char **argv)
{
    pthread_t thread;
    void *library = dlopen(argv[1], RTLD_NOW);
    if (!library)
        return 1;
    if (argc == 2) {
        generate(library, N);
        dlclose(library);
        plan(N, FFTW_ESTIMATE);
    } else {
        if (pthread_create(&thread, NULL, plan_slowly, NULL) != 0)
            return 1;
        nanosleep(&(struct timespec){.tv_nsec = 100000000}, NULL);
        for (size_t round = 0; round == 0 || !finished; round++)
            generate(library, 100 + round % 3000);
        pthread_join(thread, NULL);
    }
    puts("planned");
    return 0;
}
