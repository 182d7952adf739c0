import functools
import json

import numpy as np
from scipy import stats
from statsmodels.stats.diagnostic import normal_ad
from statsmodels.tsa.stattools import acf

import definitions as d
from harness import (HURSTS, SIGMAS, error_of_mean, least_share, main, near, note, replicate, report, run, series, sized,
                     study)

RUNS = sized(400, 60)
STUDIED = sized(HURSTS, [0.9])

# Jeong (2002), Tables 3.8 and 3.9.
THESIS = {
    "wavelet": (0.6002, 0.7006, 0.8009, 0.9010),
    "whittle": (0.6003, 0.7003, 0.8004, 0.9004),
    "periodogram": (0.6008, 0.7025, 0.8040, 0.9054),
    "rs": (0.6277, 0.7118, 0.7916, 0.8621),
    "variance": (0.5964, 0.6917, 0.7814, 0.8600),
    "idc": (0.5968, 0.6919, 0.7812, 0.8593),
}


@functools.cache
def outcomes(hurst):
    """Estimates by method, and the share of runs that drew a warning. The FGN is NumPy's."""
    def one(stream):
        x = 10 + d.davies_harte(hurst, 2 ** 15, np.random.default_rng([1, round(100 * hurst), stream]))
        done = run("sshurst --from f64 -m all --json --digits 17", x)
        rows = {row["method"]: row for row in map(json.loads, done.stdout.splitlines())}
        for row in report("sshurst --from f64 -q -m variance,idc --correct", x):
            rows[row["method"] + " --correct"] = row
        return rows, bool(done.stderr)
    rows, warned = zip(*replicate(one, RUNS))
    return {m: {k: np.array([r[m][k] for r in rows], float) for k in ("H", "lo", "hi")}
            for m in rows[0]}, np.mean(warned)


def bias(method):
    """Its size; in brief, less what the few runs may add by chance."""
    errors = np.array([outcomes(h)[0][method]["H"] - h for h in STUDIED]).T
    note(f"bias of {method}", errors.mean(axis=0))
    return np.abs(errors.mean(axis=0)) - sized(0, error_of_mean(errors))


def spread(method):
    return np.array([outcomes(h)[0][method]["H"].std() for h in STUDIED])


def coverage(method):
    values = np.array([np.mean((outcomes(h)[0][method]["lo"] <= h) & (h <= outcomes(h)[0][method]["hi"])) for h in STUDIED])
    note(f"coverage of {method}", values)
    return values


@study
def test_whittle_and_wavelet_fgn_have_no_bias_and_little_spread():
    assert all(bias("whittle") < 0.001) and all(bias("wavelet-fgn") < 0.001)
    note("spread of wavelet-fgn over whittle's", spread("wavelet-fgn") / spread("whittle"))
    # The logarithm of a ratio of two spreads has a standard error of at most 1 / sqrt(RUNS).
    assert all(spread("wavelet-fgn") <= 1.3 * sized(1, np.exp(SIGMAS / np.sqrt(RUNS))) * spread("whittle"))


@study
def test_main_intervals_cover_92_to_98_percent():
    shares = np.array([coverage(m) for m in ("whittle", "wavelet-fgn", "wavelet")])
    assert shares.min() >= least_share(0.92, RUNS) and shares.max() <= 1 - least_share(0.02, RUNS)


@study
def test_other_intervals_cover_95_percent():
    for method in "whittle-aggregated", "whittle-local", "periodogram", "periodogram-boxed":
        near(coverage(method).mean(), 0.95, SIGMAS * np.sqrt(0.95 * 0.05 / (len(STUDIED) * RUNS)), method)


@study
def test_none_is_more_biased_than_in_the_thesis():
    published = {m: np.abs(np.subtract(means, HURSTS))[np.isin(HURSTS, STUDIED)] for m, means in THESIS.items()}
    worse = [m for m in THESIS if any(bias(m) > published[m] + 0.005)]
    assert not worse, worse


@study
def test_correction_removes_the_bias_of_variance_and_idc():
    assert all(bias("variance --correct") < 0.005) and all(bias("idc --correct") < 0.005)


@study
def test_clean_fgn_seldom_draws_a_warning():
    shares = [outcomes(h)[1] for h in STUDIED]
    note("share of runs with any warning from -m all", shares)
    assert max(shares) <= 1 - least_share(0.98, RUNS)


@study
def test_bootstrap_intervals_cover_despite_the_bias():
    def one(stream):
        x = d.davies_harte(0.85, 1024, np.random.default_rng([2, stream]))
        row = report(f"sshurst --from f64 -q -m variance --bootstrap 99 -s {stream}", x)[0]
        return row["lo"] is not None and row["lo"] <= 0.85 <= row["hi"]
    share = np.mean(replicate(one, RUNS))
    note("coverage of the bootstrap", share)
    near(share, 0.95, SIGMAS * np.sqrt(0.95 * 0.05 / RUNS))


def sample():
    return 7 + np.exp(d.davies_harte(0.75, 6007, np.random.default_rng(3)) / 2)


