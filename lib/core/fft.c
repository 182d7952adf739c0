/* A long transform is cut into FFTW transforms that fit the cache (Bailey's four steps). With x
 * as a matrix of R rows and C columns,
 *
 *     X[k + R m] = sum_c w_C^(c m) w_n^(c k) sum_r w_R^(r k) x[r C + c].
 *
 * Neighbouring real columns go through the inner sum as one complex column. The row step parts
 * them again from rows k and R - k, and so yields the frequencies of both. */
#include "core/fft.h"

#include "core/host.h"
#include "core/parallel.h"

#include <limits.h>
#include <sys/mman.h>

enum { ALIGNMENT = 64, PLANNER_BYTES = 4 << 20, BYTES_PER_POINT = 128 };

/* The host may plan too, and FFTW's own lock keeps its plans and ours apart. A lock that came while
 * it did so would be released without having been taken, so the lock comes when the library is
 * loaded. Its code is in libfftw3_threads, which must then never be unloaded; the library is linked
 * so. In libfftw3_omp this call does nothing, so our own threads also take SS_PLANNER_LOCK. */
__attribute__((constructor)) static void lock_the_planner(void)
{
    fftw_make_planner_thread_safe();
}

/* FFTW aborts when an allocation fails, so see first that the most it might want is there. */
static ss_status check_room(size_t n, ss_error *err)
{
    size_t bytes = PLANNER_BYTES + BYTES_PER_POINT * n;
    SS_TRY(ss_require_memory((double)bytes, err));
    void *probe = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (probe == MAP_FAILED)
        return SS_FAIL(err, SS_NO_MEMORY, "not enough memory for a transform of %zu points", n);
    munmap(probe, bytes);
    return SS_OK;
}

ss_status ss_plan_new(fftw_plan *plan, ss_plan_kind kind, size_t n, void *in, void *out,
                      ss_error *err)
{
    if (n > INT_MAX)
        return SS_FAIL(err, SS_NO_MEMORY, "a transform of %zu points is too large", n);
    SS_TRY(check_room(n, err));

    /* Measuring would cost more than it saves, and make results depend on timing. */
    unsigned flags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;
    ss_lock(SS_PLANNER_LOCK);
    if (kind == SS_REAL_FORWARD)
        *plan = fftw_plan_dft_r2c_1d((int)n, in, out, flags);
    else if (kind == SS_REAL_BACKWARD)
        *plan = fftw_plan_dft_c2r_1d((int)n, in, out, flags);
    else
        *plan = fftw_plan_dft_1d((int)n, in, out, kind == SS_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD,
                                 flags);
    ss_unlock(SS_PLANNER_LOCK);
    return *plan ? SS_OK : SS_FAIL(err, SS_NO_MEMORY, "FFTW cannot transform %zu points", n);
}

void ss_plan_free(fftw_plan plan)
{
    if (!plan)
        return;
    ss_lock(SS_PLANNER_LOCK);
    fftw_destroy_plan(plan);
    ss_unlock(SS_PLANNER_LOCK);
}

ss_status ss_plan_array(double complex **array, size_t count, ss_error *err)
{
    size_t bytes = ss_round_up(count * sizeof **array, ALIGNMENT);
    SS_TRY(ss_require_memory((double)bytes, err));
    *array = aligned_alloc(ALIGNMENT, bytes);
    return *array ? SS_OK : SS_FAIL(err, SS_NO_MEMORY, "not enough memory for a transform");
}

enum {
    SPLIT_FROM = 1 << 9, /* short complex transforms are also far cheaper to plan */
    CHEAP_BELOW = 1 << 16,
    THREADS_FROM = 1 << 18,
    LONGEST_ROW = 1 << 18,
    STRIP = 16, /* complex columns fetched together */
    PAD = 4,    /* keeps the columns of a strip in different cache sets */
    AHEAD = 8,  /* rows prefetched */
    FINE = 32,  /* twiddles are products from a fine and a coarse table */
};

typedef struct {
    double complex *matrix, *scratch;
    size_t rows, columns, wanted_rows, scratch_size;
    bool forward;
    fftw_plan column_plan, row_plan;
    ss_run_visitor *visit;
    void *context;
} split;

