"""Flows as text, beside a plain Python generator of Poisson flows. bench.py calls run()."""
import bisect
import os
import random
import tempfile

from timing import peak_bytes, race, row, shell

N, FEW, HOSTS, TARGET_NS = 10 ** 7, 2 ** 18, 128, 200
SIZES, SHARES = (0, 1e3, 1e4, 1e5, 1e6, 1e7), (0, 0.2, 0.6, 0.85, 0.97, 1)


def plain_python():
    time = 0
    with open(os.devnull, "w") as out:
        for _ in range(FEW):
            time += random.expovariate(1e6)
            share = random.random()
            i = bisect.bisect(SHARES, share)
            size = SIZES[i - 1] + (SIZES[i] - SIZES[i - 1]) * (share - SHARES[i - 1]) / (SHARES[i] - SHARES[i - 1])
            source, other = random.randrange(HOSTS), random.randrange(HOSTS - 1)
            out.write(f"{time:.9f} {max(1, round(size))} {source} {other + (other >= source)}\n")


def run():
    with tempfile.NamedTemporaryFile("w") as table, tempfile.NamedTemporaryFile() as model:
        table.write("".join(f"{size} {share}\n" for size, share in zip(SIZES, SHARES)))
        table.flush()
        links = f"--hosts {HOSTS} --link 100Gbit/s --load 0.5 -s 1"
        made = f"ssflow -q --size cdf:{table.name} {links}"
        seconds = N / int(shell(f"{made} --duration 1s | wc -l"))
        shell(f"{made} -n 1e5 | ssfit -q --process fgn --slot 1ms -o {model.name}")
        for name, command in (("ssflow", f"{made} -n {N}"), ("ssflow --duration", f"{made} --duration {seconds}"),
                              ("ssflow of a model", f"ssflow -q {model.name} {links} -n {N}")):
            ours, theirs = race(1, command, plain_python, repeats=3) / [N, FEW]
            row(f"{name} : Python", ours, theirs, 20)
            print(f"  target {TARGET_NS} ns; memory {peak_bytes(command) / 2 ** 20:.0f} MiB", "MISS" if ours > TARGET_NS else "")
