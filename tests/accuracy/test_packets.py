"""Twins of packets against their traces, against traffic that they did not see, and against M/G/1."""
import functools
import glob
import io
import os
import shutil
import tempfile

import numpy as np
from scipy import stats

from harness import SIGMAS, Skip, main, note, replicate, run, sized, slow, study, trace

folder = tempfile.TemporaryDirectory()

LOADS, OTHER_LOADS = (0.05, 0.2, 0.5), (0.1, 0.4, 0.7)  # a fit is tuned at the first, but not at the second

TWINS = 8


def table(text):
    return np.loadtxt(io.BytesIO(text), ndmin=2)


def fitted(packets):
    """The columns are the time, the size and any marks."""
    handle, path = tempfile.mkstemp(dir=folder.name)
    os.close(handle)
    np.savetxt(path + ".txt", packets, fmt=["%.9f"] + ["%d"] * (packets.shape[1] - 1))
    marks = ",".join(str(c + 1) for c in range(2, packets.shape[1]))
    run(f"ssfit -q -c 1 --weight 2 {marks and '--marks ' + marks} -o {path} {path}.txt")
    assert os.path.getsize(path) < 1e6
    return path


def twins(model, duration, seed=1, count=TWINS, options=""):
    """Joined end to end."""
    parts = [table(run(f"sstwin --packets -q {model} --duration {duration} -s {seed} --stream {k} {options}").stdout)
             for k in range(count)]
    for k, part in enumerate(parts):
        part[:, 0] += k * duration
    return np.vstack(parts)


def delays(packets, rate):
    """Lindley's recursion in closed form, with the sending."""
    sent = np.cumsum(packets[:, 1]) / rate
    return sent - packets[:, 0] + np.maximum.accumulate(packets[:, 0] - sent + packets[:, 1] / rate)


def all_delays(packets, mean_rate):
    return np.array([f(d) for load in LOADS + OTHER_LOADS for d in [delays(packets, mean_rate / load)]
                     for f in (np.mean, lambda d: np.quantile(d, 0.99))])


def distance(a, b):
    """Between the distribution functions, forgiving 5% in the value."""
    def lead(a, b):
        return np.max(np.searchsorted(a, a, "right") / len(a) - np.searchsorted(b, 1.05 * a + 1e-9, "right") / len(b))
    a, b = np.sort(a), np.sort(b)
    return max(lead(a, b), lead(b, a), 0)


def duration_of(packets):
    return packets[-1, 0] - packets[0, 0]


def errors(own, other, duration):
    """Of delay, of the packet rate, of sizes, of gaps, and of delay at the other loads."""
    mean_rate = own[:, 1].sum() / duration_of(own)
    ratios = all_delays(other, mean_rate) / all_delays(own, mean_rate)
    tuned, untuned = np.maximum(ratios, 1 / ratios).reshape(2, -1).max(1) - 1
    return [tuned, abs(len(other) / duration / (len(own) / duration_of(own)) - 1),
            distance(own[:, 1], other[:, 1]), distance(np.diff(own[:, 0]), np.diff(other[:, 0])), untuned]


def twin_errors(own, model, seed=1):
    return errors(own, twins(model, duration_of(own), seed), TWINS * duration_of(own))


@functools.cache
def traces():
    paths = sorted(glob.glob(trace("events").strip("'") + "/*.tsv"))
    return {os.path.basename(path)[:-4]: np.loadtxt(path, skiprows=1) for path in paths}


@functools.cache
def models():
    names = list(traces())
    return dict(zip(names, replicate(lambda i: fitted(traces()[names[i]]), len(names))))


@slow
def test_twins_have_the_delays_rate_sizes_and_gaps_of_their_traces():
    """Each seed is a trial of eight twins. Where a few bursts decide a delay, that varies much from trial to trial."""
    found = np.array([replicate(lambda i: twin_errors(traces()[name], model, i + 1), 11) for name, model in models().items()])
    for name, own in zip(models(), found):
        note(f"{name}: delay, rate, sizes, gaps, delay at other loads, and the worst delay of all seeds", [*np.median(own, 0), own[:, 0].max()], "{:.3f}")
    medians = np.median(found, 0)
    for label, figures in zip(("delay", "rate", "sizes", "gaps", "delay at other loads"), medians.T):
        note(f"median error of {label} for each seed", figures, "{:.3f}")
    # The second is the error that release 1.2.0 has at those loads.
    assert (medians.mean(0) - SIGMAS * stats.sem(medians))[0] <= 0.2 and medians[:, 4].mean() <= 0.46
    assert (medians[:, 1:4] <= 0.03).all()


