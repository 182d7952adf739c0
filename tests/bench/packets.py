"""Twins of packets, beside NumPy and beside what a user would do without them. bench.py calls run()."""
import os
import shutil
import subprocess
import tempfile

import numpy as np
import reading
from timing import race, row, shell

N = 2 ** 22


def twin(options="", n=N):
    return f"sstwin --packets video-call -s 1 -n {n} {options}"


def beside_ns3(folder, ns):
    if not shutil.which("g++") or subprocess.run("pkg-config --exists ns3-core", shell=True).returncode != 0:
        print(f"{'sstwin --packets : ns-3 OnOff':34}ns-3 is not installed")
        return
    source = os.path.join(os.path.dirname(os.path.abspath(__file__)), "onoff.cc")
    shell(f"g++ -O2 -std=c++17 {source} -o {folder}/onoff -lns3-core -lns3-network -lns3-applications")
    row("sstwin --packets : ns-3 OnOff", ns, 1e3 * min(float(shell(f"{folder}/onoff 1000000")) for _ in range(3)), 0)


def run():
    one, many, normals = race(N, twin("--to ns2"), twin("--to ns2 --sources 1000"),
                              lambda: np.random.default_rng().standard_normal(N))
    row("sstwin --packets : NumPy normals", one, normals, 1 / 20, *race(10 * N, twin("--to ns2", 10 * N), repeats=1))
    row("the same, 1000 sources", many, normals, 1 / 40)
    with tempfile.TemporaryDirectory() as folder:
        for name, n in ("stored", N), ("empty", 1):
            shell(twin(f"-q --to pcap --headers-only -o {folder}/{name}", n))
        for work, ours, peer in (("as pcap : tcpdump -r -w", "--to pcap --headers-only", "tcpdump -w /dev/null"),
                                 ("as text : tcpdump -r", "", "tcpdump -n -q -tt")):
            reading.against(f"twin {work}", N, twin(ours), f"{peer} -r - <{folder}/stored", f"{peer} -r - <{folder}/empty",
                            0, repeats=3)
        beside_ns3(folder, one)
