#include "cli/input.h"
#include "plot/sources.h"

#include <math.h>

enum { STRETCHES = 4096 };

typedef struct {
    plot_point least, greatest;
} stretch;

static stretch join(stretch a, stretch b)
{
    return (stretch){b.least.y < a.least.y ? b.least : a.least,
                     b.greatest.y > a.greatest.y ? b.greatest : a.greatest};
}

/* When the table is full, neighbours are joined and a stretch doubles. Returns how many there are.
 */
static size_t read_stretches(stretch *s)
{
    uint64_t length = 1, filled = 0, position = 0;
    size_t count = 0;
    double *x;
    for (size_t n; (n = cli_read(&x));) {
        for (size_t i = 0; i < n; i++) {
            plot_point p = {(double)++position, x[i], NAN, NAN};
            s[count] = filled++ == 0 ? (stretch){p, p} : join(s[count], (stretch){p, p});
            if (filled < length)
                continue;
            filled = 0;
            if (++count < STRETCHES)
                continue;
            for (count = 0; count < STRETCHES / 2; count++)
                s[count] = join(s[2 * count], s[2 * count + 1]);
            length *= 2;
        }
    }
    return count + (filled > 0);
}

void plot_series(plot_figure *figure, const char *label)
{
    static stretch s[STRETCHES];
    size_t count = read_stretches(s);
    plot_curve *curve = plot_curve_named(plot_add_panel(figure, "sample", label), "",
                                         count > 1 ? PLOT_LINE : PLOT_POINTS);
    for (size_t i = 0; i < count; i++) {
        bool rises = s[i].least.x < s[i].greatest.x;
        plot_add_point(curve, rises ? s[i].least : s[i].greatest);
        if (s[i].least.x != s[i].greatest.x)
            plot_add_point(curve, rises ? s[i].greatest : s[i].least);
    }
}
