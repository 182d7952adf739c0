"""Our whole process beside a peer's computation alone. Each time is the least of several runs."""
import os
import re
import sys
import tempfile

import flows
import live
import numpy as np
import packets
import pywt
import queues
import reading
from scipy import special
from statsmodels.tsa.stattools import acf
from timing import heading, peak_bytes, race, row, shell, timed

PRIME = 4194301
folder = tempfile.TemporaryDirectory()


def stored(n, form="bin"):
    path = os.path.join(folder.name, f"{n}.{form}")
    if not os.path.exists(path):
        shell(f"ssgen-seq -n {n} -s 1 --to {form} -o {path}")
    return path


def array(n):
    return np.fromfile(stored(n, "f64"), "<f8")


def compare(work, n, command, peer, target):
    """`command` gives our command line for a length."""
    row(work, *race(n, command(n), peer), target, *race(10 * n, command(10 * n), repeats=2))


def white_noise(n):
    return lambda: np.random.default_rng().standard_normal(n)


def davies_harte(hurst, n):
    power = np.arange(n + 2.0) ** (2 * hurst)
    rho = np.concatenate([[1], (power[2:] - 2 * power[1:-1] + power[:-2]) / 2])
    eigenvalues = np.fft.rfft(np.concatenate([rho, rho[-2:0:-1]])).real
    z = np.random.default_rng(1).standard_normal(2 * n + 2).view(complex)
    z[[0, -1]] = z[[0, -1]].real * np.sqrt(2)
    return np.fft.irfft(np.sqrt(np.maximum(eigenvalues, 0) * n) * z)[:n]


def bench_cascade():
    """Normal numbers and filters in double precision are bound by arithmetic, and seeds fix both.
    A second thread gains only as much as a second process would."""
    n = 2 ** 26
    compare("cascade 2^26 : NumPy normals", n, lambda n: f"ssgen-seq -m cascade -n {n} -b",
            white_noise(n), 2.5)
    row("cascade -j 2 : one thread", *race(n, f"ssgen-seq -m cascade -n {n} -b -j 2", f"ssgen-seq -m cascade -n {n} -b"), 1.6)


def bench_exact():
    n = 2 ** 24
    compare("exact 2^24 : NumPy Davies-Harte", n, lambda n: f"ssgen-fgn -n {n} -b", lambda: davies_harte(0.8, n), 6)
    print(f"  memory: {peak_bytes(f'ssgen-fgn -n {n} -b') / n:.1f} bytes a sample (target 32)")


def bench_whittle():
    x = array(2 ** 22)
    compare("whittle 2^22 : numpy.fft.rfft", len(x), lambda n: f"sshurst -m whittle {stored(n)}", lambda: np.fft.rfft(x), 1)
    row("whittle, prime n : 2^22", *race(PRIME, f"sshurst -m whittle {stored(PRIME)}", f"sshurst -m whittle {stored(2 ** 22)}"), 0.25)


def bench_wavelet():
    x = array(2 ** 24)
    compare("wavelet-fgn 2^24 : pywt.wavedec", len(x), lambda n: f"sshurst -m wavelet-fgn {stored(n)}",
            lambda: pywt.wavedec(x, "db3"), 2)


def bench_gamma():
    x = array(2 ** 22)
    compare("ssmarg gamma 2^22 : SciPy", len(x), lambda n: f"ssmarg gamma:shape=2,scale=1 -b {stored(n)}",
            lambda: special.gammaincinv(2, special.ndtr(x)), 60)


def bench_acf():
    x = array(2 ** 22)
    compare("ssacf -k 1000 2^22 : statsmodels", len(x), lambda n: f"ssacf -k 1000 {stored(n)}",
            lambda: acf(x, nlags=1000, fft=True), 10)


def bench_text():
    n = 2 ** 22
    command = f"{os.environ['BUILD']}/tests/bench/libc_text <{stored(n, 'f64')}"
    peers = 1e9 / n * np.min([[float(t) for t in shell(command).split()] for _ in range(3)], axis=0)
    now, later = (race(k, f"ssbin --sum 1 {stored(k)}")[0] for k in (n, 10 * n))
    row("writing text : printf", now, peers[0], 5, later)


def bench_reading():
    reading.run()


def bench_pipeline():
    n = 2 ** 26
    queue = "ssqueue --rate 1.5 --buffer 100"
    compare("three stages 2^26 : cats", n, lambda n: f"ssgen-seq -n {n} -b | ssmarg exponential:mean=1 -b | {queue}",
            lambda: shell(f"head -c {8 * n} /dev/zero | cat | cat | cat >/dev/null"), 0.5)
    n = 2 ** 24
    work = os.path.join(folder.name, "work")
    shell(f"ssmarg exponential:mean=1 -b {stored(n)} -o {work}")
    row("a fluid buffer : cascade", *race(n, f"{queue} {work}", f"ssgen-seq -m cascade -n {n} -b"), 1)


