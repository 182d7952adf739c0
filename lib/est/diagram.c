/* The variance at the scale 2m is the mean of (a - b)^2 / 2m, where a and b are the sums of two
 * neighbouring blocks of m samples, at every place. That is the Haar wavelet's, which for FGN is
 * exactly a power m^(2H-1), from m = 1 on. */
#include "est/verdict.h"

#include "core/host.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>

/* The longest scale fits LEAST_TURNS times into the series. Its variance is known to a third. */
enum { LEAST_TURNS = 8, STRETCHES = 64 };

/* The logarithms of the variances of FGN have about this correlation from one octave to the next:
 * 0.5 at H = 0.5, and 0.67 at H = 0.95. */
#define NEIGHBOURS_CORRELATION 0.6
/* A real cycle changes from turn to turn, so some of it is always left. That would rule a scale at
 * which the cycle had held more than this share of the variance. */
#define MOST_IN_CYCLES 0.5

typedef struct {
    double variance;
    double excess[STRETCHES]; /* each stretch's share of the squares, less its share of the terms */
} octave;

/* Takes the `count` sums of m samples that have a neighbour, and leaves the sums of 2m. */
static void measure_octave(double *sum, size_t count, size_t m, octave *o)
{
    size_t n = count + 2 * m - 1, t = 0;
    double total = 0, terms[STRETCHES];
    for (size_t k = 0; k < STRETCHES; k++) {
        size_t middle = (k + 1) * n / STRETCHES, end = middle > m ? ss_min(middle - m, count) : 0;
        double squares = 0;
        end = k + 1 < STRETCHES ? end : count;
        terms[k] = (double)(end - t);
        for (; t < end; t++) {
            double difference = sum[t + m] - sum[t];
            squares += difference * difference;
            sum[t] += sum[t + m];
        }
        total += o->excess[k] = squares;
    }
    for (size_t k = 0; k < STRETCHES; k++)
        o->excess[k] = total > 0 ? o->excess[k] / total - terms[k] / (double)count : 0;
    o->variance = total / (double)count / (double)(2 * m);
}

static void measure(const double *x, size_t n, size_t octaves, double *room, octave *o)
{
    ss_kernels()->shift(x, n, -ss_kernels()->extent(x, n).sum / (double)n, room);
    for (size_t i = 0, m = 1; i < octaves; i++, m *= 2)
        measure_octave(room, n + 1 - 2 * m, m, &o[i]);
}

/* The degrees of freedom of a variance, to within a fifth for FGN with H from 0.5 to 1. */
static double freedom(size_t n, size_t i)
{
    double m = ldexp(1, (int)i);
    return ((double)n + 1 - 2 * m) / (0.8 * m + 0.5);
}

/* Replaces a by the larger of a and b in each direction: with a V = b V diag(l) and V' b V = I,
 * that is b V diag(max(l, 1)) V' b. b must be positive definite. */
static ss_status take_larger(gsl_matrix *a, const gsl_matrix *b, ss_error *err)
{
    SS_QUIET_GSL;
    size_t n = a->size1;
    double room[2][SS_MOST_POINTS * SS_MOST_POINTS], ratio[SS_MOST_POINTS];
    gsl_matrix_view v = gsl_matrix_view_array(room[0], n, n),
                    root = gsl_matrix_view_array(room[1], n, n);
    gsl_vector_view l = gsl_vector_view_array(ratio, n);
    gsl_eigen_gensymmv_workspace *work = gsl_eigen_gensymmv_alloc(n);
    if (!work)
        return SS_FAIL(err, SS_NO_MEMORY, "not enough memory for the errors of the scales");
    gsl_matrix_memcpy(&root.matrix, b);
    int failure = gsl_eigen_gensymmv(a, &root.matrix, &l.vector, &v.matrix, work);
    gsl_eigen_gensymmv_free(work);
    if (failure)
        return SS_FAIL(err, SS_BAD_DATA, "the errors of the scales cannot be found");
    gsl_blas_dgemm(CblasNoTrans, CblasNoTrans, 1, b, &v.matrix, 0, &root.matrix);
    for (size_t k = 0; k < n; k++) {
        gsl_vector_view column = gsl_matrix_column(&root.matrix, k),
                        direction = gsl_matrix_column(&v.matrix, k);
        double norm; /* GSL scales V to V' V = I */
        gsl_blas_ddot(&column.vector, &direction.vector, &norm);
        gsl_vector_scale(&column.vector, sqrt(fmax(ratio[k], 1) / norm));
    }
    gsl_blas_dgemm(CblasNoTrans, CblasTrans, 1, &root.matrix, &root.matrix, 0, a);
    return SS_OK;
}

/* How the stretches differ shows the errors, but not in every direction, nor at scales longer than
 * a stretch. The least error is that of a Gaussian series which is as uneven: if its squares all
 * lie in 1 of every u stretches, it is worth a series u times shorter. Chance alone makes the
 * coarse scales uneven, so none counts as more so than a finer one. */
static ss_status find_covariance(const octave *o, size_t n, ss_diagram *d, ss_error *err)
{
    const double per_logarithm = 1 / (4 * M_LN2 * M_LN2);
    double gaussian[SS_MOST_POINTS * SS_MOST_POINTS], error[SS_MOST_POINTS], uneven = INFINITY;
    for (size_t i = 0; i < d->count; i++) {
        uneven =
            fmin(uneven, 1 + STRETCHES * ss_kernels()->dot(o[i].excess, o[i].excess, STRETCHES));
        error[i] = sqrt(2 / fmax(1, freedom(n, i) / uneven));
    }
    for (size_t i = 0; i < d->count; i++) {
        for (size_t j = 0; j < d->count; j++) {
            d->covariance[i][j] = per_logarithm * STRETCHES / (STRETCHES - 1) *
                                  ss_kernels()->dot(o[i].excess, o[j].excess, STRETCHES);
            gaussian[i * d->count + j] = per_logarithm * error[i] * error[j] *
                                         pow(NEIGHBOURS_CORRELATION, fabs((double)i - (double)j));
        }
    }
    SS_QUIET_GSL;
    gsl_matrix_view seen = gsl_matrix_view_array_with_tda(*d->covariance, d->count, d->count,
                                                          SS_MOST_POINTS),
                    least = gsl_matrix_view_array(gaussian, d->count, d->count);
    return take_larger(&seen.matrix, &least.matrix, err);
}

ss_status ss_draw_diagram(ss_series *series, ss_diagram *diagram, ss_error *err)
{
    const ss_acyclic *acyclic;
    octave o[SS_MOST_POINTS];
    size_t n = series->held, count = 0;
    double floor = ss_series_noise_floor(series), whole[SS_MOST_POINTS] = {0};
    SS_TRY(ss_series_without_cycles(series, &acyclic, err));
    SS_SCRATCH(double, room, n, err);
    while (n / LEAST_TURNS >> count >= 2)
        count++;
    if (acyclic->cycles > 0)
        measure(series->x, n, count, room, o);
    for (size_t i = 0; i < count && acyclic->cycles > 0; i++)
        whole[i] = o[i].variance;
    measure(acyclic->x, n, count, room, o);
    diagram->count = count;
    for (size_t i = 0; i < count; i++) {
        /* The logarithm of a variance is too low by 1 over its degrees of freedom. */
        diagram->height[i] = (log(fmax(o[i].variance, floor)) + 1 / freedom(n, i)) / (2 * M_LN2);
        diagram->spoilt[i] = o[i].variance <= fmax(floor, (1 - MOST_IN_CYCLES) * whole[i]);
    }
    return find_covariance(o, n, diagram, err);
}
