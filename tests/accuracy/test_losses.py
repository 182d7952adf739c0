"""ssloss against exact losses, against plain simulation in NumPy, and against another implementation."""
import os
import tempfile

import numpy as np
from scipy import integrate, optimize, stats

from harness import SIGMAS, WITHOUT_FIT_ERROR, main, least_share, near, note, replicate, report, run, series, sized, slow, study

RUNS = 200

folder = tempfile.TemporaryDirectory()


def estimate(options, stream=0, metric="loss"):
    return report(f"ssloss -q {options} -s 1 --stream {stream} -j 1 --only {metric}")[0]


def log_error(row):
    return np.log(row["hi"] / row["value"]) / 1.96


def exponential_loss(rate, buffer, step=0.02):
    """Iterates the law of the queue on a grid. Every term is positive, so small values stay accurate."""
    states, served = round(buffer / step) + 1, round(rate / step)
    work = np.exp(-step * np.arange(states + served)) * 2 * (np.cosh(step) - 1) / step
    work[0] = 1 + np.expm1(-step) / step
    law, to_full = np.eye(1, states)[0], np.exp(-(rate + buffer - step * np.arange(states)))
    for _ in range(150):
        before = np.convolve(law, work)
        full = law @ to_full * np.expm1(step) / step
        law = np.concatenate([[before[:served + 1].sum()], before[served + 1:served + states - 1], [full]])
    return law @ to_full


def bufferless_loss(dist, rate):
    return integrate.quad(dist.sf, rate, np.inf, epsabs=0)[0] / dist.mean()


def exact_cases():
    for buffer in 6, 23.5, 32:
        yield f"-H 0.5 --marginal exponential:mean=1 --rate 2 --buffer {buffer}", exponential_loss(2, buffer)
    yield "-H 0.8 --marginal gamma:shape=4,scale=1 --rate 28 --buffer 0", bufferless_loss(stats.gamma(4), 28)
    yield "-H 0.9 --marginal lognormal --rate 300 --buffer 0", bufferless_loss(stats.lognorm(1), 300)
    yield "--marginal gamma:shape=4,scale=1 --sources 10 --rate 80 --buffer 0", bufferless_loss(stats.gamma(40), 80)
    yield coinciding_frames(12, 10, 900)


def coverage(rows, truth):
    return np.mean([row["lo"] is not None and row["lo"] <= truth <= row["hi"] for row in rows])


def test_exact_losses():
    for options, truth in exact_cases():
        row = estimate(options)
        near(np.log(row["value"] / truth), 0, SIGMAS * log_error(row), options)


def test_the_tail_of_independent_exponential_work():
    """The queue is that of D/M/1: P(Q > b) = s exp(-(1 - s) b), where s = exp(-rate (1 - s))."""
    s = 0.0
    for _ in range(99):
        s = np.exp(-2 * (1 - s))
    for level in 0, 25:
        row = estimate(f"-H 0.5 --marginal exponential:mean=1 --rate 2 --tail {level}", metric="tail")
        near(np.log(row["value"] / s) + (1 - s) * level, 0, SIGMAS * log_error(row), level)


def test_a_pattern_of_frames_with_no_buffer():
    row = estimate("--gop IPP I=gamma:shape=9,scale=2 P=exponential:mean=3 --rate 70 --buffer 0")
    truth = (18 * bufferless_loss(stats.gamma(9, scale=2), 70) + 6 * bufferless_loss(stats.expon(scale=3), 70)) / 24
    near(np.log(row["value"] / truth), 0, SIGMAS * log_error(row))


def coinciding_frames(period, sources, rate):
    """With k normal I frames among normal B frames, the work is normal too."""
    k = np.arange(sources + 1)
    mean, sd = 100 * k + 10 * (sources - k), np.sqrt(100 * k + 9 * (sources - k))
    loss = stats.binom.pmf(k, sources, 1 / period) @ normal_excess(mean, sd, rate)
    return (f"--gop I{'B' * (period - 1)} I=normal:mean=100,sd=10 B=normal:mean=10,sd=3 --sources {sources} --rate {rate}"
            " --buffer 0"), loss / (sources * (10 + 90 / period))


