#include "plot/gnuplot.h"

#include <math.h>
#include <string.h>

enum { MOST_LABELS = 10, MOST_DECADES_WITH_MINORS = 10 };

/* Rounding must not lose a tick that lies on the end of an axis. */
#define SLACK 1e-9

static const int round_digits[] = {1, 2, 5};

static plot_tick *add_tick(plot_ticks *t, const plot_axis *axis, double at)
{
    double fraction = plot_fraction(axis, at);
    if (!(fraction >= -SLACK && fraction <= 1 + SLACK) || t->count == PLOT_MOST_TICKS)
        return NULL;
    t->tick[t->count] = (plot_tick){.at = at};
    return &t->tick[t->count++];
}

static void label_in_full(plot_tick *tick, int decimals)
{
    if (!tick)
        return;
    snprintf(tick->label, sizeof tick->label, "%.*f", decimals < 0 ? 0 : decimals, tick->at + 0.0);
    tick->width = strlen(tick->label);
}

/* As a multiple of 10^power, or with `decimals` below 0 as the power alone. */
static void label_with_power(plot_tick *tick, int power, int decimals, bool plain)
{
    char factor[24] = "";
    if (!tick)
        return;
    if (decimals >= 0 || plain)
        snprintf(factor, sizeof factor, "%.*f%s", decimals < 0 ? 0 : decimals,
                 tick->at / pow(10, power), plain ? "" : "×");
    snprintf(tick->label, sizeof tick->label, plain ? "%se%d" : "%s10^{%d}", factor, power);
    tick->width = strlen(tick->label) - (plain ? 0 : strlen("^{}") + (decimals >= 0));
}

static bool is_modest(double largest, int last_place)
{
    return largest < 1e6 && last_place >= -4;
}

static bool fits(const plot_ticks *t, const plot_axis *axis, plot_room room)
{
    for (size_t i = 1; i < t->count; i++) {
        const plot_tick *a = &t->tick[i - 1], *b = &t->tick[i];
        double gap = (plot_fraction(axis, b->at) - plot_fraction(axis, a->at)) * room.length;
        double lines = room.plain ? 2 : 1.4;
        if (gap < (room.horizontal ? (double)(a->width + b->width) / 2 + 3 : lines))
            return false;
    }
    return t->count <= MOST_LABELS;
}

/* Every multiple of digit * 10^place. */
static void lay_evenly(plot_ticks *t, const plot_axis *axis, int digit, int place, bool plain)
{
    double step = digit * pow(10, place), first = ceil(axis->from / step - SLACK);
    t->count = 0;
    for (int i = 0; i <= MOST_LABELS; i++)
        add_tick(t, axis, (first + i) * step);
    double largest = t->count ? fmax(fabs(t->tick[0].at), fabs(t->tick[t->count - 1].at)) : 0;
    int power = (int)fmax(place, floor(log10(largest) + SLACK));
    for (plot_tick *tick = t->tick; tick < t->tick + t->count; tick++) {
        if (is_modest(largest, place))
            label_in_full(tick, -place);
        else if (tick->at == 0)
            label_in_full(tick, 0);
        else
            label_with_power(tick, power, power - place, plain);
    }
}

static void choose_even(plot_ticks *t, const plot_axis *axis, plot_room room)
{
    int place = (int)floor(log10(axis->to - axis->from)) - 1;
    for (int i = 0; i < 9; i++) {
        lay_evenly(t, axis, round_digits[i % 3], place + i / 3, room.plain);
        if (fits(t, axis, room))
            return;
    }
}

/* 1, 2, 5, 10, 20 and so on, for a logarithmic axis of few decades. */
static bool choose_round(plot_ticks *t, const plot_axis *axis, plot_room room)
{
    int first = (int)floor(log10(axis->from)), last = (int)floor(log10(axis->to) + SLACK);
    t->count = 0;
    for (int power = first; power <= last; power++) {
        for (size_t i = 0; i < 3; i++) {
            plot_tick *tick = add_tick(t, axis, round_digits[i] * pow(10, power));
            if (is_modest(axis->to, first))
                label_in_full(tick, -power);
            else
                label_with_power(tick, power, 0, room.plain);
        }
    }
    return t->count >= 3 && fits(t, axis, room);
}

static void choose_powers(plot_ticks *t, const plot_axis *axis, plot_room room)
{
    int first = (int)floor(log10(axis->from)), last = (int)floor(log10(axis->to) + SLACK);
    int stride = 0;
    do {
        stride++;
        t->count = 0;
        for (int power = first; power <= last; power++)
            if (power % stride == 0)
                label_with_power(add_tick(t, axis, pow(10, power)), power, -1, room.plain);
    } while (!fits(t, axis, room));
    for (int power = first; power <= last && !room.plain; power++) {
        if (power % stride != 0)
            add_tick(t, axis, pow(10, power));
        for (int digit = 2; digit < 10 && stride == 1 && last - first <= MOST_DECADES_WITH_MINORS;
             digit++)
            add_tick(t, axis, digit * pow(10, power));
    }
}

void plot_choose_ticks(plot_ticks *ticks, const plot_axis *axis, plot_room room)
{
    double decades = axis->scale == PLOT_LOG ? log10(axis->to) - log10(axis->from) : 0;
    if (decades == 0 || decades > 2.1 || !choose_round(ticks, axis, room))
        (decades > 1.3 ? choose_powers : choose_even)(ticks, axis, room);
    ticks->widest = 0;
    for (size_t i = 0; i < ticks->count; i++)
        if (ticks->tick[i].width > ticks->widest)
            ticks->widest = ticks->tick[i].width;
}
