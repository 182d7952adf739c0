"""sshurst --by-scale, against the slopes that each process's autocovariance implies."""
import glob
import json
import subprocess

import numpy as np
from scipy import signal

import definitions as d
from harness import least_share, main, near, note, report, run, sized, study, trace
from processes import RUNS, fgn, under_noise, with_cycles

N = 2 ** 16
LAGS = np.arange(N)


def true_variance(acf, scale):
    """Of the difference of two neighbouring sums, over their total length."""
    haar = np.repeat([1.0, -1.0], scale // 2)
    return signal.fftconvolve(haar, -haar) @ acf[abs(np.arange(1 - scale, scale))] / scale


def true_hurst(acf, row):
    scales = int(row["from"]) << np.arange(row["octaves"] + 1)
    return (1 + d.slope(scales, [true_variance(acf, scale) for scale in scales])) / 2


def judge(name, make, acf, n=N):
    """The number of ranges in each run, and the shares of the finest and the coarsest that hold their slope."""
    done = run(f"sshurst --from f64 -q --by-scale --window {n} --json", make(n, np.random.default_rng(1)).ravel())
    rows = [json.loads(line) for line in done.stdout.splitlines()]
    runs = [[row for row in rows if row["start"] == k * n] for k in range(RUNS)]
    held = [np.mean([own[end]["lo"] <= true_hurst(acf, own[end]) <= own[end]["hi"] for own in runs if own]) for end in (0, -1)]
    counts = np.array([len(own) for own in runs])
    note(f"{name}, n = {n}: shares with 1, 2 and more ranges; coverage of the finest and the coarsest",
         [np.mean(counts == 1), np.mean(counts == 2), np.mean(counts > 2), *held], "{:.3f}")
    return counts, min(held)


def ar1(n, rng):
    return signal.lfilter([1], [1, -0.9], rng.normal(size=(RUNS, n + 400)))[:, 400:]


@study
def test_fgn_has_one_range():
    found = [judge(f"FGN {hurst}", fgn(hurst), d.fgn_acf(hurst, LAGS), n)
             for hurst in sized((0.55, 0.7, 0.8, 0.9), (0.55, 0.9)) for n in sized((2 ** 12, N), [2 ** 12])]
    assert all(np.mean(counts == 1) >= least_share(0.95, RUNS) and held >= least_share(0.9, RUNS) for counts, held in found)


@study
def test_noise_and_short_memory_give_two_ranges():
    cases = {f"FGN {hurst} under noise of sd {sd}": (under_noise(sd, fgn(hurst)), d.fgn_acf(hurst, LAGS) + sd * sd * (LAGS == 0))
             for hurst, sd in sized([(0.8, 1), (0.8, 2), (0.9, 1), (0.9, 3)], [(0.8, 1)])}
    found = [judge(name, *case) for name, case in {**cases, "AR 0.9": (ar1, 0.9 ** LAGS)}.items()]
    assert all(np.mean(counts == 2) >= least_share(0.9, RUNS) and held >= least_share(0.9, RUNS) for counts, held in found)


@study
def test_intervals_hold_for_bursts_faint_bends_and_cycles():
    acf, n = d.fgn_acf(0.8, LAGS), 2 ** 14
    cases = {"FGN 0.7 under noise of sd 1": (under_noise(1, fgn(0.7)), d.fgn_acf(0.7, LAGS) + (LAGS == 0)),
             "lognormal": (lambda n, rng: np.exp(fgn(0.8)(n, rng)), np.expm1(acf)),
             "lognormal of sigma 2": (lambda n, rng: np.exp(2 * fgn(0.8)(n, rng)), np.expm1(4 * acf)),
             "rare bursts": (lambda n, rng: fgn(0.8)(n, rng) * np.repeat(np.exp(1.5 * rng.normal(size=(RUNS, n // 256))), 256, 1),
                             acf * (np.exp(2.25) + np.maximum(0, 1 - LAGS / 256) * (np.exp(4.5) - np.exp(2.25)))),
             "FGN with cycles": (with_cycles(fgn(0.8)), acf)}
    held = [judge(name, *case, n)[1] for name, case in cases.items()]
    assert min(held) >= least_share(0.9, RUNS)


def test_the_points_are_haar_variances():
    x = 5 + d.davies_harte(0.8, 5003, np.random.default_rng(2))
    rows = report("sshurst --from f64 --by-scale --points", x)
    assert [row["x"] for row in rows] == [2 ** j for j in range(1, 10)]
    for row in rows:
        m = int(row["x"]) // 2
        squares = np.convolve(x, np.repeat([1.0, -1.0], m), "valid") ** 2
        near(row["y"] / (squares.mean() / (2 * m)), np.exp((0.8 * m + 0.5) / len(squares)), 1e-9)


def test_no_range_crosses_a_strong_cycle():
    x = d.davies_harte(0.7, N, np.random.default_rng(3)) + 2 * np.sin(2 * np.pi * LAGS / 60.5)
    rows = report("sshurst --from f64 -q --by-scale", x)
    assert len(rows) == 2 and rows[0]["to"] < 60 / 2 and rows[1]["from"] > 60 * 2


def test_most_measured_series_have_a_wide_and_sure_range():
    paths = sorted(glob.glob(trace("corpus*").strip("'") + "/*.tsv"))
    found = [subprocess.run(["sshurst", "-q", "-c", "work", "--by-scale", "--json", path], capture_output=True).stdout
             for path in paths]
    good = sum(any(row["octaves"] >= 3 and row["hi"] - row["H"] <= 0.1 for row in map(json.loads, rows.splitlines()))
               for rows in found)
    note(f"of {len(paths)} series, those with three octaves and H to 0.1", good, "{}")
    assert good >= len(paths) * 5 / 6


main(globals())