@slow
def test_marks_keep_their_means_and_their_tie_to_size():
    for name, model in models().items():
        own = traces()[name]
        if own.shape[1] < 3:
            continue
        twin = twins(model, duration_of(own))
        means = np.array([p[:, 2].mean() for p in (own, twin)])
        shares = [means, 1 - means] if own[:, 2].max() == 1 else [means]
        ranks = [stats.spearmanr(p[:, 1], p[:, 2])[0] for p in (own, twin)]
        note(f"{name}: the mean and the rank correlation of trace and twin", [*means, *ranks], "{:.3f}")
        assert all(abs(s[1] / s[0] - 1) <= 0.05 for s in shares) and abs(ranks[1] - ranks[0]) <= 0.1, name


@slow
def test_twins_of_a_first_half_are_about_as_near_the_second_as_that_half_is():
    def halves(own):
        middle = np.searchsorted(own[:, 0], own[-1, 0] / 2)
        first, second = own[:middle, :2], own[middle:, :2]
        return twin_errors(second, fitted(first)), errors(second, first, duration_of(first))

    packets = list(traces().values())
    of_twins, of_halves = np.median(replicate(lambda i: halves(packets[i]), len(packets)), 0)
    note("twins against the second half: delay, rate, sizes, gaps", of_twins, "{:.3f}")
    note("the first half itself", of_halves, "{:.3f}")
    # What the fit may add is what it may miss its own trace by.
    assert (1 + of_twins <= (1 + of_halves) * [1.35, 1.03, 1.03, 1.03, 1.35]).all()


@slow
def test_twins_lose_what_the_bellcore_trace_does_in_ns_2():
    if not shutil.which("ns"):
        raise Skip("ns is not installed")
    own, model = traces()["lan_bellcore_aug89"], models()["lan_bellcore_aug89"]
    script = os.path.join(os.path.dirname(__file__), "../../man/recipes/bottleneck.tcl")

    def loss(source, rate, buffer):
        rows = [line.split() for line in run(f"{source} | ns {script} {rate} {buffer}").stdout.splitlines()]
        return int(rows[3][1]) / int(rows[1][1])

    for buffer in 10, 30, 100:
        rate = run(f"ssqueue -q -m trace -c 1 --weight 2 --target-loss 0.01 --buffer {buffer} --only capacity {model}.txt")
        rate = float(rate.stdout.split()[-5])
        real = loss(f"cat {model}.txt", rate, buffer)
        twin = replicate(lambda k: loss(f"sstwin --packets {model} --duration {duration_of(own)} -s 1 --stream {k}",
                                        rate, buffer), 2 * TWINS)
        note(f"a buffer of {buffer}: the loss of the trace and of its twins, with its standard error",
             (real, np.mean(twin), stats.sem(twin)))
        assert 0.009 < real < 0.011 and abs(np.mean(twin) / real - 1) <= 0.25


def check_m_g_1(rng, n, sizes):
    """A twin follows its trace, so the tolerance is what chance gives to traces of that length."""
    def poisson():
        return np.c_[np.cumsum(rng.exponential(1e-3, n)), rng.choice(sizes, n)]

    def waits(packets):
        return np.array([np.mean(delays(packets, rate) - packets[:, 1] / rate) for rate in rates])

    rates = 1e3 * sizes.mean() / np.array([0.2, 0.5, 0.8])
    theory = 1e3 * np.mean(sizes ** 2) / rates ** 2 / 2 / (1 - 1e3 * sizes.mean() / rates)
    twin = twins(fitted(poisson()), n * 1e-3, count=16)
    chance = np.std([waits(poisson()) / theory for _ in range(100)], 0)
    note("the twin's wait over Pollaczek and Khinchine's at loads of 0.2, 0.5 and 0.8", waits(twin) / theory, "{:.3f}")
    note("the standard deviation of that for a trace", chance, "{:.3f}")
    assert (abs(waits(twin) / theory - 1) <= SIGMAS * chance).all()
    assert set(twin[:, 1]) <= set(sizes)
    assert distance(np.diff(twin[:, 0]), rng.exponential(1e-3, 10 ** 6)) <= stats.kstwobign.isf(stats.norm.sf(SIGMAS)) / np.sqrt(n)


@study
def test_twins_of_poisson_arrivals_wait_as_in_m_g_1():
    rng, n = np.random.default_rng(1), sized(100000, 20000)
    mixed, exponential = np.array([64, 64, 576, 1500]), np.ceil(500 * stats.expon.ppf(np.arange(0.5, 1000) / 1000))
    for sizes in sized((mixed, exponential, np.array([1000])), (mixed,)):
        check_m_g_1(rng, n, sizes)


main(globals())
