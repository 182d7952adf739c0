import tempfile

import numpy as np
from scipy import stats

from harness import error_of_mean, least_share, main, near, note, replicate, report, series, sized, study

SERVICE = "--service exponential:mean=1"


def packets(load, stream, options, hurst=0.5, method="cascade"):
    seed = f"-s 1 --stream {stream}"
    return report(f"ssgen-seq -m {method} -H {hurst} {seed} -b | ssmarg exponential:mean={1 / load} -b"
                  f" | ssqueue -m packet {seed} {options}")


def pick(rows, metric, key="value"):
    return np.array([row[key] for row in rows if row["metric"] == metric], float)


def agrees(values, expected, what):
    limit = error_of_mean(values)
    assert (abs(np.mean(values, axis=0) - expected) <= limit).all(), (what, np.mean(values, axis=0), expected)


def test_mm1_and_md1_agree_with_theory():
    for load in 0.6, 0.8:
        for service, wait in (SERVICE, load / (1 - load)), ("--rate 1", load / (1 - load) / 2):
            runs = replicate(lambda k: packets(load, k, f"{service} -n 5e5 --mean {1 / load} --theory"), 20)
            for metric, value in ("wait", wait), ("response", wait + 1), ("queue", load * (wait + 1)):
                agrees([pick(r, metric) for r in runs], value, f"{metric} at {load}")
                near(pick(runs[0], metric, "theory")[0], value, 1e-12)


@study
def test_mm1b_agrees_with_theory():
    sizes = np.arange(5, 31, 5)
    for load, n in sized([(0.6, "4e7"), (0.8, "1e6")], [(0.8, "3e5")]):
        loss = (1 - load) * load ** sizes / (1 - load ** (sizes + 1))
        options = f"{SERVICE} -n {n} --buffer 5,10,15,20,25,30 --mean {1 / load} --theory"
        runs = replicate(lambda k: packets(load, k, options), 20)
        note(f"M/M/1/B loss over theory at {load}", np.mean([pick(r, "loss") for r in runs], axis=0) / loss)
        agrees([pick(r, "loss") for r in runs], loss, f"loss at {load}")
        np.testing.assert_allclose(pick(runs[0], "loss", "theory"), loss, rtol=1e-12)


@study
def test_sequential_intervals_cover():
    for analysis in "batch", "spectral":
        for load in sized((0.6, 0.8), [0.6]):
            options = f"{SERVICE} --precision 0.05 --analysis {analysis}"
            runs = replicate(lambda k: packets(load, k, options), sized(200, 50))
            wait = load / (1 - load)
            share = np.mean([pick(r, "wait", "lo") <= wait <= pick(r, "wait", "hi") for r in runs])
            note(f"{analysis} at {load}: coverage, run length",
                 (share, np.mean([pick(r, "observations") for r in runs])), "{:.6g}")
            assert share >= least_share(0.88, len(runs))


def test_loss_rises_with_h():
    losses = [[pick(packets(0.6, k, f"{SERVICE} --buffer 10,30 -n 2e5", hurst, "srp"), "loss") for k in range(12)]
              for hurst in (0.6, 0.7, 0.8)]
    note("SSM/M/1/10 loss", np.mean(losses, axis=1)[:, 0], "{:.3g}")
    for lower, higher in zip(losses, losses[1:]):
        assert (stats.ttest_ind(higher, lower, equal_var=False, alternative="greater").pvalue < 0.01).all()


def test_long_memory_is_flagged_and_does_not_stop_the_run():
    runs = replicate(lambda k: packets(0.6, k, f"{SERVICE} --buffer 10 --precision 0.2 -n 3e5", 0.8, "srp"), 40)
    notes = {(row["metric"], row["note"]) for r in runs for row in r if row["metric"] in ("loss", "observations")}
    assert notes == {("loss", "correlated"), ("observations", "precision-not-reached")}, notes


def test_slotted_queues_agree_with_a_plain_loop():
    work, rate, size = np.random.default_rng(1).exponential(size=5000), 1.2, 3
    fluid, frame, q, r = [], [], 0, 0
    for a in work:
        fluid.append(q := min(size, max(0, q + a - rate)))
        frame.append(r := max(0, r + (a if r + a - rate <= size else 0) - rate))
    for method, expected in ("fluid", fluid), ("frame", frame):
        ours = series(f"ssqueue --from f64 -m {method} --rate {rate} --buffer {size} --series queue", work)
        np.testing.assert_allclose(ours, expected, rtol=0, atol=1e-12)


