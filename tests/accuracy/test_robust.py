"""Estimates, warnings and verdicts on series that are not FGN. All but the count processes are NumPy's."""
import functools
import json
import re

import numpy as np
from scipy import optimize, signal, stats

import definitions as d
from harness import SIGMAS, main, near, note, report, run, sized, study
from processes import (RUNS, counts, farima, fgn, pareto, poisson, shifts, skewed, under_noise, with_cycles,
                       with_wild)

VERDICT_RUNS = sized(200, 6)
LONG, SHORT = 2 ** 15, 2 ** 12
METHODS = "whittle", "whittle-local", "wavelet", "whittle-robust"


GAUSSIAN = {"FGN": (fgn(0.8), 0.8), "AR 0.3": (farima(0.5, [0.3]), 0.5), "AR 0.9": (farima(0.5, [0.9]), 0.5),
            "FARIMA, ar 0.5": (farima(0.7, [0.5]), 0.7), "FARIMA, ma -0.5": (farima(0.8, ma=[-0.5]), 0.8)}
SKEWED = {"exponential": (skewed(stats.expon(), 0.8), 0.8), "lognormal": (skewed(stats.lognorm(1), 0.8), 0.8),
          "gamma 0.5": (skewed(stats.gamma(0.5), 0.9), 0.9)}
COUNTS = {"mginf 0.8": (counts("mginf", 0.8), 0.8)}
UNSOLVED = {"onoff 0.8": (counts("onoff", 0.8), 0.8), "mgip 0.8": (counts("mgip", 0.8), 0.8),
            "mginf 0.6": (counts("mginf", 0.6), 0.6)}


@functools.cache
def outcomes(make, hurst, n):
    """For each method: the shares of runs that cover, that miss unwarned and that are warned; and the half-width."""
    done = run(f"sshurst --from f64 --window {n} --json -m {','.join(METHODS)}", make(n, np.random.default_rng(n)).ravel())
    rows = [json.loads(line) for line in done.stdout.splitlines()]
    warnings = re.findall(r"window at (\d+): (?:([a-z-]+): )?(.*)", done.stderr.decode())
    result = {}
    for method in METHODS:
        own = [r for r in rows if r["method"] == method]
        doubted = {int(at) for at, name, text in warnings
                   if name == method or not (name or method == "whittle-robust" and "period" in text)}
        covers = np.array([r["lo"] is not None and r["lo"] <= hurst <= r["hi"] for r in own])
        warned = np.array([r["start"] in doubted for r in own])
        assert len(own) == RUNS
        result[method] = (covers.mean(), np.mean(~covers & ~warned), warned.mean(),
                          np.median([r["hi"] - r["H"] for r in own if r["hi"]] or [np.nan]))
    return result


def at_least(share, wanted, runs=RUNS):
    """Within the study's own error: a true share of `wanted` gives less once in 100 studies."""
    return round(share * runs) >= stats.binom.ppf(0.01, runs, wanted)


@study
def test_robust_intervals_cover():
    cyclic = {name + ", with cycles": (with_cycles(make), h) for name, (make, h) in GAUSSIAN.items()}
    failed = []
    for rows, wanted in (GAUSSIAN | cyclic, 0.92), (SKEWED, 0.88):
        for name, (make, hurst) in rows.items():
            short, long = (outcomes(make, hurst, n)["whittle-robust"] for n in (SHORT, LONG))
            note(f"{name}: coverage and half-width at 2^12, and at 2^15", (short[0], short[3], long[0], long[3]), "{:.3f}")
            failed += [name] * (not at_least(min(short[0], long[0]), wanted))
    assert not failed, failed
    assert outcomes(*GAUSSIAN["FGN"], LONG)["whittle-robust"][3] <= 0.045


@study
def test_a_miss_comes_with_a_warning():
    failed = []
    for name, (make, hurst) in (GAUSSIAN | SKEWED | COUNTS | UNSOLVED).items():
        results = outcomes(make, hurst, LONG)
        note(f"{name}: unwarned misses of " + ", ".join(METHODS), [results[m][1] for m in METHODS], "{:.3f}")
        failed += [(name, m) for m in METHODS if name not in UNSOLVED and not at_least(1 - results[m][1], 0.88)]
    assert not failed, failed