def test_large_frames_that_coincide():
    for case in (12, 1, 60), (12, 10, 400), (12, 10, 900), (250, 3, 290), (12, 100, 3500):
        options, truth = coinciding_frames(*case)
        row = estimate(options + " --precision 0.2")
        near(np.log(row["value"] / truth), 0, SIGMAS * log_error(row), case)


def test_a_tail_that_one_large_sample_causes():
    """Far out, P(Q > b) = E(X - b)+ / (rate - mean), to within a few times mean / b (Pakes and Veraverbeke)."""
    for marginal, dist, level in ("lognormal", stats.lognorm(1), 2000), ("pareto:shape=4,min=1", stats.pareto(4), 300):
        row = estimate(f"-H 0.5 --marginal {marginal} --rate 5 --tail {level} --precision 0.2", metric="tail")
        truth = bufferless_loss(dist, level + 5 - dist.mean()) * dist.mean() / (5 - dist.mean())
        near(np.log(row["value"] / truth), 0, SIGMAS * log_error(row), marginal)


def test_the_values_of_another_implementation():
    """It has a mixture of shifted means only, in NumPy. Beside each loss is its relative standard error."""
    gamma, exponential = "gamma:mean=1000,sd=500", "exponential:mean=1"
    for marginal, hurst, rate, buffer, loss, error in (
            (gamma, 0.8, 1600, 1e4, 7.5e-4, 0.041), (gamma, 0.8, 2000, 1e4, 2.1e-5, 0.04),
            (gamma, 0.8, 2000, 1e5, 8.6e-11, 0.084), (gamma, 0.9, 4000, 1e4, 1.6e-8, 0.041),
            (exponential, 0.7, 2, 30, 6.0e-5, 0.018), (exponential, 0.7, 2, 200, 2.7e-12, 0.12),
            ("lognormal", 0.75, 5, 100, 2.7e-4, 0.02), ("lognormal", 0.75, 5, 2000, 4.1e-12, 0.038)):
        row = estimate(f"-H {hurst} --marginal {marginal} --rate {rate} --buffer {buffer}")
        note(f"{loss:.2g}", row["value"], "{:.3g}")
        near(np.log(row["value"] / loss), 0, SIGMAS * np.hypot(log_error(row), error), loss)


def check_coverage(options, truth, runs, metric="loss"):
    share = coverage(replicate(lambda k: estimate(options, k, metric), runs), truth)
    note(f"{options}: {metric}, coverage", (truth, share), "{:.3g}")
    assert share >= least_share(0.9, runs)


@study
def test_intervals_cover_exact_losses():
    for options, truth in exact_cases():
        check_coverage(options, truth, sized(RUNS, 10))


@study
def test_intervals_cover_an_exact_capacity():
    options = f"-H 0.5 --marginal exponential:mean=1 --buffer 23.5 --target-loss {exponential_loss(2, 23.5)}"
    check_coverage(options, 2, sized(RUNS, 10), "capacity")


def normal_excess(mean, sd, rate):
    z = (rate - mean) / sd
    return sd * (stats.norm.pdf(z) - z * stats.norm.sf(z))


@study
def test_intervals_cover_the_loss_of_very_skewed_or_negative_work():
    for options, truth in (
            ("--marginal lognormal:mu=0,sigma=4 --rate 1e6", stats.norm.sf(np.log(1e6) / 4 - 4) - 1e6 * stats.norm.sf(np.log(1e6) / 4) / np.exp(8)),
            ("--marginal lognormal:mu=0,sigma=3 --rate 100", stats.norm.sf(np.log(100) / 3 - 3) - 100 * stats.norm.sf(np.log(100) / 3) / np.exp(4.5)),
            ("--marginal normal:mean=1,sd=10 --rate 2", normal_excess(1, 10, 2) / normal_excess(1, 10, 0)),
            ("--marginal normal:mean=1,sd=10 --sources 9 --rate 60", normal_excess(9, 30, 60) / normal_excess(9, 30, 0))):
        check_coverage(options + " --buffer 0", truth, sized(RUNS, 20))


