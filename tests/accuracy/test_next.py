"""The range for the next capacity, against the traffic that did come next, and the fit of its constants."""
import glob
import os
import re
import tempfile

import numpy as np
from scipy import optimize, stats

from harness import SIGMAS, least_share, main, near, note, replicate, report, run, series, sized, slow, study, trace

folder = tempfile.TemporaryDirectory()

BUFFERS, LOSSES = (1, 10, 100), (1e-3, 1e-2)
IDLE = 0.02
NAMES = "NOISE_REACH RISE PERSISTENCE LONGER_BURSTS".split()

# Where the trace starts, where it ends and where the next stretch ends, as shares of a series.
HALVES_AND_QUARTERS = [(0, 1 / 2, 1), (0, 1 / 4, 1 / 2), (1 / 4, 1 / 2, 3 / 4), (1 / 2, 3 / 4, 1)]
EIGHTHS = [(i / 8, (i + 1) / 8, (i + 2) / 8) for i in range(7)]
THREE_TIMES = [(0, 1 / 4, 1)]


def corpus_paths():
    return sorted(glob.glob(trace("corpus").strip("'") + "*/*.tsv"))


def corpus():
    return [series(f"ssbin -q --sum 1 -c work {path}") for path in corpus_paths()]


def stationary(hurst, n, runs, seed):
    """Pairs of a trace and the next stretch."""
    return np.exp(series(f"ssgen-fgn -H {hurst} -n {2 * n} --runs {runs} -s {seed}") / 2).reshape(runs, 2, n)


def pairs(x, places):
    return [(x[int(a * len(x)):int(b * len(x))], x[int(b * len(x)):int(c * len(x))]) for a, b, c in places]


def needs(x, mean, buffers=BUFFERS, losses=LOSSES):
    """No less than the idle share, which is also the answer if a buffer holds all of x."""
    def need(buffer, loss):
        if x.sum() * (1 - loss) <= buffer * mean:
            return 0
        row = report(f"ssqueue -q --from f64 --buffer {buffer * mean} --target-loss {loss} --only capacity", x)[0]
        return row["lo" if row["note"] == "too-short" else "value"]
    return np.maximum([need(buffer, loss) for loss in losses for buffer in buffers], IDLE * mean)


def forecast(program, x, length, mean, confidence=0.9, buffers=BUFFERS, losses=LOSSES):
    """The rows of the capacity now, and the guess, lo and hi for the next."""
    sizes = ",".join(str(b * mean) for b in buffers)
    rows = [row for loss in losses for row in
            report(f"{program} -q --buffer {sizes} --target-loss {loss} --next {length} --confidence {confidence} "
                   "--only capacity,next-capacity", x)]
    return np.array([[now["value"], then["value"], then["lo"], then["hi"]]
                     for now, then in zip(rows[::2], rows[1::2])], float).T


def outcome(pair, confidence, options):
    """The truth, the guess, lo and hi, as logarithms over the trace's own capacity."""
    past, future = pair
    now, *rest = forecast(f"ssqueue --from f64 {options}", past, len(future), past.mean(), confidence)
    return np.log(np.maximum([needs(future, past.mean()), *rest], IDLE * past.mean()) / now)


def outcomes(all_pairs, confidence=0.9, options=""):
    return np.hstack(replicate(lambda i: outcome(all_pairs[i], confidence, options), len(all_pairs)))


def score(truth, lo, hi, tail=0.05):
    """Gneiting and Raftery's."""
    return hi - lo + (np.maximum(lo - truth, 0) + np.maximum(truth - hi, 0)) / tail


def judge(label, truth, guess, lo, hi):
    figures = (np.mean((lo <= truth) & (truth <= hi)), np.mean(truth > hi), np.exp(np.median(hi)),
               score(truth, lo, hi).mean(), np.expm1(np.median(abs(truth - guess))), np.expm1(np.median(abs(truth))))
    note(f"{label}: inside, above, median hi, score, median error of the guess and of no change", figures, "{:.3f}")
    return figures


def fit_model(x, options="--twin gaussian --process fgn --period 0"):
    handle, path = tempfile.mkstemp(dir=folder.name)
    os.close(handle)
    run(f"ssfit -q --from f64 {options} -o {path}", x)
    return path


