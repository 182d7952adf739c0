/* The C library's time, in seconds, to print the doubles in a file and to read them back. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MOST = 1 << 22, WIDTH = 32 };

static double x[MOST];
static char text[MOST * WIDTH];

static double now(void)
{
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

int main(void)
{
    size_t n = fread(x, sizeof *x, MOST, stdin), wrong = 0;
    for (size_t i = 0; i < sizeof text; i += 512)
        text[i] = ' '; /* page faults are not printf's */

    double start = now();
    char *p = text;
    for (size_t i = 0; i < n; i++)
        p += snprintf(p, WIDTH, "%.17g\n", x[i]);
    double printed = now();
    p = text;
    for (size_t i = 0; i < n; i++)
        wrong += strtod(p, &p) != x[i];
    printf("%g %g\n", printed - start, now() - printed);
    return wrong > 0;
}