def bench_short():
    before = os.times()
    shell("for i in $(seq 200); do ssgen-fgn -n 2^15 -b | sshurst; done")
    after = os.times()
    spent = after.children_user + after.children_system - before.children_user - before.children_system
    print(f"ssgen-fgn -n 2^15 | sshurst: {1e3 * spent / 200:.1f} ms of CPU (target 10)")


def bench_composition():
    command = "ssgen-seq -m mginf -H 0.6 --mean 16384 --r1 0.1 -b --composition"
    row("mginf mixed : direct", *race(1e6, f"{command} mixed -n 1e6"),
        *race(1e4, f"{command} direct -n 1e4"), 100)


def bench_multiscale():
    """Nine tenths of the time go on normal numbers and filters, so it follows the width of the vectors."""
    n = 2 ** 26
    for work, options, target in (("multiscale FGN", "-m multiscale", 6 if "avx512f" in open("/proc/cpuinfo").read() else 4),
                                  ("multiscale FARIMA", "--process farima --ar 0.5 --ma -0.3", 3)):
        compare(f"{work} : NumPy normals", n, lambda n: f"ssgen-seq {options} -n {n} -b", white_noise(n), target)


def bench_runs():
    """The peers start processes and make white noise, whose cost differs between machines far more than ours."""
    n, runs = 2 ** 15, 1000
    generate = f"ssgen-fgn -n {n} --runs {runs} -b"
    row("exact --runs 1000 : NumPy normals", *race(n * runs, generate, white_noise(n * runs)), 1 / 1.3)
    loop = f"for k in $(seq {runs}); do ssgen-fgn -n {n} --stream $k -b | sshurst -q -m whittle; done"
    row("the same to Whittle : shell loop", *race(n * runs, f"{generate} | sshurst -m whittle --window {n}", loop, repeats=2), 8)


def bench_dw():
    for n in 2 ** 20, 10 * 2 ** 20:
        row(f"dw {n} : exact", *race(n, f"ssgen-fgn -m dw -n {n} -b", f"ssgen-fgn -n {n} -b"), 1)


def bench_twins():
    n, model = 2 ** 26, os.path.join(folder.name, "model")
    trace = "ssgen-seq -m mwm -s 1 -b -n"
    seconds = [timed(f"{trace} {k} | ssfit --twin cascade -o {model}") for k in (2 ** 22, 2 ** 20, 2 ** 16)]
    print("ssfit of 2^16, 2^20 and 2^22 samples:", *(f"{s:.1f}" for s in reversed(seconds)), "s (target 1 for the first)")
    for kind, option in ("cascade", ""), ("Gaussian", "--gaussian"):
        compare(f"sstwin, {kind} : NumPy normals", n, lambda n: f"sstwin {model} {option} -n {n} -b", white_noise(n), 1)
    for sources in 1, 20, 600:
        command = f"ssloss -q {model} --sources {sources} --target-loss 1e-4 --buffer 10 -s 1"
        print(f"ssloss, {sources} of that cascade: {race(1e9, command, repeats=3)[0]:.1f} s, {peak_bytes(command) / 2 ** 20:.0f} MiB")


def bench_packet_twins():
    """Half of the time goes on walking decision trees, in which each draw waits for the one before."""
    packets.run()


def bench_flows():
    flows.run()


def bench_queues():
    queues.run()


def bench_sizes():
    """Time and memory at the usual size and at ten times it, which shows what does not scale."""
    model = os.path.join(folder.name, "fine")
    shell(f"ssgen-seq -m mwm -s 1 -b -n 2^16 | ssfit -q --twin cascade -o {model}")

    def made(command):
        path = os.path.join(folder.name, "input")
        shell(f"{command} -q -s 1 -o {path}")
        return path

    def work(n):
        return made(f"sstwin {model} -n {n} -b")

    cases = {"ssqueue --next": (2 ** 22, lambda n: f"ssqueue --target-loss 1e-4 --buffer 100 --next {n} {work(n)}"),
             "ssqueue --time-scale": (2 ** 22, lambda n: f"ssqueue --rate 3 --buffer 100 --time-scale {work(n)}"),
             "sshurst --by-scale": (2 ** 20, lambda n: f"sshurst --by-scale {work(n)}"),
             "ssrefine --split 100": (2 ** 24, lambda n: f"ssrefine --model {model} --split 100 -b {work(n // 100)}"),
             "sstwin --packets": (2 ** 22, lambda n: packets.twin("--to ns2", n)),
             "the same, 1000 sources": (2 ** 22, lambda n: packets.twin("--to ns2 --sources 1000", n)),
             "ssfit of packets": (2 ** 18, lambda n: "ssfit -c 1 --weight 2 " + made(packets.twin("", n)))}
    print(f"\n{'':24}{'n':>10}{'s':>8}{'MiB':>6}{'at 10 n':>10}{'MiB':>6}")
    for name, (usual, command_for) in cases.items():
        print(f"{name:24}{usual:10}", end="")
        for n, width in (usual, 8), (10 * usual, 10):
            command, peak = command_for(n) + " -q", []
            seconds = timed(lambda: peak.append(peak_bytes(command)))
            print(f"{seconds:{width}.2f}{peak[0] / 2 ** 20:6.0f}", end="", flush=True)
        print()