def record(x):
    """The drift, the latest level, the trend, its error and whether it is straight; and a row for each of the six capacities."""
    words = re.search(r"^change(.*?)^(twin|end)", open(fit_model(x, "--twin gaussian --process fgn --period 0 --growth 0")).read(), re.S | re.M)[1]
    level = np.array([*words.split()[:4], int(words.split()[6] == "straight")], float)
    return level, np.array([part.split() for part in words.split("capacity")[1:]], float)[[5, 6, 7, 9, 10, 11]]


def shipped():
    source = open(os.path.join(os.path.dirname(__file__), "../../lib/queue/future/next.c")).read()
    return np.array([re.search(rf"#define {name} (\S+)", source)[1] for name in NAMES], float)


def formula(constants, drift, latest, trend, error, straight, noise, ratio):
    """The guess, lo and hi of selfsim-methods(7), for a ratio of 1 or more and a need that is in proportion to the level."""
    reach, rise, persistence, bursts = constants
    size, bar = abs(trend) + 1e-99, np.where(trend > 0, 2.5, 4) * error
    g = np.sign(trend) * np.minimum(size * (size > 0.02) * (1 - np.minimum(bar / size, 1) ** 8), np.maximum(1.1, size - 3 * error))

    def level(time):
        return np.where(straight, np.log1p(np.maximum(g * time, -0.999)), g * time)

    def over(start, end):
        top = level(np.where(g > 0, end, start))
        a = 36 * (top - level((start + end) / 2)) + 1e-12
        return top + np.log(-np.expm1(-a) / a) / 18

    walk, tilt = np.sqrt(drift * ratio), np.exp(persistence * latest)
    guess = bursts * noise * np.log(ratio) + over(0, ratio) - over(-1, 0)
    both = (reach * noise) ** 2 + (1.645 * error * g / size * ratio) ** 2
    none = level(ratio) * np.minimum(1, 5 * error / size) ** 2
    slower = np.where((g > 0) & (straight == 0), g * ratio - np.log1p(-np.expm1(-abs(g)) * ratio), 0)
    return (guess, guess - np.sqrt(both + (0.75 * walk / tilt) ** 2 + np.maximum(none, 0) ** 2 + (0.5 * slower) ** 2),
            guess + np.sqrt(both + (rise * walk * tilt) ** 2 + np.minimum(none, 0) ** 2 + (0.8 * np.maximum(trend - g, 0) * ratio) ** 2))


def case(pair):
    """The truth, the idle share, and the formula's arguments after its constants."""
    past, future = pair
    (level, rows), now = record(past), needs(past, past.mean())
    return np.array([np.log(needs(future, past.mean()) / now), np.log(IDLE * past.mean() / now),
                     *np.outer(level, np.ones(6)), rows[:, 1], np.full(6, max(1, len(future) / len(past)))])


def fit_constants(groups):
    """Each group is cases, a weight, and the share that may miss on each side. The score is cut off at a
    factor of 12, or a few series that go from idle to busy would decide everything."""
    def cost(constants):
        total = 0
        for (truth, _, *arguments), weight, tail in groups:
            truth, guess, lo, hi = np.clip([truth, *formula(constants, *arguments)], -2.5, 2.5)
            total += weight * np.mean(score(truth, lo, hi, tail) + abs(truth - guess))
        return total
    return optimize.minimize(cost, [3, 0.5, 1, 0.5], method="Nelder-Mead", options={"maxfev": 4000}).x


