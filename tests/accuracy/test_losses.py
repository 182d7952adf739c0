"""ssloss against exact losses, against plain simulation in NumPy, and against another implementation."""
import numpy as np
from scipy import integrate, stats

from harness import SIGMAS, main, near, note, replicate, report, series, slow

RUNS = 200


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
    z = (rate - mean) / sd
    loss = stats.binom.pmf(k, sources, 1 / period) @ (sd * (stats.norm.pdf(z) - z * stats.norm.sf(z)))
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


@slow
def test_intervals_cover_exact_losses():
    for options, truth in exact_cases():
        share = coverage(replicate(lambda k: estimate(options, k), RUNS), truth)
        note(f"{options}: loss, coverage", (truth, share), "{:.3g}")
        assert share >= 0.9


@slow
def test_intervals_cover_an_exact_capacity():
    options = f"-H 0.5 --marginal exponential:mean=1 --buffer 23.5 --target-loss {exponential_loss(2, 23.5)}"
    share = coverage(replicate(lambda k: estimate(options, k, "capacity"), RUNS), 2)
    note("coverage", share, "{:.3g}")
    assert share >= 0.9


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


@slow
def test_intervals_cover_plain_simulation():
    """Plain simulation is the less precise, so the estimates' mean must agree with it, and their
    intervals cover the best value that the two together give."""
    gamma, film = "gamma:mean=1,sd=0.5", "starwars-jpeg"
    film_mean = series(f"ssgen-seq -H 0.5 -n 1e7 -s 1 -b | ssmarg {film}").mean()
    for marginal, sources, hurst, target in ((gamma, 1, 0.7, 1e-5), (gamma, 1, 0.9, 1e-4), ("lognormal", 1, 0.7, 1e-5),
                                             ("lognormal", 1, 0.9, 1e-3), (film, 1, 0.7, 1e-5), (film, 1, 0.9, 1e-4),
                                             (gamma, 10, 0.7, 1e-4), (gamma, 10, 0.9, 1e-3)):
        mean = {gamma: 1, film: film_mean, "lognormal": np.exp(0.5)}[marginal]
        traffic = f"-H {hurst} --marginal {marginal} --sources {sources} --buffer {2 * mean}"
        rate = estimate(f"{traffic} --target-loss {target}", RUNS, "capacity")["value"]
        plain, plain_error = plain_loss(hurst, marginal, sources, rate, 2 * mean, sources * mean, 30)
        rows = replicate(lambda k: estimate(f"{traffic} --rate {rate}", k), RUNS)
        values = np.array([row["value"] for row in rows])
        error = values.std() / np.sqrt(RUNS) / values.mean()
        best = np.average([plain, values.mean()], weights=[plain_error ** -2, error ** -2])
        note(f"{marginal}, {sources} sources, H = {hurst}: plain loss, its error, ratio, coverage, of plain alone",
             (plain, plain_error, values.mean() / plain, coverage(rows, best), coverage(rows, plain)), "{:.3g}")
        near(np.log(values.mean() / plain), 0, SIGMAS * np.hypot(plain_error, error))
        assert coverage(rows, best) >= 0.9


main(globals())
