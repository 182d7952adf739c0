"""Runs the programs, and runs test functions with TAP output."""
import json
import os
import subprocess
import sys
import traceback
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy import stats

HURSTS = (0.6, 0.7, 0.8, 0.9)

# How many standard errors a statistic may stray: about 1 in 16000 does so by chance.
SIGMAS = 4

# Whether this is `make studies`.
IN_FULL = "SLOW" in os.environ

# Takes out of a model what it records of its trace's parts, so that ssloss gives the error of its simulation alone.
WITHOUT_FIT_ERROR = "sed '/^change/,/^end/c end'"


class Skip(Exception):
    pass


def run(command, x=None):
    """A generator that a satisfied reader cuts off still exits with 0, so pipefail holds."""
    data = b"" if x is None else np.asarray(x, "<f8").tobytes()
    done = subprocess.run(["bash", "-o", "pipefail", "-c", command], input=data, capture_output=True)
    assert done.returncode == 0, f"{command}: {done.stderr.decode()}"
    return done


def series(command, x=None):
    return np.frombuffer(run(command + " --to f64", x).stdout, "<f8")


def report(command, x=None):
    return [json.loads(line) for line in run(command + " --json --digits 17", x).stdout.splitlines()]


def replicate(function, count):
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(function, range(count)))


def whittle_estimates(pipeline, runs):
    """`pipeline` makes 2^15 samples, and has {} where the options for seed and runs go."""
    rows = report(pipeline.format(f"-s 1 --runs {runs}") + " | sshurst -q -m whittle --window 2^15")
    assert len(rows) == runs
    return np.array([row["H"] for row in rows])


def check_whittle_means(label, pipeline, expected, runs, tolerance):
    """`pipeline(H)` is for whittle_estimates(), and `expected` has a mean for each of HURSTS."""
    cases = sized(list(zip(HURSTS, expected)), [(HURSTS[2], expected[2])])
    found = [whittle_estimates(pipeline(hurst), sized(runs, 30)) for hurst, _ in cases]
    note(label, np.mean(found, axis=1))
    for values, (hurst, mean) in zip(found, cases):
        near(values.mean(), mean, sized(tolerance, error_of_mean(values)), f"{label}, H = {hurst}")


def trace(name):
    if not os.environ.get("SS_TRACES"):
        raise Skip("SS_TRACES is not set")
    return "'" + os.path.join(os.environ["SS_TRACES"], name) + "'"


def near(value, expected, tolerance, what=""):
    assert abs(value - expected) <= tolerance, f"{what}: {value} is not within {tolerance} of {expected}"


def note(label, values, form="{:.4f}"):
    print(f"# {label}:", *(form.format(v) for v in np.atleast_1d(values)), flush=True)


def error_of_mean(values):
    """How far the mean of these may stray: Student's t, at the same level as SIGMAS."""
    return stats.t.isf(stats.norm.sf(SIGMAS), len(values) - 1) * stats.sem(values)


def sized(in_full, in_brief):
    return in_full if IN_FULL else in_brief


def least_share(share, runs):
    """A study must reach this share. Its few runs in brief may fall short by chance, at the level of SIGMAS."""
    return sized(share, stats.binom.ppf(stats.norm.sf(SIGMAS), runs, share) / runs)


def study(test):
    """Marks a statistical study that `make studies` runs in full, and `make check` in brief; see sized()."""
    test.runs_when = True, False
    return test


def slow(test):
    """Marks a study that only `make studies` runs. Another test must check its subject quickly."""
    test.runs_when = (True,)
    return test


def main(namespace):
    tests = [f for name, f in namespace.items()
             if name.startswith("test_") and (len(sys.argv) < 2 or sys.argv[1] in name)
             and IN_FULL in getattr(f, "runs_when", (False,))]
    failed = False
    print(f"1..{len(tests)}")
    for number, test in enumerate(tests, 1):
        title = f"{number} {test.__name__[5:].replace('_', ' ')}"
        try:
            test()
            print("ok", title, flush=True)
        except Skip as reason:
            print("ok", title, "# skip", reason, flush=True)
        except Exception:
            failed = True
            print("not ok", title)
            print("".join("# " + line for line in traceback.format_exc().splitlines(True)), flush=True)
    sys.exit(failed)