def test_each_estimator_agrees_with_its_definition():
    x, sizes, given = sample(), d.scales(6, 400), "--min-scale 6 --max-scale 400"
    expected = {
        "whittle": d.whittle(x),
        "whittle-aggregated --block 5": d.whittle(d.blocks(x, 5).sum(axis=1)),
        "whittle-local --frequencies 300": d.whittle_local(x, 300),
        "wavelet --first-octave 2": d.wavelet(x, 6, 2),
        "wavelet --first-octave 1 --taps 12": d.wavelet(x, 12, 1),
        "wavelet-fgn": d.wavelet_fgn(x, 6),
        "wavelet-fgn --taps 2": d.wavelet_fgn(x, 2),
        "periodogram --frequencies 300": d.log_periodogram(x, 300),
        "periodogram-boxed --frequencies 300": d.boxed_periodogram(x, 300),
        "periodogram-cumulative --frequencies 300": d.cumulative_periodogram(x, 300),
        f"rs {given}": d.rescaled_range(x, sizes),
        f"rs {given} --correct": d.rescaled_range(x, sizes, correct=True),
        f"variance {given}": d.variance(x, sizes),
        f"variance {given} --correct": d.corrected_variance(x, sizes),
        f"idc {given}": d.dispersion(x, sizes),
        f"idi {given}": d.dispersion(x, sizes),
        f"absolute {given}": d.absolute(x, sizes),
        f"higuchi {given}": d.higuchi(x, sizes),
        f"dfa {given}": d.dfa(x, sizes),
        f"dfa {given} --order 3": d.dfa(x, sizes, 3),
        f"dfa {given} --overlap 0.5": d.dfa(x, sizes, 1, 0.5),
        "dfa --min-scale 8 --max-scale 400 --order 5 --overlap 0.9": d.dfa(x, d.scales(8, 400), 5, 0.9),
        "mfdfa --min-scale 8 --max-scale 400 --q=-2 --order 2 --overlap 0.3": d.mfdfa(x, d.scales(8, 400), -2, 2, 0.3),
    }
    misses = {m: abs(report(f"sshurst --from f64 -m {m}", x)[0]["H"] - h) for m, h in expected.items()}
    note("largest difference from a definition", max(misses.values()), "{:.1e}")
    assert max(misses.values()) < 1e-6, misses


def test_farima_fit_agrees_with_a_direct_search():
    x = series("ssgen-fgn --process farima -H 0.7 --ar 0.6 --ma 0.4 -n 20000 -s 1")
    row = report("sshurst --from f64 --process farima --ar-order 1 --ma-order 1", x)[0]
    near(row["H"], d.whittle_farima(x, (0.7, 0.6, 0.4)), 1e-4)
    near(row["H"], 0.7, SIGMAS * row["se"])


def test_offset_and_scale_change_nothing():
    x = np.round(sample() * 2 ** 20) / 2 ** 20  # so that adding 1e9 is exact
    plain = [row["H"] for row in report("sshurst --from f64 -m all", x)]
    for changed in x + 1e9, x * 1e-12, x * 1e12:
        moved = [row["H"] for row in report("sshurst --from f64 -m all", changed)]
        np.testing.assert_allclose(moved, plain, rtol=0, atol=1e-6)


def test_antipersistent_series_are_estimated():
    for hurst in 0.05, 0.2, 0.35, 0.5:
        x = d.davies_harte(hurst, 2 ** 15, np.random.default_rng(4))
        for row in report("sshurst --from f64 -m whittle,wavelet-fgn", x):
            near(row["H"], hurst, SIGMAS * row["se"], row["method"])


@study
def test_the_wavelet_interval_covers_below_one_half():
    for hurst in 0.1, 0.3:
        x = [d.davies_harte(hurst, 2 ** 15, np.random.default_rng([5, k])) for k in range(RUNS)]
        rows = report("sshurst --from f64 -q -m wavelet --window 2^15", np.ravel(x))
        share = np.mean([row["lo"] <= hurst <= row["hi"] for row in rows])
        note(f"coverage of wavelet at H = {hurst}", share)
        assert share >= least_share(0.92, RUNS)


def test_dfa_is_blind_to_a_trend_of_a_lower_degree_than_its_order():
    x = sample()
    t = np.linspace(0, 10, len(x))
    for order in 2, 3, 4:
        plain, same, lower = (report(f"sshurst --from f64 -q -m dfa --order {k}", y)[0]["H"]
                              for k, y in ((order, x), (order, x + t ** (order - 1)), (order - 1, x + 1e3 * t ** (order - 1))))
        near(same, plain, 1e-6)
        assert lower > plain + 0.1


def test_acf_agrees_with_statsmodels():
    x = sample()
    for lags in 1, 1024, 1025, 6006:
        ours = [row["acf"] for row in report(f"ssacf --from f64 -k {lags}", x)]
        np.testing.assert_allclose(ours, acf(x, nlags=lags, fft=False), rtol=0, atol=1e-12)


def test_summary_agrees_with_scipy():
    x = np.random.default_rng(5).gamma(60, size=900)
    ours = {row["statistic"]: row["value"] for row in report("ssstat --from f64 --quantiles 0.1,0.975", x)}
    lo, hi = stats.t.interval(0.95, len(x) - 1, x.mean(), stats.sem(x))
    expected = {"mean": x.mean(), "sd": x.std(ddof=1), "lo": lo, "hi": hi, "median": np.median(x),
                "skewness": stats.skew(x), "kurtosis": stats.kurtosis(x),
                "q0.1": np.quantile(x, 0.1), "q0.975": np.quantile(x, 0.975),
                "anderson-darling": normal_ad(x)[0], "normality-p": normal_ad(x)[1]}
    for name, value in expected.items():
        near(ours[name], value, 1e-8 * abs(value), name)
    counts = [row["count"] for row in report("ssstat --from f64 --bins 17", x)]
    assert counts == list(np.histogram(x, 17)[0])
    for row in report("ssstat --from f64 --ccdf", x):
        near(row["ccdf"], np.mean(x > row["x"]), 1e-12)


main(globals())
