"""Flows: their formats, their load, their arrivals, their ends, and the slowdown of their twins."""
import collections
import functools
import gzip
import io
import os
import re
import tempfile

import numpy as np
from harness import SIGMAS, error_of_mean, main, near, note, replicate, report, run, sized, slow, study, trace
from scipy import stats

folder = tempfile.TemporaryDirectory()
LINKS = "--hosts 32 --link 8Gbit/s"  # 32e9 bytes a second in all
SIZES = "--size lognormal:mu=9,sigma=1.5"
MEAN = np.exp(9 + 1.5 ** 2 / 2)


def stored(name, text):
    path = os.path.join(folder.name, name)
    with open(path, "w") as file:
        file.write(text)
    return path


def flows(options):
    """The columns time, size, src and dst."""
    return np.loadtxt(io.BytesIO(run(f"ssflow -q {options}").stdout), ndmin=2)


def read_hpcc(text, port):
    count, *lines = text.splitlines()
    rows = [re.fullmatch(rf"(\d+) (\d+) 3 {port}(\d+) (\d+\.\d+)", line).groups() for line in lines]
    assert int(count) == len(rows) and all(0 < int(row[2]) < 2 ** 32 for row in rows)
    return np.array(rows, float)[:, [3, 2, 0, 1]] - [2, 0, 0, 0]


def read_htsim(text):
    nodes, connections, *lines = text.splitlines()
    rows = np.array([re.fullmatch(r"(\d+)->(\d+) id (\d+) start (\d+) size (\d+)", line).groups() for line in lines], int)
    assert nodes == "Nodes 32" and connections == f"Connections {len(rows)}"
    assert (rows[:, 2] == np.arange(1, len(rows) + 1)).all() and (0 < rows[:, 4]).all() and (rows[:, 4] < 2 ** 31).all()
    return rows[:, [3, 4, 0, 1]] * [1e-12, 1, 1, 1]


def test_each_format_holds_the_same_flows():
    for length in "--duration 20ms", "-n 5000", "--duration 20ms -n 70", "--duration 20ms --incast 20 --incast-size 10kB":
        options = f"{SIZES} {LINKS} --load 0.5 {length} -s 1"
        text = flows(options)
        assert (np.diff(text[:, 0]) >= 0).all() and (text[:, 2] != text[:, 3]).all() and text[:, 2:].max() == 31
        for name, read in ("hpcc", lambda t: read_hpcc(t, "100 ")), ("conweave", lambda t: read_hpcc(t, "")), ("htsim", read_htsim):
            np.testing.assert_allclose(read(run(f"ssflow {options} --to {name}").stdout.decode()), text, rtol=0, atol=1e-12)


def test_each_run_has_its_load_and_its_sizes():
    """A run stops within half of a mean flow. Pooled, the sizes are nearly independent draws."""
    table = stored("steps", "100 0.5\n1e4 0.9\n1e6 0.999\n2e7 1\n")
    for size, mean, law in ((SIZES, MEAN, stats.lognorm(1.5, scale=np.exp(9))), ("--size pareto:shape=1.1,min=1000", 11000, None),
                            (f"--size cdf:{table},join=steps", 123050, None)):
        for arrivals in "-H 0.95 --strength 2", "--arrivals poisson":
            duration = 3000 * mean / 16e9
            runs = replicate(lambda seed: flows(f"{size} {LINKS} --load 0.5 --duration {duration} {arrivals} -s {seed}"), 10)
            for f in runs:
                near(f[:, 1].sum(), 3000 * mean, mean / 2 + 2)
                assert f[-1, 0] <= duration
            pooled = np.concatenate(runs)[:, 1]
            assert not law or stats.kstest(pooled, law.cdf).pvalue > 2 * stats.norm.sf(SIGMAS)
    assert set(pooled) == {100, 1e4, 1e6, 2e7}
    near(np.mean(pooled == 100), 0.5, SIGMAS * 0.5 / np.sqrt(len(pooled)))


