"""The range for the next capacity, against the traffic that did come next, and the fit of its constants."""
import glob
import os
import re
import tempfile

import numpy as np
from scipy import optimize, stats

from harness import SIGMAS, main, near, note, replicate, report, run, series, sized, slow, study, trace

folder = tempfile.TemporaryDirectory()

BUFFERS, LOSSES = (1, 10, 100), (1e-3, 1e-2)
IDLE = 0.02
NAMES = "NOISE_REACH RISE FALL PERSISTENCE LONGER_BURSTS".split()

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
    """The level's change, and a row for each of the six capacities, from the model of x."""
    words = re.search(r"^change(.*?)^(twin|end)", open(fit_model(x)).read(), re.S | re.M)[1]
    level = np.array(words.split()[:3], float)
    return level, np.array([part.split() for part in words.split("capacity")[1:]], float)[[5, 6, 7, 9, 10, 11]]


def shipped():
    source = open(os.path.join(os.path.dirname(__file__), "../../lib/queue/next.c")).read()
    return np.array([re.search(rf"#define {name} (\S+)", source)[1] for name in NAMES], float)


def formula(constants, drift, latest, trend, noise, ratio):
    """The guess, lo and hi of selfsim-methods(7), for a ratio of 1 or more."""
    reach, rise, fall, persistence, bursts = constants
    growth = np.sign(trend) * np.log1p(abs(trend) * (1 + ratio) / 2) / 2
    walk, tilt = np.sqrt(drift * ratio), np.exp(persistence * latest)
    guess = bursts * noise * np.log(ratio) + growth
    return (guess, guess - np.hypot(reach * noise, fall * walk / tilt) - abs(growth),
            guess + np.hypot(reach * noise, rise * walk * tilt) + abs(growth))


def case(pair):
    """The truth, the idle share, and the formula's arguments after its constants."""
    past, future = pair
    level, rows = record(past)
    return np.array([np.log(needs(future, past.mean()) / past.mean() / rows[:, 0]), np.log(IDLE / rows[:, 0]),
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
    return optimize.minimize(cost, [3, 0.5, 0.5, 1, 0.5], method="Nelder-Mead", options={"maxfev": 4000}).x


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
    near(np.max(abs(without(None) - shipped())), 0, 0.02, "the shipped constants, which are rounded")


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


@study
def test_steady_growth_is_noted_and_is_within_the_range():
    """A month of five-minute samples with days and weekends, which grows by a third, and the month after."""
    t, runs, noted, inside = np.arange(2 * 8640), sized(100, 10), 0, 0
    calendar = (1 + 0.6 * np.sin(2 * np.pi * t / 288)) * np.where(t // 288 % 7 > 4, 0.75, 1)
    for noise in stationary(0.7, 8640, runs, 3).reshape(runs, -1):
        past, future = np.split(noise ** 0.5 * calendar * (1 + t / 8640 / 3), 2)
        row = report(f"ssqueue -q --from f64 --buffer {10 * past.mean()} --target-loss 1e-3 --slot 5min --next 30d "
                     "--confidence 0.9 --only next-capacity", past)[0]
        noted += row["note"] == "growing"
        inside += row["lo"] <= needs(future, past.mean(), (10,), (1e-3,))[0] <= row["hi"]
    note("noted, inside", (noted / runs, inside / runs), "{:.2f}")
    assert min(noted, inside) >= stats.binom.ppf(stats.norm.sf(SIGMAS), runs, 0.9)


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
    x = stationary(0.85, 512, 1, 4).ravel() * np.linspace(1, 4, 1024)
    x /= x.mean()
    cuts = [np.maximum(fluid_capacities(x.reshape(k, -1), 10, 1e-2), IDLE) for k in (1, 2, 4, 8, 16)]
    noise = np.sqrt(np.mean([np.log(np.maximum(c, x.reshape(len(c), -1).mean(1))).var(ddof=1) / len(c) for c in cuts[1:]]))
    eighths = x.reshape(8, -1).mean(1)
    white = min(np.mean(np.diff(x.reshape(k, -1).mean(1)) ** 2) * 4 / k for k in (32, 64))
    drift = np.sqrt(eighths.var(ddof=1) - white)
    level = drift, np.tanh(np.log(eighths[-1])), np.polyfit(np.arange(8) / 8, np.log(eighths), 1)[0]
    recorded, rows = record(x)
    assert np.allclose([*recorded, *rows[4, :2]], [*level, cuts[0][0], noise], rtol=2e-3)
    for ratio in 1, 3:
        now, *rest = forecast("ssqueue --from f64", x, 1024 * ratio, 1, 0.9, (10,), (1e-2,))[:, 0]
        assert np.allclose(np.log(rest / now), formula(shipped(), *level, noise, ratio), atol=1e-3)


@study
def test_ssloss_gives_the_range_that_ssqueue_does():
    """Their capacities differ by the error of the fit, so each range is taken over its own."""
    for i, (x, _) in enumerate(stationary(0.8, 8192, sized(6, 1), 5)):
        model = fit_model(x, "")
        for length in sized((300, 8192, 30000), (1000,)):
            own, modelled = (np.log(f[1:] / f[0]) for f in (forecast("ssqueue --from f64", x, length, x.mean()),
                                                             forecast(f"ssloss {model} -s {i}", None, length, x.mean())))
            # ssloss adds the error of its simulation, which is a percent or two.
            assert np.all(abs(modelled - own) <= 0.02), (own, modelled)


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