def twin_model(name, marginal, hurst, profile):
    """A twin whose scores are FGN plus a profile. Its Gaussian part is white, so it would not do."""
    path = os.path.join(folder.name, name)
    with open(path, "w") as file:
        file.write(f"selfsim-model 2\nprocess fgn\nH 0.5\nmarginal * {marginal}\n"
                   f"twin gaussian 0\nfgn {hurst}\nprofile {profile}\nscores 2 -9 -9 9 9\nend\n")
    return path


def cyclic_cases():
    """One slot in 8 has the mean 135 and the others 95. Sources that keep their own time are in that slot
    with the chance 1/8, and the work is normal once it is known how many are."""
    model = twin_model("cycle", "normal:mean=100,sd=10", 0.7, "8 8 common 3.5" + " -0.5" * 7)
    for sources, cycle, target in (600, "common", 1e-2), (20, "common", 1e-9), (600, "own", 1e-9), (20, "own", 1e-6):
        k = np.arange(sources + 1)
        chance = stats.binom.pmf(k, sources, 1 / 8) if cycle == "own" else (k == 0) * 7 / 8 + (k == sources) / 8
        rate = optimize.brentq(lambda c: chance @ normal_excess(95 * sources + 40 * k, 10 * np.sqrt(sources), c)
                               - target * 100 * sources, 100 * sources, 200 * sources)
        yield f"{model} --sources {sources} --cycle {cycle} --buffer 0", rate, target


def test_many_twins_with_a_cycle_need_their_exact_capacity():
    for options, rate, target in cyclic_cases():
        row = estimate(f"{options} --target-loss {target}", metric="capacity")
        near(row["value"], rate, SIGMAS * (row["hi"] - row["value"]) / 1.96, options)