def verdicts(name, make, n):
    """The share of the runs that gets each verdict."""
    x = make(n, np.random.default_rng(5))[:VERDICT_RUNS]
    given = [row["verdict"] for row in report(f"sshurst --from f64 -q --as-is --verdict --window {n}", x.ravel())]
    assert len(given) == VERDICT_RUNS
    shares = {v: given.count(v) / len(given) for v in ("long-memory", "short-memory", "shifts", "cumulative", "undecided")}
    note(f"{name}: " + ", ".join(shares), list(shares.values()), "{:.3f}")
    return shares


@study
def test_verdicts():
    white = fgn(0.5)
    cases = {"long-memory": {f"FGN {h}": fgn(h) for h in (0.65, 0.8, 0.95)} | {
                 "FARIMA, ar 0.5": farima(0.7, [0.5]), "lognormal": SKEWED["lognormal"][0],
                 "FGN 0.7 with cycles": with_cycles(fgn(0.7)),
                 "FGN 0.85 under noise": lambda n, rng: fgn(0.85)(n, rng) + 2 * white(n, rng)},
             "short-memory": {"white": white, "AR 0.3": farima(0.5, [0.3]), "AR 0.9": farima(0.5, [0.9]),
                              "AR 0.97": farima(0.5, [0.97]), "ARMA 0.9, -0.6": farima(0.5, [0.9], [-0.6]),
                              "AR 1.2, -0.7": farima(0.5, [1.2, -0.7]), "MA -0.7": farima(0.5, ma=[-0.7]),
                              "lognormal AR 0.8": lambda n, rng: np.exp(0.6 * farima(0.5, [0.8])(n, rng)),
                              "AR 0.5 with cycles": with_cycles(farima(0.5, [0.5])),
                              "Poisson 1": poisson(1), "Poisson 20": poisson(20), "Pareto 1.5": pareto(1.5, white),
                              "white with a wild sample": with_wild(1, 2000, white)},
             "shifts": {"one of 0.5": shifts(1, 0.5, white), "6 of 1": shifts(6, 1, white), "25 of 1": shifts(25, 1, white),
                        "3 of 10": shifts(3, 10, white), "6 of 1 in AR 0.6": shifts(6, 1, farima(0.5, [0.6]))},
             "cumulative": {"random walk": lambda n, rng: white(n, rng).cumsum(axis=1),
                            "FBM 0.8": lambda n, rng: fgn(0.8)(n, rng).cumsum(axis=1),
                            "a counter": lambda n, rng: rng.poisson(3, (RUNS, n)).cumsum(axis=1)}}
    failed = []
    for truth, makers in cases.items():
        for name, make in makers.items():
            shares = verdicts(name, make, LONG)
            false_long = truth == "short-memory" and not at_least(1 - shares["long-memory"], 0.95, VERDICT_RUNS)
            failed += [name] * bool(false_long or not at_least(shares[truth], 0.9, VERDICT_RUNS))
    assert not failed, failed


@study
def test_hidden_long_memory_is_not_ruled_out():
    cases = {"FGN 0.8, one wild sample": with_wild(1, 2000, fgn(0.8)),
             "FGN 0.65, 30 wild samples": with_wild(30, -500, fgn(0.65)),
             "FGN 0.8, a wild burst": lambda n, rng: fgn(0.8)(n, rng) + 900 * (abs(np.arange(n) - 5000) < 15),
             "FGN 0.8 as Pareto 0.8": pareto(0.8, fgn(0.8)), "FGN 0.7 as Pareto 1.5": pareto(1.5, fgn(0.7)),
             "FGN 0.7 under noise of sd 3": under_noise(3, fgn(0.7)), "FGN 0.8 under noise of sd 4": under_noise(4, fgn(0.8))}
    cases |= {f"counts of mean {mean}, H = {hurst}": poisson(mean, hurst, 0.3)
              for mean, hurst in ((0.02, 0.9), (0.2, 0.8), (0.5, 0.7), (2, 0.7))}
    # The bound for sparse counts is set to be wrong in 2.5% of the runs at H = 0.7, and the rest are easier.
    failed = [name for name, make in cases.items()
              if not at_least(1 - verdicts(name, make, 2 ** 14)["short-memory"], 0.975, VERDICT_RUNS)]
    assert not failed, failed