def test_poisson_flows_have_the_slowdown_of_theory():
    """With Poisson arrivals it is 1 / (1 - load), whatever the sizes."""
    command = f"ssflow --size gamma:shape=0.5,scale=1e5 {LINKS} --load 0.6 --arrivals poisson -n 1e5 -s"
    found = replicate(lambda seed: report(f"{command} {seed} | ssqueue -q -m shared --rate 32e9 --only slowdown")[0]["value"], 10)
    near(np.mean(found), 2.5, error_of_mean(found))


def test_arrivals_have_the_variance_of_their_H_and_strength():
    """That of the counts in m slots is 32 m from Poisson, and the rest from lognormal rates."""
    for hurst, strength in (0.6, 1), (0.85, 0.5):
        slots = 4096
        command = f"--size constant:value=1e6 {LINKS} --load 1 -H {hurst} --strength {strength} -n {64 * slots} -s"
        counts = [np.bincount((f[:, 0] * 1000).astype(int))[:slots] for f in replicate(lambda seed: flows(f"{command} {seed}"), 12)]
        for m in 1, 64:
            lag = np.abs(np.subtract.outer(range(m), range(m)))
            acf = ((lag + 1) ** (2 * hurst) - 2 * lag ** (2 * hurst) + np.abs(lag - 1) ** (2 * hurst)) / 2
            found = [np.mean((c.reshape(-1, m).sum(1) - 32 * m) ** 2) for c in counts]
            near(np.mean(found), 32 * m + 32 ** 2 * np.sum((1 + strength ** 2) ** acf - 1), error_of_mean(found), f"{hurst}, {m}")


def matrix_of(f, hosts):
    return np.bincount((f[:, 2] * hosts + f[:, 3]).astype(int), minlength=hosts * hosts).reshape(hosts, hosts)


def test_ends_follow_their_matrix():
    weights = np.array([[0, 1, 2, 0], [3, 0, 0, 1], [0, 0, 0, 5], [1, 1, 1, 0]])
    square = stored("square", ",0,1,2,3\n" + "".join(f"{i},{','.join(map(str, row))}\n" for i, row in enumerate(weights + 9 * np.eye(4))))
    listed = stored("list", "".join(f"{i} {j} {w}\n" for (i, j), w in np.ndenumerate(weights)))
    for option, wanted in (f"--matrix {square}", weights), (f"--matrix {listed}", weights), ("--hosts 4", 1 - np.eye(4)), (
            f"--matrix {listed} --hosts 8", np.kron(np.eye(2), weights)):
        found = matrix_of(flows(f"{SIZES} {option} --link 1Gbit/s --load 0.1 -n 20000 -s 1"), len(wanted))
        assert not found[wanted == 0].any()
        assert stats.chisquare(found[wanted > 0], 20000 * wanted[wanted > 0] / wanted.sum()).pvalue > 2 * stats.norm.sf(SIGMAS)
    for seed in range(5):
        used = matrix_of(flows(f"{SIZES} {LINKS} --load 0.1 --ends permutation -n 2000 -s {seed}"), 32) > 0
        assert (used.sum(0) == 1).all() and (used.sum(1) == 1).all() and not used.trace()


def test_incast_adds_its_own_load_in_bursts():
    options = f"{SIZES} {LINKS} --load 0.3 --duration 50ms -s 1"
    both = flows(f"{options} --incast 20 --incast-size 200kB --incast-load 0.05")
    is_incast = both[:, 1] == 2e5
    np.testing.assert_array_equal(both[~is_incast], flows(options))
    bursts = both[is_incast].reshape(20, 20, 4)
    assert all(len(set(b[:, 0])) == len(set(b[:, 3])) == 1 and len({*b[:, 2], b[0, 3]}) == 21 for b in bursts)
    assert len(set(bursts[:, 0, 3])) > 1


def slowdowns(source, rate):
    rows = report(f"{source} | ssqueue -q -m shared --rate {rate} --only slowdown,slowdown-quantile")
    return np.array([row["value"] or row["lo"] for row in rows])


def stored_flows(name, table):
    return stored(name, "time size src dst\n" + "".join("%.6f %d %d %d\n" % tuple(row) for row in table))