@slow
def test_intervals_cover_the_exact_answers_of_many_twins():
    for options, rate, target in cyclic_cases():
        check_coverage(f"{options} --target-loss {target}", rate, RUNS // 2, "capacity")
    check_coverage(f"{options} --rate {rate}", target, RUNS // 2)


def test_a_pool_of_a_twin_agrees_with_biased_scores():
    """The same traffic, as a twin and as a Gaussian part. The two methods share only the queue."""
    marginal = "gamma:mean=1,sd=1"
    model = twin_model("plain", marginal, 0.75, "0")
    for question, metric in (("--sources 20 --rate 36 --buffer 60", "loss"), ("--sources 20 --rate 34 --tail 80", "tail"),
                             ("--sources 100 --target-loss 1e-8 --slot 1ms --buffer 2ms", "capacity")):
        rows = [estimate(f"{traffic} {question} --precision 0.2", metric=metric)
                for traffic in (model, f"-H 0.75 --marginal {marginal}")]
        note(question, [row["value"] for row in rows], "{:.4g}")
        near(np.log(rows[0]["value"] / rows[1]["value"]), 0, SIGMAS * np.hypot(*map(log_error, rows)), question)


def test_a_slight_cycle_rules_many_sources():
    """The swing is 2% of one source's variance. A sum of n exponentials is gamma."""
    n, means = 2 ** 15, 100 * (1 + 0.2 * np.sin(2 * np.pi * np.arange(288) / 288))
    truth = optimize.brentq(lambda c: np.mean(1000 * means * stats.gamma.sf(c / means, 1001) - c * stats.gamma.sf(c / means, 1000))
                            - 1e-3 * 1e5, 1e5, 2e5)
    model = os.path.join(folder.name, "slight")
    run(f"ssfit -q --from f64 -o {model}", np.random.default_rng(1).exponential(np.resize(means, n)))
    row = estimate(f"{model} --sources 1000 --target-loss 1e-3 --buffer 0", metric="capacity")
    # The trace gives its mean to 1 / sqrt(n) of it, and the amplitude to sqrt(2 / n).
    near(row["value"], truth, SIGMAS * 1e5 * np.sqrt(3 / n))


def plain_loss(hurst, marginal, sources, rate, buffer, mean, batches):
    """From independent runs of 512 slots, of which the first 128 warm the queue up."""
    def batch(seed):
        work = series(f"ssgen-fgn -H {hurst} -n 512 --runs 20000 -s {seed} -b | ssmarg -q {marginal}")
        work = work.reshape(-1, sources, 512).sum(1).T.copy()
        queue, lost = np.zeros((2, work.shape[1]))
        for slot, arrivals in enumerate(work):
            queue += arrivals - rate
            lost += np.maximum(queue - buffer, 0) * (slot >= 128)
            np.clip(queue, 0, buffer, out=queue)
        return lost / (384 * mean)
    losses = np.concatenate(replicate(batch, batches))
    return losses.mean(), losses.std() / np.sqrt(len(losses)) / losses.mean()


@study
def test_intervals_cover_plain_simulation():
    """Plain simulation is the less precise, so the estimates' mean must agree with it, and their
    intervals cover the best value that the two together give."""
    gamma, film = "gamma:mean=1,sd=0.5", "starwars-jpeg"
    film_mean = series(f"ssgen-seq -H 0.5 -n 1e7 -s 1 -b | ssmarg {film}").mean()
    cases = ((gamma, 10, 0.9, 1e-3), (gamma, 10, 0.7, 1e-4), (gamma, 1, 0.7, 1e-5), (gamma, 1, 0.9, 1e-4),
             ("lognormal", 1, 0.7, 1e-5), ("lognormal", 1, 0.9, 1e-3), (film, 1, 0.7, 1e-5), (film, 1, 0.9, 1e-4))
    runs = sized(RUNS, 20)
    for marginal, sources, hurst, target in cases[:sized(None, 1)]:
        mean = {gamma: 1, film: film_mean, "lognormal": np.exp(0.5)}[marginal]
        traffic = f"-H {hurst} --marginal {marginal} --sources {sources} --buffer {2 * mean}"
        rate = estimate(f"{traffic} --target-loss {target}", RUNS, "capacity")["value"]
        plain, plain_error = plain_loss(hurst, marginal, sources, rate, 2 * mean, sources * mean, sized(30, 4))
        rows = replicate(lambda k: estimate(f"{traffic} --rate {rate}", k), runs)
        values = np.array([row["value"] for row in rows])
        error = values.std() / np.sqrt(runs) / values.mean()
        best = np.average([plain, values.mean()], weights=[plain_error ** -2, error ** -2])
        note(f"{marginal}, {sources} sources, H = {hurst}: plain loss, its error, ratio, coverage, of plain alone",
             (plain, plain_error, values.mean() / plain, coverage(rows, best), coverage(rows, plain)), "{:.3g}")
        near(np.log(values.mean() / plain), 0, SIGMAS * np.hypot(plain_error, error))
        assert coverage(rows, best) >= least_share(0.9, runs)


@slow
def test_a_capacity_from_plain_twins_covers_that_of_a_long_run():
    """The pool is too small a sample here, so the twin is simulated, at a commoner loss than the target."""
    model, target, runs = os.path.join(folder.name, "cascade"), 1e-4, 100
    run(f"ssgen-seq -m mwm -n 2^13 -s 1 -b | ssfit -q --twin cascade | {WITHOUT_FIT_ERROR} >{model}")
    rows = replicate(lambda k: report(f"ssloss -q {model} --buffer 100 --target-loss {target} -s 1 --stream {k} -j 1"
                                      " --only capacity,observations"), runs)
    assert np.median([observations["value"] for _, observations in rows]) > 2 ** 23  # far more than a pool's search takes
    capacities = [capacity for capacity, _ in rows]
    rates = np.mean([row["value"] for row in capacities]) * np.array([0.97, 1, 1.03])
    losses = replicate(lambda k: report(f"sstwin {model} -n 2^20 --runs 1000 -s 2 -b"
                                        f" | ssqueue -q --rate {rates[k]} --buffer 100 --only loss")[0]["value"], 3)
    truth = np.interp(np.log(target), np.log(losses[::-1]), rates[::-1], np.nan, np.nan)
    note("capacity of a long run, the mean estimate, and coverage", (truth, rates[1], coverage(capacities, truth)))
    assert coverage(capacities, truth) >= least_share(0.9, runs) and np.isfinite(truth)


main(globals())
