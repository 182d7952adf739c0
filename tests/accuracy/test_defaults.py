"""With default options, an interval holds or is not given. The series and the true values are NumPy's."""
import glob
import tempfile

import numpy as np
from scipy import optimize, special, stats

from harness import least_share, main, note, replicate, report, run, sized, study, trace
from processes import RUNS, farima, fgn, shifts, skewed, under_noise, with_cycles, with_wild

N = 2 ** 14


def column(rows, name):
    return np.array([row[name] for row in rows], float)


def holding(rows, truth):
    """The shares of the rows whose interval holds the truth, and that have none."""
    lo, hi = column(rows, "lo"), column(rows, "hi")
    return np.mean((lo <= truth) & (truth <= hi)), np.mean(np.isnan(lo + hi))


def plus(shape, make):
    return lambda n, rng: make(n, rng) + shape(np.arange(n) / n)


def estimates(make, method="", n=N):
    return report(f"sshurst --from f64 -q --window {n} {method}", make(n, np.random.default_rng(1)).ravel())


@study
def test_the_default_estimate_holds():
    white = fgn(0.5)
    cases = {"FGN": (fgn(0.8), 0.8), "AR 0.5": (farima(0.5, [0.5]), 0.5), "AR 0.9": (farima(0.5, [0.9]), 0.5),
             "FARIMA, ar 0.5": (farima(0.7, [0.5]), 0.7),
             "a sine": (plus(lambda t: 2 * np.sin(2 * np.pi * 56.9 * t), white), 0.5), "FGN with cycles": (with_cycles(fgn(0.8)), 0.8),
             "a trend": (plus(lambda t: 3 * t, white), 0.5), "FGN on a parabola": (plus(lambda t: 6 * t * t, fgn(0.7)), 0.7),
             "a shift": (shifts(1, 2, white), 0.5), "FGN with a shift": (shifts(1, 2, fgn(0.8)), 0.8),
             "FGN with a shift of 20": (shifts(1, 20, fgn(0.7)), 0.7), "a spike": (with_wild(1, 1000, fgn(0.8)), 0.8),
             "lognormal FGN": (lambda n, rng: np.exp(fgn(0.8)(n, rng)), 0.8),
             "lognormal with FGN's correlation": (skewed(stats.lognorm(1), 0.8), 0.8),
             "FGN under noise": (under_noise(1, fgn(0.8)), 0.8), "FGN 0.7 under noise": (under_noise(1, fgn(0.7)), 0.7)}
    failed = []
    for name, (make, hurst) in cases.items():
        rows = estimates(make)
        held, absent = holding(rows, hurst)
        note(f"{name}: coverage, NA, median H and half-width",
             (held, absent, np.nanmedian(column(rows, "H")), np.nanmedian(column(rows, "hi") - column(rows, "lo")) / 2), "{:.3f}")
        failed += [name] * bool(held < least_share(0.88, RUNS) or 1 - absent < least_share(0.85, RUNS))
    assert not failed, failed


@study
def test_on_fgn_the_default_is_whittles():
    for hurst in sized((0.3, 0.5, 0.6, 0.7, 0.8, 0.9), [0.8]):
        ours, whittle = (column(estimates(fgn(hurst), method), "H") for method in ("", "-m whittle"))
        ratio = np.sqrt(np.mean((ours - hurst) ** 2) / np.mean((whittle - hurst) ** 2))
        note(f"H = {hurst}: the error over Whittle's, and the share of equal estimates", (ratio, np.mean(ours == whittle)), "{:.3f}")
        assert ratio <= 1.2 and np.mean(ours == whittle) >= least_share(0.95, RUNS)


def test_a_running_sum_has_no_estimate():
    for make in fgn(0.3), fgn(0.5), fgn(0.8), lambda n, rng: rng.poisson(3, (RUNS, n)):
        rows = estimates(lambda n, rng: make(n, rng).cumsum(axis=1), "--as-is")
        assert np.mean(np.isnan(column(rows, "H"))) >= least_share(0.95, RUNS)


def test_most_measured_series_have_an_estimate():
    paths = sorted(glob.glob(trace("corpus*").strip("'") + "/*.tsv"))
    found = {path: report(f"sshurst -q -c work '{path}'")[0]["H"] for path in paths}
    bellcore = [hurst for path, hurst in found.items() if "bellcore" in path]
    count = sum(hurst is not None for hurst in found.values())
    note(f"of {len(paths)} series, those with an H; and Bellcore's", (count, *bellcore), "{:.3g}")
    assert count >= 0.8 * len(paths) and 0.72 <= bellcore[0] <= 0.88
    assert report(f"sshurst -q --verdict -c work {trace('corpus-2/link_uk_academic_5min.tsv')}")[0]["verdict"] != "cumulative"


