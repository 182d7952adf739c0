"""How well paced and replayed packets keep their times. bench.py calls run()."""
import os
import subprocess
import tempfile
import time

import numpy as np
from timing import shell

RATE, SECONDS, TARGET_MS = 10000, 60, 0.2


def pacing():
    """The reader of a pipe notes when each line comes. No line is early, so the least lag of the
    first second stands for time 0, and any drift after that counts in full."""
    source = f"yes {RATE // 100} | head -{100 * SECONDS} | sspkt --slot 0.01 --input counts --spacing random -s 1 --pace"
    pipe = subprocess.Popen(source, shell=True, stdout=subprocess.PIPE)
    reads = []
    while data := os.read(pipe.stdout.fileno(), 1 << 16):
        reads.append((time.monotonic(), data))
    came = np.repeat([when for when, _ in reads], [data.count(b"\n") for _, data in reads])
    lag = 1e3 * (came - np.array(b"".join(data for _, data in reads).split()[::2], float))
    lag -= lag[:RATE].min()
    print(f"sspkt --pace, {len(lag)} packets in {SECONDS} s: lag in ms of the median {np.median(lag):.3f} and the last "
          f"{lag[-1]:.3f} (target {TARGET_MS}), 99% {np.quantile(lag, 0.99):.3f}, least {lag.min():.3f}, most {lag.max():.1f}",
          "MISS" if max(np.median(lag), lag[-1]) > TARGET_MS else "")


def gaps_of(capture):
    return np.array(shell(f"ssbin --gaps {capture}").split(), float)


def replaying(sent, captured, how):
    script = os.path.join(os.path.dirname(__file__), "../system/replay.sh")
    if subprocess.run(["sh", script, sent, captured, how], capture_output=True).returncode != 0:
        print("tcpreplay is left out, as it is not installed or network namespaces cannot be made")
        return
    files = sent, captured
    gaps = [gaps_of(file) for file in files]
    rates = [float(shell(f"ssbin -q --width 1h --weight size {file}")) / gap.sum() for file, gap in zip(files, gaps)]
    print(f"tcpreplay {how}, {len(gaps[1]) + 1} of {len(gaps[0]) + 1} packets: each gap grew by "
          f"{1e6 * (gaps[1].mean() - gaps[0].mean()):.2f} us; captured : sent, rate {rates[1] / rates[0]:.5f}, "
          "mean wait at a load of", end="")
    for load in 0.2, 0.5, 0.8:
        waits = [float(shell(f"ssqueue -q -m trace --rate {rates[0] / load} --only wait {file} | sed 1d | cut -f3"))
                 for file in files]
        print(f" {load}: {waits[1] / waits[0]:.3f}", end="")
    print()


def run():
    pacing()
    with tempfile.TemporaryDirectory() as folder:
        sent = f"{folder}/sent.pcap"
        shell(f"sstwin -q --packets video-call --sources 20 --duration 30 -s 1 --to pcap --start 1 --mtu 1514 -o {sent}")
        for how in "alone", "paced":
            replaying(sent, f"{folder}/{how}.pcapng", how)
