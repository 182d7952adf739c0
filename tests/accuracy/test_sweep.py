"""The capacities of ssloss over models, sources, losses and buffers: their order, their bounds, and
their agreement with twins that are sent through ssqueue."""
import glob
import itertools
import os
import re
import tempfile

import numpy as np

from harness import SIGMAS, WITHOUT_FIT_ERROR, main, note, replicate, report, run, series, slow, trace

folder = tempfile.TemporaryDirectory()

# ssqueue measures a capacity if its loss comes in this many bursts, as an interval would need.
LEAST_BURSTS = 30

# How far ssloss may be from ssqueue, either way up.
AGREEMENT = 1.1

# A run can have many small bursts and yet miss the rare large one that loses more than them all.
# So a run that disagrees is made this many times as long, and the longer run stands.
LONGER = 32


def fitted(name, command):
    path = os.path.join(folder.name, name)
    run(f"{command} -q | {WITHOUT_FIT_ERROR} >{path}")
    return path


def entry(text, pattern, otherwise=None):
    found = re.search(pattern, text, re.M)
    return float(found[1]) if found else otherwise


def largest_sample(text):
    """The last quantile of any frame type."""
    return max(float(points.split()[-1]) for points in re.findall(r"^marginal . quantiles \d+\n((?: .*\n)+)", text, re.M))


def simulated(model, sources, sizes, targets, slots):
    """Twins as long as the trace, in whole periods, joined end to end. NaN where they cannot tell."""
    text = open(model).read()
    period = entry(text, r"^profile \d+ (\S+)", 1)
    n = round(np.ceil(entry(text, r"^length (\S+)") / period) * period)
    runs, twins = max(12, slots // n), f"{model}.twins"
    run(f"sstwin -q {model} --sources {sources} -n {n} --runs {runs} -s 2 -b -o {twins}")
    found = np.full((len(targets), sizes.count(",") + 1), np.nan)
    for i, target in enumerate(targets):
        if target * n * runs >= 1:
            rows = report(f"ssqueue -q {twins} --buffer {sizes} --target-loss {target} --only bursts,capacity,load")
            bursts, capacity, load = np.reshape([row["value"] for row in rows], (-1, 3)).T
            found[i] = np.where((bursts >= LEAST_BURSTS) | (load > 1), capacity, np.nan)
    os.remove(twins)
    return found


def disagree(ratios):
    return np.any(np.maximum(ratios, 1 / ratios) > AGREEMENT)


def sweep(model, sources, targets, buffers, slots):
    """The buffers are in mean samples of one source, and grow as the sd of the sources' sum does."""
    mean = series(f"sstwin {model} -n 1e5 -s 1").mean()
    sizes = ",".join(f"{b * mean * np.sqrt(sources):.4g}" for b in buffers)
    rows = [report(f"ssloss -q {model} --sources {sources} --buffer {sizes} --target-loss {target} --only capacity"
                   " --max-samples 2^30 -s 1 -j 1") for target in targets]
    value, lo, hi = (np.array([[row[key] for row in line] for line in rows], float) for key in ("value", "lo", "hi"))
    notes = [row["note"] for line in rows for row in line]
    assert all(row["note"] for line in rows for row in line if None in (row["value"], row["lo"], row["hi"]))

    # Rarer losses and smaller buffers need more, so any such pair may fall only by its error.
    se, falls = np.nan_to_num((hi - lo) / 2 / 1.96), [(0, 0)]
    for more, less in itertools.permutations(np.ndindex(value.shape), 2):
        if more[0] >= less[0] and more[1] <= less[1] and value[more] < value[less]:
            falls.append(((value[less] - value[more]) / np.hypot(se[more], se[less]), 1 - value[more] / value[less]))
    peak = sources * largest_sample(open(model).read()) * (1 + 1e-12)
    ratios = value / simulated(model, sources, sizes, targets, slots)
    if disagree(ratios):
        note(f"{os.path.basename(model)} x {sources}: ratios before a longer run", (np.nanmin(ratios), np.nanmax(ratios)))
        ratios = value / simulated(model, sources, sizes, targets, LONGER * slots)
    return {"name": f"{os.path.basename(model)} x {sources}", "notes": notes, "ratios": ratios[np.isfinite(ratios)],
            "fall": np.max(falls, axis=0), "half-widths": ((hi - lo) / 2 / value)[np.isfinite(value + lo)],
            "in order": not np.any((lo > value) | (value > hi) | (lo > hi) | (value > peak) | (hi > peak))}


def judge(results):
    ratios, widths = (np.concatenate([r[key] for r in results]) for key in ("ratios", "half-widths"))
    errors = np.maximum(ratios, 1 / ratios) - 1
    notes = [word or "none" for r in results for word in r["notes"]]
    note("notes", [f"{word} {notes.count(word)}" for word in sorted(set(notes))], "{}")
    note("compared, median error, worst", (len(errors), np.median(errors), errors.max()), "{:.3g}")
    note("half-width: median, worst", (np.median(widths), widths.max()), "{:.3g}")
    note("worst fall: in standard errors, as a share", np.max([r["fall"] for r in results], axis=0), "{:.3g}")
    faults = [r["name"] for r in results if not r["in order"] or r["fall"][0] > SIGMAS or disagree(r["ratios"])]
    assert not faults, faults


@slow
def test_both_corpora():
    paths = sorted(glob.glob(trace("corpus").strip("'") + "*/*.tsv"))

    def one(path):
        model = fitted(os.path.basename(path)[:-4], f"ssfit -c work {path}")
        results = [sweep(model, sources, (1e-2, 1e-3, 1e-4, 1e-6, 1e-9), (0, 3, 30, 300), slots)
                   for sources, slots in ((1, 2 ** 21), (20, 2 ** 20), (600, 2 ** 17))]
        for r in results:
            note(f"{r['name']}: NA, fall, least and greatest ratio",
                 (r["notes"].count("too-rare"), *r["fall"], r["ratios"].min(initial=1), r["ratios"].max(initial=1)), "{:.3g}")
        return results
    judge(sum(replicate(lambda i: one(paths[i]), len(paths)), []))


def test_a_bursty_series_with_a_daily_cycle():
    model = fitted("day", "ssgen-seq -m mwm --sd 1 -n 1440 -s 1 | awk '{ print $1 * (1.5 + sin(NR * atan2(0, -1) / 24)) }' |"
                          " ssfit --twin cascade --period 48")
    results = [sweep(model, sources, (3e-2, 1e-2, 1e-3, 1e-9), (0, 3), slots) for sources, slots in ((1, 2 ** 19), (20, 2 ** 17), (600, 2 ** 14))]
    assert all(len(r["ratios"]) >= 4 for r in results)
    judge(results)


main(globals())
