"""Today's programs beside those of release 1.1.0, which is built from git's history. bench.py calls run().

Fits and rare losses use the series in $SS_TRACES/corpus, or else one that is generated."""
import glob
import os
import subprocess
import tempfile

import numpy as np
from timing import race, row, shell

RELEASE = "546eec8"
ROOT = os.path.join(os.path.dirname(os.path.abspath(__file__)), "..", "..")


def build_release(folder):
    """The folder of its programs, or None."""
    unpack = f"git -C {ROOT} archive -o {folder}/release.tar {RELEASE} && tar -xf {folder}/release.tar -C {folder}"
    if subprocess.run(unpack, shell=True, capture_output=True).returncode != 0:
        return None
    shell(f"MAKEFLAGS= make -s -j{os.cpu_count()} -C {folder} BUILD=build programs")
    return f"{folder}/build/bin"


def filters(old, folder):
    def against(work, n, command, target):
        row(f"{work} : 1.1.0", *race(n, command, f"{old}/{command}"), target)

    n, work, counts = 2 ** 22, f"{folder}/work", f"{folder}/counts"
    shell(f"ssgen-seq -n {n} -s 1 -b | ssmarg gamma:mean=1000,sd=700 -b -o {work}")
    for loss, buffers in (1e-4, "1e4"), (1e-2, "1e4"), (1e-4, "1e3,1e4,1e5"):
        count = buffers.count(",") + 1
        against(f"capacity {loss:g}, {count} buffer", n * count, f"ssqueue --target-loss {loss} --buffer {buffers} {work}", 10)
    against("ssstat", n, f"ssstat {work}", 4)
    for method in "onoff", "pmpp", "fbndp", "sfrp":
        against(method, 2 ** 18, f"ssgen-seq -m {method} -n 2^18 -s 1 -b", 2)
    shell(f"ssgen-seq -n 1e6 -s 1 -b | ssmarg gamma:mean=10,sd=5 -b -o {counts}")
    packets = f"sspkt --input counts --spacing random -s 1 {counts}"
    against("sspkt, random spacing", int(shell(f"{packets} | wc -l")), packets, 2)


def summarise(work, seconds, target):
    ours, theirs = np.transpose(seconds)
    ratio = theirs.sum() / ours.sum()
    print(f"{work}, {len(ours)} cases: {ours.min():.1f} to {ours.max():.1f} s against {theirs.min():.1f} to {theirs.max():.1f};",
          f"{ratio:.1f} times as fast in all (target {target})", "" if ratio >= target else "MISS", flush=True)


def models(old, folder):
    inputs = [f"-c work {path}" for path in sorted(glob.glob(os.environ.get("SS_TRACES", folder) + "/corpus/*.tsv"))]
    if not inputs:
        inputs = [f"{folder}/trace"]
        shell(f"ssgen-seq -m mwm -n 2^16 -s 1 -b -o {folder}/trace")
    fits, losses, model = [], [], f"{folder}/model"
    for given in inputs:
        fits.append(race(1e9, f"ssfit {given}", f"{old}/ssfit {given} -o {model}", repeats=1))
        mean = float(shell(f"ssstat -q {given} | awk '$1 == \"mean\" {{ print $2 }}'"))
        for buffer in 10, 100:
            command = f"ssloss {model} --target-loss 1e-6 --buffer {buffer * mean} -s 1"
            losses.append(race(1e9, command, f"{old}/{command}", repeats=1))
    summarise("ssfit", fits, 3)
    summarise("ssloss at 1e-6", losses, 5)
    slow = [pair for pair in losses if pair[1] > 10]
    if slow:
        summarise("those that took 1.1.0 over 10 s", slow, 5)


def run():
    with tempfile.TemporaryDirectory() as folder:
        old = build_release(folder)
        if not old:
            print("Release 1.1.0 is not in git's history here, so nothing is compared with it.")
            return
        filters(old, folder)
        models(old, folder)
