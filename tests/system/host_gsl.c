/* A program that uses GSL itself, beside the library. Its arguments say what it does. */
#include "core/solve.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_vector.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 200000 };

static atomic_int errors;
static atomic_bool finished;

static void count_error(const char *reason, const char *file, int line, int code)
{
    (void)reason, (void)file, (void)line, (void)code;
    errors++;
}

static void make_own_error(void)
{
    gsl_vector_view view = gsl_vector_view_array((double[]){0}, 1);
    gsl_vector_get(&view.vector, 1);
}

/* Cholesky's method fails on this matrix. */
static void make_library_error(void)
{
    if (ss_invert((double[]){1, 2, 2, 1}, 2))
        exit(1);
}

static void *use_library(void *unused)
{
    while (!finished)
        make_library_error();
    return unused;
}

static void make_both_at_once(void)
{
    pthread_t thread;
    if (pthread_create(&thread, NULL, use_library, NULL) != 0)
        abort();
    for (int i = 0; i < ROUNDS; i++)
        make_own_error();
    finished = true;
    pthread_join(thread, NULL);
}

int main(int argc, char **argv)
{
    gsl_error_handler_t *own = NULL;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "handler") == 0)
            gsl_set_error_handler(own = count_error);
        else if (strcmp(argv[i], "own") == 0)
            make_own_error();
        else if (strcmp(argv[i], "library") == 0)
            make_library_error();
        else
            make_both_at_once();
    }
    printf("%d %s\n", errors, gsl_set_error_handler(NULL) == own ? "kept" : "replaced");
    return 0;
}
