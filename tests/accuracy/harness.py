"""Runs the programs, and runs test functions with TAP output."""
import json
import os
import subprocess
import sys
import traceback
from concurrent.futures import ThreadPoolExecutor

import numpy as np

HURSTS = (0.6, 0.7, 0.8, 0.9)

# How many standard errors a statistic may stray: about 1 in 16000 does so by chance.
SIGMAS = 4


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


def mean_whittle(pipeline, runs):
    """`pipeline` makes 2^15 samples, and has {} where the options for seed and runs go."""
    rows = report(pipeline.format(f"-s 1 --runs {runs}") + " | sshurst -q --window 2^15")
    assert len(rows) == runs
    return np.mean([row["H"] for row in rows])


def trace(name):
    if not os.environ.get("SS_TRACES"):
        raise Skip("SS_TRACES is not set")
    return "'" + os.path.join(os.environ["SS_TRACES"], name) + "'"


def near(value, expected, tolerance, what=""):
    assert abs(value - expected) <= tolerance, f"{what}: {value} is not within {tolerance} of {expected}"


def note(label, values, form="{:.4f}"):
    print(f"# {label}:", *(form.format(v) for v in np.atleast_1d(values)), flush=True)


def slow(test):
    """Marks a long statistical study. Those run when SLOW is set, and the others when it is not."""
    test.is_slow = True
    return test


def main(namespace):
    tests = [f for name, f in namespace.items()
             if name.startswith("test_") and (len(sys.argv) < 2 or sys.argv[1] in name)
             and hasattr(f, "is_slow") == ("SLOW" in os.environ)]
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