@study
def test_sparse_counts_with_no_memory_are_not_called_long():
    for mean in 0.05, 0.2, 0.5:
        shares = verdicts(f"Poisson {mean}", poisson(mean), 2 ** 14)
        assert at_least(shares["short-memory"] + shares["undecided"], 0.99, VERDICT_RUNS), mean


def wild_samples(x, n):
    """What the warning of each window says: the share of the variance, their count, and the wildest."""
    warnings = run(f"sshurst -m whittle --from f64 --window {n}", x.ravel()).stderr.decode()
    return np.array(re.findall(r"([\d.]+)% of the variance is in (\d+) wild samples?: sample (\d+) is", warnings), float)


def test_wild_samples_are_named():
    for count in 1, 7:
        x = with_wild(count, -900, fgn(0.8))(SHORT, np.random.default_rng(6))
        squares = np.sort((x - x.mean(axis=1, keepdims=True)) ** 2)
        share, named, wildest = wild_samples(x, SHORT).T
        np.testing.assert_allclose(share, 100 * squares[:, -count:].sum(axis=1) / squares.sum(axis=1), atol=0.05)
        assert (named == count).all() and (wildest == x.argmin(axis=1) + 1).all()


def test_tame_series_have_no_wild_samples():
    """Of 32 normal samples, one holds half the variance in about one series of 4000."""
    rng = np.random.default_rng(7)
    assert len(wild_samples(rng.normal(size=(1000, 32)), 32)) <= stats.binom.isf(stats.norm.sf(SIGMAS), 1000, 1 / 4000)
    for make in fgn(0.95), SKEWED["exponential"][0], poisson(0.2):
        assert len(wild_samples(make(SHORT, rng), SHORT)) == 0


def test_the_robust_fit_agrees_with_a_direct_search():
    x = signal.lfilter([1], [1, -0.5], d.davies_harte(0.7, 10007, np.random.default_rng(1)))
    row = report("sshurst --from f64 -m whittle-robust", x)[0]
    w, power = d.periodogram(x, row["to"])
    best = optimize.minimize(lambda p: d.contrast(power, w ** (1 - 2 * p[0]) * np.exp(p[1] * (w / w[-1]) ** 2)), (0.7, 0),
                             method="Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-13})
    near(row["H"], best.x[0], row["se"] / 20, "frequencies are pooled in bands 2% wide")


def test_mfdfa_of_a_binomial_cascade_has_its_closed_form():
    a, x = 0.75, np.ones(1)
    for _ in range(18):
        x = np.kron(x, [1 - a, a])
    rows = report("sshurst --from f64 -q -m mfdfa --q -5,-2,0,1,2,5 --min-scale 256", x)
    for row in rows:
        q = row["q"] or 1e-6
        note(f"H({row['q']}), and its closed form", (row["H"], closed := 1 / q - np.log2(a ** q + (1 - a) ** q) / q))
        # Kantelhardt and others (2002) see finite-size errors of this order with a straight trend.
        near(row["H"], closed, 0.03, f"q = {q}")


def test_mfdfa_of_fgn_is_flat():
    x = np.concatenate([d.davies_harte(0.7, LONG, np.random.default_rng(k)) for k in range(30)])
    h = np.reshape([row["H"] for row in report(f"sshurst --from f64 -q -m mfdfa --window {LONG}", x)], (30, -1))
    note("mean H(q) of FGN for q from -4 to 4", h.mean(axis=0))
    # The manual allows a bias of 0.02.
    assert (abs(h.mean(axis=0) - 0.7) <= 0.02 + SIGMAS * stats.sem(h)).all()


main(globals())
