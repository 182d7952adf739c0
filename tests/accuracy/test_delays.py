"""Targets for delay, pools of servers, shared links and token buckets."""
import glob
import gzip
import heapq
import os
import tempfile

import numpy as np
from scipy import stats

from harness import error_of_mean, least_share, main, near, note, replicate, report, run, series, sized, slow, study, trace

folder = tempfile.TemporaryDirectory()


def pick(rows, metric, key="value"):
    return np.array([row[key] for row in rows if row["metric"] == metric], float)


def one(command, metric):
    return pick(report(f"{command} -q --only {metric}"), metric)[0]


def agrees(values, expected, what):
    near(np.mean(values), expected, error_of_mean(np.ravel(values)), what)


def poisson(rate, stream, options, hurst=0.5):
    seed = f"-s 1 --stream {stream}"
    return report(f"ssgen-seq -H {hurst} {seed} -b | ssmarg exponential:mean={1 / rate} -b | ssqueue -q {seed} {options}")


def erlang_b(servers, busy):
    return stats.poisson.pmf(servers, busy) / stats.poisson.cdf(servers, busy)


def erlang_c(servers, busy):
    return erlang_b(servers, busy) / (1 - busy / servers * (1 - erlang_b(servers, busy)))


def test_pools_agree_with_mmk():
    for servers, busy in (3, 2), (40, 34):
        options = f"-m packet --service exponential:mean=1 --servers {servers} -n 4e5 --quantiles 0.95 --mean {1 / busy} --theory"
        runs = replicate(lambda k: poisson(busy, k, options), 16)
        wait = erlang_c(servers, busy) / (servers - busy)
        expected = {"wait": wait, "response": wait + 1, "queue": busy * (wait + 1),
                    "wait-quantile": np.log(erlang_c(servers, busy) / 0.05) / (servers - busy)}
        for metric, value in expected.items():
            agrees([pick(r, metric) for r in runs], value, f"{metric} of {servers}")
            near(pick(runs[0], metric, "theory")[0], value, 1e-10 * value, metric)


def test_loss_agrees_with_erlang_b_whatever_the_service():
    for service in "exponential:mean=1", "lognormal:mean=1,sd=2", "constant:value=1":
        runs = replicate(lambda k: poisson(8, k, f"-m packet --service {service} --servers 10 --waiting 0 -n 2e5"), 16)
        agrees([pick(r, "loss") for r in runs], erlang_b(10, 8), service)


def test_a_limit_on_waiting_agrees_with_mmkb():
    states = np.cumprod([1] + [5 / min(n, 4) for n in range(1, 11)])
    for limit in "--waiting 6", "--buffer 10":
        options = f"-m packet --service exponential:mean=1 --servers 4 {limit} -n 2e5 --mean 0.2 --theory"
        runs = replicate(lambda k: poisson(5, k, options), 12)
        agrees([pick(r, "loss") for r in runs], states[-1] / states.sum(), limit)
        near(pick(runs[0], "loss", "theory")[0], states[-1] / states.sum(), 1e-12)


def test_poisson_arrivals_need_the_servers_of_erlang():
    """The targets lie midway, in the logarithm, between what one server more and one fewer give."""
    loss = np.sqrt(erlang_b(29, 20) * erlang_b(30, 20))
    late = np.sqrt(erlang_c(26, 20) * np.exp(-6 * 0.2) * erlang_c(27, 20) * np.exp(-7 * 0.2))
    for target, servers in (f"--target-loss {loss}", 30), (f"--target-delay 0.2 --metric wait --quantiles {1 - late}", 27):
        rows = poisson(20, 0, f"-m packet --service exponential:mean=1 -n 2e6 --theory {target}")
        assert pick(rows, "servers") == servers and pick(rows, "servers", "theory") == servers, rows


def test_a_shared_link_agrees_with_processor_sharing():
    """The mean slowdown is 1 / (1 - load) in every class, whatever the sizes."""
    for sizes in "exponential:mean=1", "lognormal:mean=1,sd=2":
        runs = replicate(lambda k: poisson(1.2, k, f"-m shared --gaps --service {sizes} --rate 2 --classes 0.5,2 -n 3e5"), 16)
        agrees([pick(r, "response") for r in runs], 0.5 / 0.4, sizes)
        agrees([pick(r, "slowdown") for r in runs], 1 / 0.4, sizes)
        for c in range(3):
            agrees([pick(r, "class-slowdown")[c] for r in runs], 1 / 0.4, f"{sizes}, class {c}")