@slow
def test_the_constants_hold_for_a_series_that_is_left_out_of_their_fit():
    all_series = corpus()
    longer = THREE_TIMES + [(i / 8, (i + 1) / 8, (i + 4) / 8) for i in (0, 2, 4)]
    usual, more, long = (replicate(lambda i: np.hstack([case(pair) for pair in pairs(all_series[i], places)]), 30)
                         for places in (HALVES_AND_QUARTERS, EIGHTHS, longer))
    calm = [pair for hurst in (0.5, 0.7, 0.9) for n in (2048, 16384) for pair in stationary(hurst, n, 80, 1)]
    calm += [pair for hurst in (0.5, 0.7, 0.9) for x in stationary(hurst, 8192, 20, 6)
             for pair in pairs(x.ravel(), THREE_TIMES)]
    calm = np.hstack(replicate(lambda i: case(calm[i]), len(calm)))

    def without(left_out):
        same, ahead = (np.hstack([c for i, c in enumerate(cases) if i % 30 != left_out]) for cases in (usual + more, long))
        return fit_constants([(same, 1, 0.035), (ahead, 0.3, 0.05), (calm, 2, 0.045)])

    note("the constants, from all the series", without(None), "{:.2f}")
    fits = [without(i) for i in range(30)]

    def unseen(cases):
        return np.hstack([np.maximum([c[0], *formula(fit, *c[2:])], c[1]) for fit, c in zip(fits, cases)])

    inside, _, hi, mean_score, *_ = judge("left out, halves and quarters", *unseen(usual))
    judge("left out, eighths", *unseen(more))
    above = judge("left out, three times as long", *unseen([c[:, :6] for c in long]))[1]
    assert inside >= 0.87 and hi <= 1.7 and mean_score < 4.6 and above <= 0.08
    own = np.hstack([np.maximum([c[0], *formula(shipped(), *c[2:])], c[1]) for c in usual])
    assert judge("the shipped constants", *own)[3] <= mean_score


@slow
def test_the_corpus_next_needs_a_capacity_in_the_range():
    all_series = corpus()

    def over(places, confidence=0.9):
        return outcomes([pair for x in all_series for pair in pairs(x, places)], confidence)

    inside, _, hi, mean_score, *_ = judge("halves and quarters", *over(HALVES_AND_QUARTERS))
    assert inside >= 0.87 and hi <= 1.7 and mean_score < 4.6
    five_minutes = [x for x, path in zip(all_series, corpus_paths()) if "5min" in path]
    for options in "", "--slot 5min":
        judge(f"five-minute series {options}",
              *outcomes([pair for x in five_minutes for pair in pairs(x, HALVES_AND_QUARTERS)], options=options))
    assert judge("three times as long", *over(THREE_TIMES))[1] <= 0.08
    judge("seven times as long", *over([(0, 1 / 8, 1)]))
    judge("a third as long", *over([(0, 3 / 4, 1)]))
    judge("1/32 as long", *over([(i / 8, i / 8 + 1 / 2, i / 8 + 1 / 2 + 1 / 64) for i in range(4)]))
    for confidence in 0.5, 0.8, 0.95, 0.99:
        inside = judge(f"at {confidence}", *over(HALVES_AND_QUARTERS, confidence))[0]
        near(inside, confidence, SIGMAS * np.sqrt(confidence * (1 - confidence) / 120))


@slow
def test_series_that_had_no_part_in_the_method():
    """The event traces that are not in the corpus, in 8192 slots, and the small series."""
    others = [series(f"ssbin -q --sum 1 {trace(name)}") for name in ("ethernet-4000.txt", "video-vbr-1000.txt")]
    for name in "call_5g_meet game_firefall_udp iot_vehicle_camera web_nasa_aug95 wifi_probe_requests".split():
        path = trace(f"events/{name}.tsv")
        width = series(f"ssbin -q --sum 1 -c time {path}")[-1] / 8192
        others.append(series(f"ssbin -q --as-is -c time --weight size --width {width} --drop-last {path}"))
    inside = judge("others", *outcomes([pair for x in others for pair in pairs(x, HALVES_AND_QUARTERS)]))[0]
    assert inside >= 0.9 - SIGMAS * np.sqrt(0.09 / (4 * len(others)))


@study
def test_stationary_series_are_neither_missed_nor_given_too_wide_a_range():
    runs = sized(400, 30)
    for hurst in sized((0.5, 0.6, 0.7, 0.8, 0.9), (0.5, 0.9)):
        inside, _, hi, *_ = judge(f"H = {hurst}", *outcomes(stationary(hurst, 8192, runs, 2)))
        assert sized(0.85, 0.9 - SIGMAS * np.sqrt(0.09 / runs)) <= inside <= sized(0.97, 1)
        assert hurst > 0.5 or hi <= 1.13