def fitted(name, table):
    """Only the flows are tested here, so the packets get the quickest fit."""
    slot = (table[-1, 0] - table[0, 0]) / 100
    run(f"ssfit -q --process fgn --slot {slot:.3f} {stored_flows(name, table)} -o {folder.name}/{name}.model")
    assert os.path.getsize(f"{folder.name}/{name}.model") < 2e6
    return f"{folder.name}/{name}.model"


def slowdown_errors(model, name, table, options="", runs=9, loads=(0.3, 0.6)):
    """The worse ratio each way, of the median of single runs to the table, for the mean and the 99th percentile."""
    path, errors = stored_flows(name, table), []
    for load in loads:
        own = slowdowns(f"cat {path}", table[:, 1].sum() / np.ptp(table[:, 0]) / load)
        command = f"ssflow -q {model} {options} --hosts 10 --link 1MB/s --load {load} --duration {table[:, 1].sum() / 1e7 / load} -s"
        twins = np.median(replicate(lambda seed: slowdowns(f"{command} {seed}", 1e7), runs), axis=0)
        errors += list(np.maximum(twins / own, own / twins))
    return np.array(errors)


def check_pairs(model, table):
    """Returns the worst error in the shares of the ten busiest pairs, by flows and by bytes, and how often a pair repeats at once."""
    number = np.unique(table[:, 2:], return_inverse=True)[1].reshape(-1, 2)
    table = np.c_[table[:, :2], number][number[:, 0] != number[:, 1]]
    twin = flows(f"{model} -n {3 * len(number)} -s 1")
    own, made = (f[:, 2] * 2 ** 24 + f[:, 3] for f in (table, twin))
    assert set(made) <= set(own)
    errors = []
    for column in None, 1:
        shares = [collections.Counter() for _ in range(2)]
        for share, pairs, f in zip(shares, (own, made), (table, twin)):
            for pair, weight in zip(pairs, f[:, 1] / f[:, 1].sum() if column else np.full(len(f), 1 / len(f))):
                share[pair] += weight
        errors.append(max(abs(shares[1][pair] / share - 1) for pair, share in shares[0].most_common(10)))
    return *errors, np.mean(own[1:] == own[:-1]), np.mean(made[1:] == made[:-1])


@functools.cache
def sessions(n=3000, hosts=300):
    """Each sends a few flows at once between its two hosts, and their sizes are alike."""
    rng = np.random.default_rng(1)
    session = np.repeat(np.arange(n), rng.geometric(0.2, n))
    time = np.cumsum(rng.exponential(1, n))[session] + rng.exponential(0.02, len(session))
    size = np.ceil(np.exp(rng.normal(8, 1.2, n)[session] + rng.normal(0, 0.5, len(session))))
    source = rng.zipf(1.3, n) % hosts
    ends = np.c_[source, (source + 1 + rng.zipf(1.5, n) % (hosts - 1)) % hosts][session]
    return np.c_[time, size, ends][np.argsort(time)]


@functools.cache
def model_of_sessions():
    return fitted("sessions", sessions())


def test_twins_keep_the_slowdown_that_poisson_loses():
    assert slowdown_errors(model_of_sessions(), "own", sessions(), runs=5).max() <= 1.5
    assert slowdown_errors(model_of_sessions(), "own", sessions(), "--arrivals poisson", 5).min() > 1.5


def test_twins_keep_pairs_but_no_sequence():
    by_flows, _, repeats, repeats_of_twin = check_pairs(model_of_sessions(), sessions())
    assert by_flows <= 0.1 and repeats_of_twin > repeats / 1.5
    own, twin = sessions(), flows(f"{model_of_sessions()} -n {len(sessions())} -s 1")
    runs_of_four = [set(map(bytes, np.lib.stride_tricks.sliding_window_view(np.round(30 * np.log(f[:, 1])), 4))) for f in (own, twin)]
    assert len(runs_of_four[0] & runs_of_four[1]) < 0.01 * len(own)