@study
def test_intervals_hold_or_are_not_printed():
    """Under long memory the truth is the mean of all the runs."""
    pool, shared = "-m packet --servers 10 --service", "-m shared --gaps --rate 1 --service"
    cases = [(8, 0.5, f"{pool} exponential:mean=1", "wait", erlang_c(10, 8) / 2),
             (8, 0.5, f"{pool} pareto:shape=1.5,min={1 / 3} --waiting 0", "loss", erlang_b(10, 8)),
             (0.6, 0.5, f"{shared} exponential:mean=1", "slowdown", 2.5),
             (0.6, 0.5, f"{shared} exponential:mean=1 --classes 1", "class-slowdown", 2.5),
             (0.6, 0.5, f"{shared} pareto:shape=1.5,min={1 / 3}", "slowdown", 2.5),
             (0.6, 0.5, f"{shared} lognormal:mean=1,sd=2", "response", 2.5),
             (6, 0.75, f"{pool} exponential:mean=1", "response", None),
             (0.4, 0.7, f"{shared} exponential:mean=1", "slowdown", None),
             (1, 0.5, "-m bucket --gaps --unit packets --rate 1.2 --burst 5", "loss", None),
             (1, 0.75, "-m bucket --gaps --unit packets --rate 1.2 --burst 5", "loss", None)]
    for rate, hurst, options, metric, truth in cases:
        runs = replicate(lambda k: poisson(rate, k, f"{options} -n 1e5", hurst), sized(200, 30))
        value, lo, hi = np.array([[pick(r, metric, key)[0] for r in runs] for key in ("value", "lo", "hi")])
        truth = truth or value.mean()
        missed = (lo > truth) | (hi < truth)
        note(f"{options}, H {hurst}, {metric}: printed, missed", (np.mean(~np.isnan(lo)), missed.mean()), "{:.3f}")
        assert 1 - missed.mean() >= least_share(0.88, len(runs))


def plain_pool(times, service, servers, places=np.inf):
    """The waits, with inf for a request that is turned away."""
    free, starts, waits = [0.0] * servers, [], []
    for time, work in zip(times, service):
        while starts and starts[0] <= time:
            heapq.heappop(starts)
        if free[0] > time and len(starts) >= places:
            waits.append(np.inf)
            continue
        start = max(time, free[0])
        heapq.heapreplace(free, start + work)
        heapq.heappush(starts, start)
        waits.append(start - time)
    return np.array(waits)


def plain_shared(times, sizes, rate):
    """The responses, by taking what is served from every flow at every step."""
    flows, left, now, response = np.empty(0, int), np.empty(0), 0.0, np.zeros(len(times))
    for i, time in enumerate([*times, np.inf]):
        while len(flows) and now + left.min() * len(flows) / rate <= time:
            now += left.min() * len(flows) / rate
            left = left - left.min()
            response[flows[left <= 0]] = now - times[flows[left <= 0]]
            flows, left = flows[left > 0], left[left > 0]
        if i < len(times):
            left = np.append(left - (time - now) * rate / max(len(flows), 1), sizes[i])
            flows, now = np.append(flows, i), time
    return response


def plain_bucket(times, sizes, rate, burst):
    """The share of the events that find too few tokens."""
    tokens, dropped = burst, 0
    for gap, size in zip(np.diff(times, prepend=times[0]), sizes):
        tokens = min(burst, tokens + rate * gap)
        dropped += size > tokens
        tokens -= size * (size <= tokens)
    return dropped / len(times)


def stored(name, times, values, heading):
    path = os.path.join(folder.name, name)
    np.savetxt(path, np.c_[times, values], "%.17g", header=f"time {heading}", comments="")
    return path


def check_against_plain_simulations(name, times, sizes):
    """Times are rounded to a binary fraction, so that ties are exact for both. A least value must
    meet its target, and one a little lower must not, by a share `step` that is far above rounding."""
    times = np.round(np.sort(times - times.min()) * 2 ** 18) / 2 ** 18
    command = f"ssqueue {stored(name, times, sizes, 'size')} --as-is -c time --weight size"
    demand, step, late = sizes.sum() / times[-1], 1e-6, len(times) // 100
    rate = 2.0 ** np.floor(np.log2(demand / 4))
    service = sizes / rate

    servers = int(one(f"{command} --rate {rate} --target-delay {service.mean()} --metric wait", "servers"))
    waits = plain_pool(times, service, servers)
    np.testing.assert_allclose(series(f"{command} -q --rate {rate} --servers {servers} --series wait"), waits, atol=1e-9 * times[-1])
    assert (waits > service.mean()).sum() <= late, name
    assert servers - 1 < demand / rate or (plain_pool(times, service, servers - 1) > service.mean()).sum() > late, name
    lost = np.isinf(plain_pool(times, service, 6, 5)).mean()
    near(one(f"{command} --rate {rate} --servers 6 --waiting 5", "loss"), lost, 1e-12, name)

    delay = np.quantile(plain_pool(times, sizes / (3 * demand), 1) + sizes / (3 * demand), 0.99)
    link = one(f"{command} --target-delay {delay}", "capacity")
    missed = [(plain_pool(times, sizes / c, 1) + sizes / c > delay).sum() for c in (link * (1 + step), link * (1 - step))]
    assert missed[0] <= late < missed[1], (name, missed)

    np.testing.assert_allclose(series(f"{command} -q -m shared --rate {3 * demand} --series response"),
                               plain_shared(times, sizes, 3 * demand), rtol=1e-6, atol=1e-12 * times[-1])

    for target in 0, 0.01:
        burst = one(f"{command} -m bucket --rate {2 * demand} --target-loss {target}", "burst")
        assert plain_bucket(times, sizes, 2 * demand, burst * (1 + 1e-12)) <= target, name
        assert plain_bucket(times, sizes, 2 * demand, burst * (1 - step)) > target, name
    fewest = one(f"{command} -m bucket --burst {2 * burst + sizes.max()} --target-loss 0.001", "capacity")
    assert plain_bucket(times, sizes, fewest * (1 + 1e-12), 2 * burst + sizes.max()) <= 0.001, name