def test_the_capacity_for_packets_is_where_a_plain_loop_meets_the_target():
    """The search leaves out quiet periods, and the loop leaves out nothing."""
    rng = np.random.default_rng(1)
    times = np.cumsum(rng.lognormal(-7, 1.5, 3000)).round(6)
    sizes = np.minimum(40 * (1 + rng.pareto(1.2, 3000)), 9000).round()
    table = tempfile.NamedTemporaryFile()
    np.savetxt(table.name, np.c_[times, sizes], ["%.6f", "%d"])

    def loss(rate, fits):
        present, lost = [], 0
        for time, size in zip(times, sizes):
            present = [p for p in present if p[0] > time]
            if fits(rate, [p[1] for p in present] + [size]):
                present.append(((present[-1][0] if present else time) + size / rate, size))
            else:
                lost += 1
        return lost / len(times)

    for buffer, fits in (("8", lambda _, held: len(held) <= 8), ("10000 --unit bytes", lambda _, held: sum(held) <= 10000),
                         ("50ms", lambda rate, held: sum(held) <= 0.05 * rate)):
        for target in 0, 0.003, 0.02:
            rate = report(f"ssqueue -q -m trace -c 1 --weight 2 --buffer {buffer} --target-loss {target} --only capacity {table.name}")[0]
            rate = rate["value"] or rate["lo"]
            assert loss(rate * (1 + 1e-8), fits) <= target < loss(rate * (1 - 1e-6), fits), (buffer, target, rate)


def test_waits_quantiles_and_tails_agree_with_lindley():
    gaps = np.random.default_rng(2).exponential(1.25, size=20000)
    waits = np.zeros(len(gaps))
    for i in range(1, len(gaps)):
        waits[i] = max(0, waits[i - 1] + 1 - gaps[i])
    np.testing.assert_allclose(series("ssqueue --from f64 -m packet --rate 1 --series wait", gaps), waits, atol=1e-9)
    rows = report("ssqueue --from f64 -m packet --rate 1 --quantiles 0.5,0.99 --tail 2", gaps)
    np.testing.assert_allclose(pick(rows, "wait-quantile"), np.quantile(waits, (0.5, 0.99)), rtol=0.005)
    near(pick(rows, "tail")[0], np.mean(np.ceil(waits) > 2), 1e-12)


def test_norros_and_the_run_length():
    kappa = 0.8 ** 0.8 * 0.2 ** 0.2
    rows = report("ssqueue --theory-only -H 0.8 --mean 10 --sd 3 --rate 14 --tail 50")
    near(pick(rows, "tail")[0], np.exp(-4 ** 1.6 * 50 ** 0.4 / (2 * kappa ** 2 * 9)), 1e-15)
    # Jeong (2002), Table F.1, which takes z = 1.96.
    for load, length in (0.6, 60441), (0.8, 189775), (0.9, 681072):
        rows = report(f"ssqueue -m packet --theory-only {SERVICE} --load {load} --precision 0.05")
        near(pick(rows, "observations")[0] * (1.96 / stats.norm.isf(0.025)) ** 2, length, 1.5)


def weighted_quantiles(ages, weights):
    order = np.argsort(ages)
    below = np.cumsum(np.array(weights)[order])
    return np.array(ages)[order][np.searchsorted(below, np.array([0.1, 0.5, 0.9]) * below[-1] * (1 - 1e-12))]


def test_the_time_scale_of_loss_agrees_with_a_plain_loop():
    x = series("ssgen-seq -n 30000 -s 1 -b | ssmarg exponential:mean=1 -b | ssbin --sum 1")
    for method, buffer in ("fluid", 0), ("fluid", 9), ("frame", 9):
        queue, emptied, ages, weights = 0, 0, [], []
        for t, work in enumerate(x, 1):
            over = max(0, queue + work - 1.5 - buffer)
            queue = max(0, queue + work - 1.5 - (work if over and method == "frame" else over))
            if over:
                ages.append(t - emptied)
                weights.append(over if method == "fluid" else 1)
            emptied = emptied if queue > 1e-12 else t
        rows = report(f"ssqueue --from f64 -q -m {method} --rate 1.5 --buffer {buffer} --time-scale", x)
        assert np.allclose(pick(rows, "time-scale"), weighted_quantiles(ages, weights), rtol=0.004), method
    leaves, began, ages = [], 0, []
    for now in np.cumsum(x):
        leaves = [t for t in leaves if t > now]
        began = began if leaves else now
        if len(leaves) == 5:
            ages.append(now - began)
        else:
            leaves.append(max(leaves, default=now) + 0.5)
    rows = report("ssqueue --from f64 -q -m packet --rate 2 --buffer 5 --only time-scale", x)
    assert np.allclose(pick(rows, "time-scale"), weighted_quantiles(ages, np.ones(len(ages))), rtol=0.004)


def test_norross_time_scale_lies_among_those_of_the_loss():
    rows = report("ssgen-fgn -H 0.7 -n 2^21 --mean 10 -s 1 -b"
                  " | ssqueue -q --rate 10.5 --buffer 3,10,20 --only time-scale --theory -H 0.7 --mean 10")
    value, theory = (pick(rows, "time-scale", key).reshape(3, 3) for key in ("value", "theory"))
    assert np.allclose(theory[:, 1], np.array([3, 10, 20]) * 0.7 / 0.3 / 0.5)
    assert all(value[:, 0] < theory[:, 1]) and all(theory[:, 1] < value[:, 2])


main(globals())