size_t ss_fft_good_size(size_t n)
{
    size_t best = SIZE_MAX;
    for (size_t fives = 2; fives < 5 * n + 5; fives *= 5)
        for (size_t threes = fives; threes < 3 * n + 5; threes *= 3) {
            size_t size = threes;
            while (size < n)
                size *= 2;
            best = ss_min(best, size);
        }
    return best;
}

/* The number of rows, or 0 if n has no good split. */
static size_t choose_rows(size_t n)
{
    if (n % 2 == 1 || n < SPLIT_FROM)
        return 0;
    for (size_t rows = (size_t)sqrt((double)n / 2); rows >= 16 && n / rows <= LONGEST_ROW; rows--)
        if (n / 2 % rows == 0)
            return rows;
    return 0;
}

bool ss_fft_is_cheap(size_t n)
{
    return n < CHEAP_BELOW || choose_rows(n) > 0;
}

unsigned ss_fft_threads(size_t n, unsigned requested)
{
    return n < THREADS_FROM ? 1 : ss_thread_count(requested);
}

static void transform_columns(void *context, size_t first, size_t end, unsigned worker)
{
    const split *s = context;
    size_t width = s->columns / 2, pitch = ss_round_up(s->rows, PAD) + PAD;
    double complex *out = s->scratch + worker * s->scratch_size, *in = out + pitch;
    for (size_t strip = first; strip < end; strip++) {
        double complex *corner = s->matrix + strip * STRIP;
        size_t count = ss_min(STRIP, width - strip * STRIP);
        for (size_t r = 0; r < s->rows; r++) {
            for (size_t c = 0; r + AHEAD < s->rows && c < count; c += 4)
                __builtin_prefetch(corner + (r + AHEAD) * width + c + 3);
            for (size_t c = 0; c < count; c++)
                in[c * pitch + r] = corner[r * width + c];
        }
        /* Each result lands where the column before it lay. */
        for (size_t c = 0; c < count; c++)
            fftw_execute_dft(s->column_plan, in + c * pitch, out + c * pitch);
        for (size_t r = 0; r < s->wanted_rows; r++) {
            for (size_t c = 0; r + AHEAD < s->wanted_rows && c < count; c += 4)
                __builtin_prefetch(corner + (r + AHEAD) * width + c + 3, 1);
            for (size_t c = 0; c < count; c++)
                corner[r * width + c] = out[c * pitch + r];
        }
    }
}

static double complex unit(double angle)
{
    return CMPLX(cos(angle), sin(angle));
}

/* row[c] *= exp(i angle c) */
static void twiddle(double complex *row, size_t n, double angle)
{
    double complex fine[FINE];
    for (int c = 0; c < FINE; c++)
        fine[c] = unit(angle * c);
    for (size_t start = 0; start < n; start += FINE) {
        double complex coarse = unit(angle * (double)start);
        for (size_t c = 0; c < ss_min(FINE, n - start); c++)
            row[start + c] = ss_times(row[start + c], ss_times(coarse, fine[c]));
    }
}

/* Maps the upper half of a row to the frequencies of its mirror row, and back. */
static void mirror(double complex *values, size_t n)
{
    for (size_t i = 0; i < (n + 1) / 2; i++) {
        double complex low = values[i];
        values[i] = conj(values[n - 1 - i]);
        values[n - 1 - i] = conj(low);
    }
}

static void visit_row(const split *s, size_t k, double complex *row)
{
    size_t half = s->columns / 2;
    bool own_mirror = k == 0 || 2 * k == s->rows;
    s->visit(s->context, (ss_run){k, s->rows, half + (k == 0), row});
    if (own_mirror) {
        for (size_t m = half + (k == 0); !s->forward && m < s->columns; m++)
            row[m] = conj(row[s->columns - m - (k != 0)]);
        return;
    }
    if (s->forward)
        mirror(row + half, half);
    s->visit(s->context, (ss_run){s->rows - k, s->rows, half, row + half});
    if (!s->forward)
        mirror(row + half, half);
}