def test_random_events_agree_with_plain_simulations():
    for seed in range(4):
        rng = np.random.default_rng(seed)
        times = np.cumsum(rng.pareto(1.5, 3000) * (rng.random(3000) < 0.8))
        check_against_plain_simulations(f"random{seed}", times, np.floor(rng.lognormal(3, 2, 3000)))


def shared_traces(*kinds):
    """Gives the name, the times and the second column of each."""
    for kind in kinds:
        for path in sorted(glob.glob(trace(kind).strip("'") + "/*.tsv*")):
            with (gzip.open if path.endswith(".gz") else open)(path, "rt") as table:
                yield os.path.basename(path).split(".")[0], *np.loadtxt(table, skiprows=1, usecols=(0, 1), unpack=True)


@study
def test_traces_agree_with_plain_simulations():
    for name, times, sizes in shared_traces("events", "requests", "flows"):
        check_against_plain_simulations(name, times[:sized(None, 2000)], sizes[:sized(None, 2000)])


def request_traces():
    """Traces of sizes get service times that keep three servers busy."""
    yield from shared_traces("requests")
    for name, times, sizes in shared_traces("events"):
        if name in ("llm_azure_code", "web_nasa_aug95", "disk_cloudphysics"):
            yield name, times, sizes * 3 * times[-1] / sizes.sum()


def pool_targets(service):
    return [f"--metric wait --target-delay {share * service.mean()}s --quantiles {p}" for share in (0.1, 1) for p in (0.9, 0.99)]


def halves(name, times, values, heading):
    """Each half foretells the other, the first by a trace that is run backwards."""
    for way, (t, v) in enumerate(((times, values), (times[-1] - times[::-1], values[::-1]))):
        first = t < t[-1] / 2
        yield stored(f"{name}{way}a", t[first], v[first], heading), stored(f"{name}{way}b", t[~first], v[~first], heading), t[-1] / 2


def holds(past, future, length, question, metric):
    rows = report(f"ssqueue -q --as-is {past} {question} --next {length}s --confidence 0.9")
    need = one(f"ssqueue --as-is {future} {question}", metric)
    return pick(rows, f"next-{metric}", "lo")[0] <= need <= pick(rows, f"next-{metric}", "hi")[0]


@slow
def test_the_range_of_next_holds_the_other_half():
    """The constants of the range were fitted to series at a target loss, and to none of these."""
    held = {"servers": [], "capacity for a delay": [], "shared link": [], "burst": []}
    for name, times, service in request_traces():
        held["servers"] += [[holds(*half, target, "servers") for target in pool_targets(service)]
                            for half in halves(name, times, service, "service")]
    for name, times, sizes in shared_traces("events", "flows"):
        demand, gap = sizes.sum() / times[-1], times[-1] / len(times)
        both = list(halves(name, times, sizes, "size"))
        for key, method in ("capacity for a delay", "trace"), ("shared link", "shared"):
            held[key] += [[holds(*half, f"-m {method} --target-delay {k * gap}s", "capacity") for k in (3, 30)] for half in both]
        held["burst"] += [[holds(*half, f"-m bucket --weight size --rate {k * demand} --target-loss {loss}", "burst")
                           for k in (2, 5) for loss in (0, 0.01)] for half in both]
    for key, cases in held.items():
        note(f"{key}: cases, held forwards, held both ways", (np.size(cases), np.mean(cases[::2]), np.mean(cases)), "{:.3g}")
    assert all(np.mean(cases) >= 0.8 for cases in held.values())


@slow
def test_twins_need_the_servers_of_their_trace():
    """The fit sees the whole of each trace, but is tuned to one server and to no pool."""
    errors = []
    for name, times, service in request_traces():
        path = stored(name, times, service, "service")
        run(f"ssfit -q {path} -o {path}.model")
        for k in range(9):
            run(f"sstwin -q --packets {path}.model -s 1 --stream {k} --duration {times[-1]} -o {path}{k}")
        needs = np.array([[one(f"ssqueue --as-is {path}{k} {target}", "servers") for k in ["", *range(9)]]
                          for target in pool_targets(service)])
        error = np.median(needs[:, 1:], axis=1) / needs[:, 0] - 1
        note(f"{name}: the trace's servers, and the error of the median twin", np.r_[needs[:, 0], error], "{:.4g}")
        errors.append(np.median(abs(error)))
    note("error of each trace", errors, "{:.3f}")
    assert np.median(errors) <= 0.15


main(globals())