def test_twins_of_any_length_have_their_load_and_their_sizes():
    own = sessions()[:, 1]
    for n, hosts in (2000, 2), (20000, 7), (50000, 1000):
        f = flows(f"{model_of_sessions()} --hosts {hosts} --link 1MB/s --load 0.5 --duration {n * own.mean() / hosts / 5e5} -s 1")
        near(f[:, 1].sum() / (n * own.mean()), 1, 1 / n)
        assert stats.ks_2samp(f[:, 1], own).statistic < 0.01
        assert (f[:, 2] != f[:, 3]).all() and 0.9 * hosts - 1 <= f[:, 2:].max() < hosts


def public_tables(*names):
    for name in names:
        with gzip.open(trace(f"flows/{name}.tsv.gz").strip("'"), "rt") as file:
            table = np.loadtxt(file, skiprows=1, usecols=range(4))
        yield name, table[table[:, 0] >= 3300 * (name == "office_netflow")]


@study
def test_twins_of_public_tables():
    errors = []
    for name, table in public_tables(*sized(("dc_univ1", "office_netflow", "web_epa95"), ("office_netflow",))):
        model = fitted(name, table)
        errors += list(slowdown_errors(model, name, table))
        pairs = check_pairs(model, table)
        note(f"{name}: twins, then Poisson", [*errors[-4:], *slowdown_errors(model, name, table, "--arrivals poisson", 3)], "{:.2f}")
        note("  ten busiest pairs by flows and by bytes; repeats in the table and the twin", pairs, "{:.3f}")
        assert max(pairs[:2]) <= 0.1
    note("median and worst", [np.median(errors), max(errors)], "{:.2f}")
    assert np.median(errors) <= 1.5 and max(errors) <= 2.5


@slow
def test_twins_at_other_loads_and_of_other_tables():
    errors = [slowdown_errors(fitted(name, table), name, table, loads=(0.2, 0.45, 0.7))
              for name, table in public_tables("dc_univ1", "office_netflow", "web_epa95", "lan_lanl_binned", "dc_fb2010_coflow")]
    note("worst of each table", np.max(errors, axis=1), "{:.2f}")
    note("median", np.median(errors), "{:.2f}")
    assert np.median(errors) <= 1.5 and np.max(errors) <= 2.5


@slow
def test_twins_of_a_first_half_foretell_the_second_about_as_well_as_it_does():
    errors = []
    for name, table in public_tables("dc_univ1", "office_netflow", "web_epa95"):
        first, second = np.split(table, [np.searchsorted(table[:, 0], table[[0, -1], 0].mean())])
        model = fitted(name, first)
        itself = np.concatenate([np.divide(*(slowdowns(f"cat {stored_flows('half', h)}", h[:, 1].sum() / np.ptp(h[:, 0]) / load)
                                             for h in (first, second))) for load in (0.3, 0.6)])
        errors.append([slowdown_errors(model, name, second), np.maximum(itself, 1 / itself),
                       slowdown_errors(model, name, second, "--arrivals poisson", 3)])
        note(f"{name}: twins, the first half itself, Poisson", np.ravel(errors[-1]), "{:.2f}")
    note("medians", np.median(errors, axis=(0, 2)), "{:.2f}")
    note("worst", np.max(errors, axis=(0, 2)), "{:.2f}")
    twins, itself, _ = np.median(errors, axis=(0, 2))
    assert twins <= 1.5 * itself


@slow
def test_a_million_hosts_fit_a_small_model():
    rng = np.random.default_rng(1)
    n = 1200000
    source = np.where(rng.random(n) < 0.1, rng.zipf(1.5, n) % 100, rng.integers(100, 10 ** 6, n))
    destination = np.where(source < 100, source + 1, rng.integers(100, 10 ** 6, n))
    table = np.c_[np.cumsum(rng.exponential(1e-3, n)), np.ceil(rng.lognormal(9, 2.5, n)), source, destination]
    model = fitted("many", table)
    note("bytes of the model", os.path.getsize(model), "{}")
    assert check_pairs(model, table)[0] <= 0.1


main(globals())