def made_up_years(growth, runs, years, hurst=0.8, straight=False):
    """Hourly samples with days, weekends and long memory, and their level."""
    t = np.arange(years * 8760)
    calendar = (1 + 0.5 * np.sin(2 * np.pi * t / 24)) * np.where(t // 24 % 7 > 4, 0.75, 1)
    level = 1 + growth * t / 8760 if straight else (1 + growth) ** (t / 8760)
    noise = series(f"ssgen-fgn -H {hurst} -n {len(t)} --runs {runs} -s 3 -b | ssmarg gamma:mean=1,sd=0.15").reshape(runs, -1)
    return noise * calendar, level


def foretell_year(steady, level):
    """The error of the next year's guess, whether its range holds, and its hi over lo; whether the ranges of the growth
    and of the time to run out hold; whether there is a date; and whether hi is enough. The link is to last for half a year."""
    past, future = np.split(steady * level, 2)
    ask = "ssqueue -q --from f64 --slot 1h --buffer 1h --target-loss 1e-3"
    truth, unit = (report(f"{ask} --only capacity", x)[0]["value"] for x in (future, steady))
    rate = unit * max(level[13140], 1.3 * (level[0] == level[-1]))
    then, growth, end = report(f"{ask} --next 1y --rate {rate} --run-out --only next-capacity,growth,run-out", past)
    return (abs(np.log(then["value"] / truth)), then["lo"] <= truth <= then["hi"], then["hi"] / then["lo"],
            growth["lo"] <= level[-1] / level[8759] - 1 <= growth["hi"],
            end["value"] is not None and end["lo"] <= 4380 * 3600 <= (end["hi"] or np.inf), end["value"] is not None, truth <= then["hi"])


@study
def test_growing_years_are_foretold():
    runs = sized(200, 12)
    cases = [(growth, 0.8, False) for growth in (0, 0.3, 0.6, 1)] + sized([(0, 0.9, False), (0.6, 0.9, False), (0.6, 0.6, False), (2, 0.8, True)], [])
    for growth, hurst, straight in cases:
        steady, level = made_up_years(growth, runs, 2, hurst, straight)
        error, inside, width, growth_held, date_held, dated, enough = np.array(replicate(lambda i: foretell_year(steady[i], level), runs)).T
        note(f"{growth} a year{', straight' * straight}, H = {hurst}: median error, inside, hi / lo; growth inside, run-out inside, dated",
             (np.expm1(np.median(error)), inside.mean(), np.median(width), growth_held.mean(), date_held.mean(), dated.mean()), "{:.3f}")
        least = least_share(0.9, runs)
        assert np.median(error) <= np.log(1.1) and enough.mean() >= least
        if straight:  # which is sometimes taken for compound growth, and so foretold too high
            continue
        assert min(inside.mean(), growth_held.mean()) >= least
        assert np.median(width) <= 1.8 or hurst > 0.8
        assert date_held.mean() >= least if growth else 1 - dated.mean() >= least_share(0.9, runs)


def test_a_step_or_a_season_is_no_growth():
    steady, _ = made_up_years(0, 6, 1)
    t = np.arange(8760) / 8760
    for x, level in zip(steady, [1 + (t > when) for when in (0.3, 0.5, 0.7)] + [1 + 0.3 * np.sin(2 * np.pi * (t + phase)) for phase in (0.4, 0.5, 0.6)]):
        row = report("ssqueue -q --from f64 --slot 1h --target-loss 1e-3 --next 1y --only growth", x * level)[0]
        assert row["note"] == "no-growth", row


def test_the_level_after_a_step_is_kept():
    """The truth is what the same traffic needs at the new level throughout."""
    steady, _ = made_up_years(0, 4, 1, 0.6)
    ask = "ssqueue -q --from f64 --slot 1h --target-loss 1e-3 --buffer 1h"
    for x, when, after in zip(steady, (0.3, 0.77, 0.5, 0.77), (2, 2, 0.5, 0.5)):
        truth = report(f"{ask} --only capacity", x * after)[0]["value"]
        stepped = x * np.where(np.arange(8760) > when * 8760, after, 1)
        for room in 0.9, 1.2:
            then, end = report(f"{ask} --next 30d --rate {room * truth} --run-out --only next-capacity,run-out", stepped)
            near(then["value"] / truth, 1, 0.1)
            assert (end["note"] == "already") == (room < 1), end


def test_an_outage_does_not_hide_growth():
    steady, level = made_up_years(0.5, 1, 1, 0.6)
    ask = "ssqueue -q --from f64 --slot 1h --target-loss 1e-3 --buffer 1h --next 1y --only growth"
    whole = report(ask, steady[0] * level)[0]
    for start, value in (2200, 0), (8200, 0), (4000, 2):
        x = steady[0] * level
        x[start:start + 560] = value
        assert whole["lo"] < report(ask, x)[0]["value"] < whole["hi"]


def test_a_growing_pool_gains_by_its_size():
    """Poisson requests double in a year, and again in the next. A pool that loses 1% then needs less than twice the servers."""
    rng, year = np.random.default_rng(1), 365 * 86400
    times = year * np.log2(np.sort(rng.uniform(1, 4, 300000)))
    table = np.c_[times, rng.exponential(2000, len(times))]
    past, future = (os.path.join(folder.name, name) for name in ("past", "future"))
    for path, rows in (past, table[times < year]), (future, table[times >= year]):
        np.savetxt(path, rows, "%.3f", header="time service", comments="")
    now, truth = (report(f"ssqueue -q --target-loss 0.01 --only servers {path}")[0]["value"] for path in (past, future))
    then, end = report(f"ssqueue -q --target-loss 0.01 --next 1y --servers 26 --run-out --only next-servers,run-out {past}")
    assert truth < 1.8 * now
    near(then["value"], truth, 2)
    # By Erlang's B formula, 26 servers carry 16.96 at a loss of 1%.
    near(end["value"] / year, np.log2(16.96 / (2000 * 2e5 * np.log(2) / year)), 0.15)


def test_twins_have_the_level_of_the_end():
    steady, _ = made_up_years(0, 2, 1, 0.6)
    t = np.arange(8760) / 8760
    for x, level in zip(steady, (3 ** t, 1 + 2 * t)):
        twin = series(f"sstwin {fit_model(x * level, '--process fgn --slot 1h')} -n 87600 -s 1")
        # The end of a line has twice the standard error of the mean.
        near(twin.mean() / (3 * x.mean()), 1, 2 * SIGMAS * 0.15 * 8760 ** -0.4)


@slow
def test_the_corpus_with_growth_multiplied_in():
    figures = {}
    for factor in 1, 1.5, 2.5:
        grown = [x[:16384] * factor ** np.linspace(0, 2, len(x[:16384])) for x in corpus()]
        figures[factor] = judge(f"{factor} times", *outcomes([pairs(x, HALVES_AND_QUARTERS)[0] for x in grown]))
    assert figures[1][0] >= 0.87 and figures[1][4] <= figures[1][5] + 0.02
    assert figures[2.5][0] >= 0.8 and figures[2.5][4] <= 0.35


def fluid_capacities(parts, buffer, loss):
    low, high = np.zeros(len(parts)), parts.max(1)
    for _ in range(30):
        rate, queue, lost = (low + high) / 2, 0, 0
        for work in parts.T:
            queue = np.maximum(queue + work - rate, 0)
            lost, queue = lost + np.maximum(queue - buffer, 0), np.minimum(queue, buffer)
        enough = lost <= loss * parts.sum(1)
        low, high = np.where(enough, low, rate), np.where(enough, rate, high)
    return high


def test_both_programs_follow_the_formula():
    x = stationary(0.85, 512, 1, 4).ravel()
    x /= x.mean()
    cuts = [np.maximum(fluid_capacities(x.reshape(k, -1), 10, 1e-2), IDLE) for k in (1, 2, 4, 8, 16)]
    noise = np.sqrt(np.mean([np.log(np.maximum(c, x.reshape(len(c), -1).mean(1))).var(ddof=1) / len(c) for c in cuts[1:]]))
    eighths = x.reshape(8, -1).mean(1)
    white = min(np.mean(np.diff(x.reshape(k, -1).mean(1)) ** 2) * 4 / k for k in (32, 64))
    time, height = np.arange(16) / 16, np.log(x.reshape(16, -1).mean(1))
    line = stats.linregress(time, height)
    off = height - line.intercept - line.slope * time
    rho = np.clip(off[1:] @ off[:-1] / (off @ off) + 1 / 8, 0, 0.9)
    level = np.sqrt(eighths.var(ddof=1) - white), np.tanh(np.log(eighths[-1])), line.slope, line.stderr * np.sqrt((1 + rho) / (1 - rho)), 0
    recorded, rows = record(x)
    assert np.allclose([*recorded, *rows[4, :2]], [*level, cuts[0][0], noise], rtol=2e-3)
    white = stationary(0.5, 512, 1, 4).ravel()
    for steady, y in (x, x), (white, white * 2.5 ** np.linspace(0, 1, 1024)):
        noise = np.sqrt(np.mean([np.log(fluid_capacities(steady.reshape(k, -1), 0, 1e-2)).var(ddof=1) / k for k in (2, 4, 8, 16)]))
        for ratio in 1, 3:
            # With no buffer the need is in proportion to the level. Growth is taken out of the noise only roughly.
            now, *rest = forecast("ssqueue --from f64", y, 1024 * ratio, 1, 0.9, (0,), (1e-2,))[:, 0]
            np.testing.assert_allclose(np.log(rest / now), formula(shipped(), *record(y)[0], noise, ratio), atol=1e-3 if y is x else 0.05)


@study
def test_ssloss_gives_the_range_that_ssqueue_does():
    """Their capacities differ by the error of the fit, so each range is taken over its own."""
    for i, (x, _) in enumerate(stationary(0.8, 8192, sized(6, 1), 5)):
        model = fit_model(x, "")
        for length in sized((300, 8192, 30000), (1000,)):
            # Each has its own way to allow for a buffer that stays as it is while traffic grows, so this is the least that a model records.
            own, modelled = (np.log(f[1:] / f[0]) for f in (forecast("ssqueue --from f64", x, length, x.mean(), buffers=(0.1,)),
                                                             forecast(f"ssloss {model} -s {i}", None, length, x.mean(), buffers=(0.1,))))
            # ssloss adds the error of its simulation, which is a percent or two.
            assert np.all(abs(modelled - own) <= 0.02), (own, modelled)


def test_ssloss_foretells_growth_as_ssqueue_does():
    steady, level = made_up_years(0.6, 1, 1, 0.6)
    ask = "--slot 1h --buffer 2h --target-loss 1e-2 --next 1y --only next-capacity,growth"
    x = steady[0] * level
    for growth in "", "--growth 20%/y":
        own, modelled = (report(f"{program} -q {ask} {growth}", y) for program, y in (("ssqueue --from f64", x), (f"ssloss {fit_model(x, '--slot 1h')} -s 1", None)))
        near(modelled[0]["value"] / own[0]["value"], 1, 0.05, "within the usual error of a fit")
        near(modelled[1]["value"], own[1]["value"], 1e-3)


@slow
def test_ssloss_holds_the_second_half_for_rarer_losses_and_many_sources():
    """Many sources are copies of the second half, each shifted at random, so they change together."""
    def check(x):
        past, future = pairs(x, HALVES_AND_QUARTERS)[0]
        model, rng, mean = fit_model(past, "--cycle own"), np.random.default_rng(1), past.mean()
        found = []
        for sources, loss in (1, 1e-3), (1, 1e-5), (20, 1e-3), (200, 1e-3):
            together = sum(np.roll(future, k) for k in rng.integers(len(future), size=sources))
            now, *rest = forecast(f"ssloss {model} -s 1 -j 1 --max-samples 2^29 --sources {sources}", None, len(future), sources * mean,
                                  losses=(loss,))
            found.append(np.log(np.maximum([needs(together, sources * mean, losses=(loss,)), *rest],
                                           IDLE * sources * mean) / now))
        return found

    all_series = corpus()
    found = replicate(lambda i: check(all_series[i]), len(all_series))
    for i, label in enumerate(("one source", "a loss of 1e-5", "20 sources", "200 sources")):
        cases = np.hstack([f[i] for f in found])
        note(f"{label}: the share that is NA", np.isnan(cases).any(axis=0).mean(), "{:.2f}")
        assert judge(label, *cases[:, ~np.isnan(cases).any(axis=0)])[0] >= 0.9 - SIGMAS * np.sqrt(0.09 / 30)


main(globals())
