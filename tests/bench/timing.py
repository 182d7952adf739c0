"""What the benchmarks share."""
import subprocess
import sys
import time

import numpy as np


def shell(command):
    return subprocess.run(command, shell=True, check=True, stdout=subprocess.PIPE).stdout.decode()


def timed(work):
    """`work` is a command line, or a function."""
    start = time.perf_counter()
    if callable(work):
        work()
    else:
        shell(f"{{ {work}; }} >/dev/null 2>&1")
    return time.perf_counter() - start


def race(n, *works, repeats=5):
    """In ns a sample, the least of several runs. The rivals take turns, so that a busy spell slows them alike."""
    return 1e9 / n * np.min([[timed(work) for work in works] for _ in range(repeats)], axis=0)


def peak_bytes(command):
    """Asked of a fresh interpreter, since a child starts with its parent's high-water mark."""
    script = ("import resource, subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True);"
              "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)")
    return 1024 * int(shell(f"{sys.executable} -S -c '{script}' {command}"))


def heading():
    print(f"{'ns a sample; ours : peer':34}{'ours':>9}{'peer':>9}{'ratio':>9}{'target':>9}{'at 10 n':>9}")


def row(work, ns, peer_ns, target, ten_times=None):
    ratio = peer_ns / ns
    later = "" if ten_times is None else f"{ten_times:.2f}"
    print(f"{work:34}{ns:9.2f}{peer_ns:9.2f}{ratio:9.3g}{target:9.3g}{later:>9}  {'' if ratio >= target else 'MISS'}",
          flush=True)