def bench_live():
    live.run()


def bench_refining():
    n, model, sums = 2 ** 26, os.path.join(folder.name, "fine"), os.path.join(folder.name, "sums")
    shell(f"ssgen-seq -m mwm -s 1 -b -n 2^16 | ssfit -q --twin cascade -o {model}")
    twin = f"sstwin {model} -n {n} -b"
    for split, target in (16, 0), (60, 1), (30000, 1):
        shell(f"{twin} -s 1 | ssbin -q --sum {split} -b -o {sums}")
        refine = f"ssrefine --model {model} --split {split} -b {sums}"
        row(f"ssrefine --split {split} : sstwin", *race(n, refine, twin), target)
    print(f"  memory: {peak_bytes(refine + ' -q') / 2 ** 20:.0f} MiB")


def bench_losses():
    """Plain simulation needs at least (1.96 / 0.1)^2 bursts, and so at least about that many slots over the loss."""
    gamma, exponential = "gamma:mean=1000,sd=500", "exponential:mean=1"
    cascade = race(1e9, "ssgen-seq -m cascade -n 2e8 -b", repeats=3)[0]
    print(f"\nssloss, in s; the cascade makes 2e8 samples in {cascade:.2f}")
    print(f"{'':44}{'loss':>9}{'time':>7}{'target':>7}{'samples':>9}{'plain':>9}")
    for marginal, hurst, rate, buffer in ((gamma, 0.8, 1600, 1e4), (gamma, 0.8, 2000, 1e4), (gamma, 0.8, 2000, 1e5),
                                          (gamma, 0.9, 4000, 1e4), (exponential, 0.7, 2, 30), (exponential, 0.7, 2, 200),
                                          ("lognormal", 0.75, 5, 100), ("lognormal", 0.75, 5, 2000)):
        command = f"ssloss -H {hurst} --marginal {marginal} --buffer {buffer}"
        loss, samples = map(float, shell(f"{command} --rate {rate} -s 1 --only loss,observations | sed 1d | cut -f3").split())
        one, search = np.mean([[timed(f"{command} {option} -s {seed}") for option in (f"--rate {rate}", f"--target-loss {loss}")]
                               for seed in range(5)], axis=0)
        print(f"{f'{marginal} {hurst} {rate} {buffer:g}':44}{loss:9.1e}{one:7.2f}{search:7.2f}{samples:9.0e}{384 / loss:9.0e}",
              "MISS" if one > cascade or search > 5 * one else "", flush=True)
    for marginal, buffer, loss in (gamma, 1e4, 1e-9), ("lognormal:mu=0,sigma=2", 100, 1e-6), ("pareto:shape=2.5,min=1", 100, 1e-6):
        traffic = f"ssloss -q --marginal {marginal} --buffer {buffer} -s 1 --sources"
        rates = [shell(f"{traffic} {k} --target-loss {loss} --only capacity | sed 1d | cut -f3").strip() for k in (1, 100)]
        one, many = race(1e9, f"{traffic} 1 --rate {rates[0]}", f"{traffic} 100 --rate {rates[1]}", repeats=2)
        print(f"100 sources of {marginal} at a loss of {loss}: {many:.1f} s, {many / one:.0f} times one (target 100)",
              "MISS" if many > 100 * one else "")


def bench_methods():
    """The processes of events take a logarithm or a power for each. A faster one would change the samples of a seed."""
    print(f"\n{'ns a sample':14}{'2^20':>10}{'10 x 2^20':>12}")
    for program in "ssgen-fgn", "ssgen-seq":
        for method in re.findall(r"^\w+", shell(f"{program} --list"), re.M):
            first = 2 ** 14 if method == "hosking" else 2 ** 20
            times = [race(n, f"{program} -m {method} -n {n} -b", repeats=k)[0]
                     for n, k in ((first, 2), (10 * first, 1))]
            print(f"{method:14}{times[0]:10.1f}{times[1]:12.1f}", "at 2^14" if method == "hosking" else "", flush=True)


heading()
for name, function in list(globals().items()):
    if name.startswith("bench_") and (len(sys.argv) < 2 or name[6:] in sys.argv[1:]):
        function()