CORRELATED = {f"FGN {hurst}": fgn(hurst) for hurst in sized((0.6, 0.7, 0.8, 0.9), [0.8])} | {"AR 0.7": farima(0.5, [0.7])}


def judge(name, rows, truth):
    """Most runs must have an interval, and those that have must hold."""
    held, absent = holding(rows, truth)
    note(f"{name}: coverage, NA and median half-width",
         (held / (1 - absent), absent, np.nanmedian(column(rows, "hi") - column(rows, "lo")) / 2), "{:.3f}")
    return held + absent >= least_share(0.9, RUNS) and absent < 0.5


def standard(make, n):
    x = make(n, np.random.default_rng(2))
    return x / np.sqrt(np.mean(x * x))


@study
def test_the_interval_of_a_correlated_mean_holds():
    def summary(x):
        return {row["statistic"]: row["value"] for row in report("ssstat -q --from f64 --moments", x)}
    assert all([judge(f"{name}, n = {n}", [summary(x) for x in standard(make, n)], 0)
                for name, make in CORRELATED.items() for n in sized((2000, N), [N])])


@study
def test_the_intervals_of_a_correlated_queue_hold():
    """With exponential work and no buffer the loss is exp(-rate). With one, all the runs together give it."""
    results = []
    for name, make in CORRELATED.items():
        work = -special.log_ndtr(-standard(make, N)).ravel()
        rows = report(f"ssqueue -q --from f64 --window {N} --rate 1.5 --buffer 0,10 --only loss,queue,lost", work)
        loss, queue, lost = ([row for row in rows if row["metric"] == metric and row["buffer"] == 10] for metric in ("loss", "queue", "lost"))
        results += [judge(f"{name}, loss with no buffer", [r for r in rows if r["metric"] == "loss" and r["buffer"] == 0], np.exp(-1.5)),
                    judge(f"{name}, loss", loss, column(lost, "value").sum() / work.sum()),
                    judge(f"{name}, mean queue", queue, column(queue, "value").mean())]
    assert all(results)


def gamma_loss(rate):
    return special.gammaincc(5, rate / 250) - rate / 1000 * special.gammaincc(4, rate / 250)


def lognormal_loss(rate):
    z = np.log(rate / 600)
    return special.ndtr(1 - z) - np.exp(z - 0.5) * special.ndtr(-z)


@study
def test_the_interval_of_a_fitted_model_holds_its_source():
    """With no buffer, the loss is the mean excess over the rate, as a share of the mean."""
    laws = {"gamma 4": (stats.gamma(4, scale=250), gamma_loss), "lognormal 1": (stats.lognorm(1, scale=600), lognormal_loss)}
    count, failed = sized(50, 2), []
    for (name, (law, loss)), hurst in [(case, hurst) for case in laws.items() for hurst in sized((0.7, 0.85), [0.85])]:
        traces = law.isf(special.ndtr(-fgn(hurst)(4096, np.random.default_rng(3))))
        needs = {p: optimize.brentq(lambda c: loss(c) - p, law.mean(), law.isf(1e-13)) for p in (1e-2, 1e-3, 1e-4, 1e-9)}

        def ask(k):
            with tempfile.NamedTemporaryFile() as model:
                run(f"ssfit -q -j 1 --from f64 -o {model.name}", traces[k])
                questions = [f"--target-loss {p} --only capacity" for p in needs] + [f"--rate {needs[1e-2]} --only loss"]
                return [report(f"ssloss -q -j 1 {model.name} --buffer 0 -s {k} {question}")[0] for question in questions]
        *capacities, losses = zip(*replicate(ask, count))
        for (p, truth), rows in zip([*needs.items(), ("loss", 1e-2)], [*capacities, losses]):
            held, absent = holding(rows, truth)
            bounded = np.mean(np.isnan(column(rows, "value")) & ~(column(rows, "lo") > truth))
            ratio = np.nanmedian([*column(rows, "hi") / column(rows, "lo"), np.nan]) if absent < 1 else np.nan
            note(f"{name}, H = {hurst}, {p}: held, NA with a true bound, and hi / lo", (held, bounded, ratio), "{:.3g}")
            failed += [(name, hurst, p)] * bool(held + bounded * (p != 1e-2) < least_share(0.85, count))
    assert not failed, failed


main(globals())