static void transform_rows(void *context, size_t first, size_t end, unsigned worker)
{
    const split *s = context;
    size_t width = s->columns / 2;
    double complex *row = s->scratch + worker * s->scratch_size;
    double complex *spectrum = row + ss_round_up(s->columns, PAD);
    for (size_t k = first; k < end; k++) {
        double complex *upper = s->matrix + k * width;
        double complex *lower = s->matrix + (s->rows - k) % s->rows * width;
        double angle = 2 * M_PI * (double)k / (double)(s->rows * s->columns);
        if (s->forward) {
            for (size_t c = 0; c < width; c++) {
                double complex a = 0.5 * upper[c], b = 0.5 * conj(lower[c]), odd = a - b;
                row[2 * c] = a + b;
                row[2 * c + 1] = CMPLX(cimag(odd), -creal(odd));
            }
            twiddle(row, s->columns, -angle);
            fftw_execute_dft(s->row_plan, row, spectrum);
            visit_row(s, k, spectrum);
        } else {
            visit_row(s, k, spectrum);
            fftw_execute_dft(s->row_plan, spectrum, row);
            twiddle(row, s->columns, angle);
            for (size_t c = 0; c < width; c++) {
                double complex odd = CMPLX(-cimag(row[2 * c + 1]), creal(row[2 * c + 1]));
                lower[c] = conj(row[2 * c] - odd);
                upper[c] = row[2 * c] + odd;
            }
        }
    }
}

static ss_status run_split(split *s, unsigned threads, ss_error *err)
{
    size_t pitch = ss_round_up(s->rows, PAD) + PAD, row = ss_round_up(s->columns, PAD);
    size_t strips = (s->columns / 2 + STRIP - 1) / STRIP;
    threads = ss_fft_threads(s->rows * s->columns, threads);
    s->scratch_size = ss_max((STRIP + 1) * pitch, 2 * row);
    SS_TRY(ss_plan_array(&s->scratch, threads * s->scratch_size, err));
    ss_plan_kind kind = s->forward ? SS_FORWARD : SS_BACKWARD;
    SS_TRY(ss_plan_new(&s->column_plan, kind, s->rows, s->scratch + pitch, s->scratch, err));
    SS_TRY(ss_plan_new(&s->row_plan, kind, s->columns, s->scratch, s->scratch + row, err));
    if (s->forward)
        ss_parallel(threads, strips, transform_columns, s);
    ss_parallel(threads, s->rows / 2 + 1, transform_rows, s);
    if (!s->forward)
        ss_parallel(threads, strips, transform_columns, s);
    return SS_OK;
}

static ss_status run_whole(double *x, size_t n, const split *s, ss_error *err)
{
    SS_AUTO double complex *real = NULL;
    SS_AUTO double complex *spectrum = NULL;
    SS_TRY(ss_plan_array(&real, n / 2 + 1, err));
    SS_TRY(ss_plan_array(&spectrum, n / 2 + 1, err));
    ss_run all = {0, 1, n / 2 + 1, spectrum};
    fftw_plan plan;
    if (s->forward) {
        SS_TRY(ss_plan_new(&plan, SS_REAL_FORWARD, n, real, spectrum, err));
        memcpy(real, x, n * sizeof *x);
        fftw_execute(plan);
        s->visit(s->context, all);
    } else {
        SS_TRY(ss_plan_new(&plan, SS_REAL_BACKWARD, n, spectrum, real, err));
        s->visit(s->context, all);
        fftw_execute(plan);
        memcpy(x, real, n * sizeof *x);
    }
    ss_plan_free(plan);
    return SS_OK;
}

static ss_status transform(double *x, size_t n, size_t wanted, unsigned threads, split s,
                           ss_error *err)
{
    s.rows = choose_rows(n);
    if (s.rows == 0)
        return run_whole(x, n, &s, err);
    s.matrix = (double complex *)x;
    s.columns = n / s.rows;
    s.wanted_rows = (wanted + s.columns - 1) / s.columns;
    ss_status status = run_split(&s, threads, err);
    ss_plan_free(s.column_plan);
    ss_plan_free(s.row_plan);
    free(s.scratch);
    return status;
}

ss_status ss_fft_forward(double *x, size_t n, unsigned threads, ss_run_visitor *read, void *context,
                         ss_error *err)
{
    return transform(x, n, n, threads, (split){.forward = true, .visit = read, .context = context},
                     err);
}

ss_status ss_fft_backward(double *x, size_t n, size_t wanted, unsigned threads,
                          ss_run_visitor *supply, void *context, ss_error *err)
{
    return transform(x, n, wanted, threads, (split){.visit = supply, .context = context}, err);
}
