"""How often --precision certifies an interval that misses the truth."""
import numpy as np
from scipy import stats

from harness import main, note, replicate, report, sized, study

RUNS, FEWER_RUNS = sized((400, 200), (30, 15))
WORST_SHARE = 0.08
GOP = "--gop IBBPBBPBBPBB I=gamma:mean=9e4,sd=1e4 P=gamma:mean=2e4,sd=2e3 B=gamma:mean=5e3,sd=1e3"


def share_stopped(name, pipeline, metric, truth, runs=RUNS):
    """`pipeline` has {seed} where seed and stream go. `truth` may be a function, if it is dear.
    Returns the share of runs that stopped."""
    def one(stream):
        rows = {row["metric"]: row for row in report(pipeline.format(seed=f"-s 1 --stream {stream}") + " -q")}
        stopped = rows["observations"]["note"] == "precision-reached"
        return stopped, rows[metric]["lo"], rows[metric]["hi"], rows["observations"]["value"]
    stopped, lo, hi, length = np.array(replicate(one, runs), float).T
    if callable(truth):
        truth = truth() if stopped.any() else np.nan
    missed = (stopped == 1) & ~((lo <= truth) & (truth <= hi))
    note(f"{name}: percent stopped, percent certified and wrong, median length",
         (100 * stopped.mean(), 100 * missed.mean(), np.median(length)), "{:.4g}")
    # The study's own error: a true share of WORST_SHARE gives more than this once in 100 studies.
    assert missed.sum() <= stats.binom.isf(0.01, runs, WORST_SHARE), name
    return stopped.mean()


def poisson(load, service):
    return (f"ssgen-seq -H 0.5 {{seed}} -b | ssmarg exponential:mean={1 / load} -b"
            f" | ssqueue -m packet --service {service} {{seed}} --precision 0.1")


def mean_wait(load, second_moment):
    """Pollaczek and Khinchine, for a mean service of 1."""
    return load * second_moment / (2 * (1 - load))


def pareto_second_moment(shape):
    return (shape - 1) ** 2 / (shape * (shape - 2))


def long_run_loss(traffic, queue):
    """The mean of long independent replications."""
    def one(stream):
        return report(f"{traffic.format(seed=f'-s 2 --stream {stream} -n 2e6')} | {queue} -q")[0]["value"]
    losses = replicate(one, sized(60, 4))
    note("true loss, and its standard error", (np.mean(losses), stats.sem(losses)), "{:.5f}")
    return np.mean(losses)


@study
def test_light_tails_stop_and_cover():
    for load in sized((0.5, 0.8, 0.9), [0.5]):
        for name, service, square in ("M/M/1", "exponential", 2), ("M/D/1", "constant:value=1", 1):
            assert share_stopped(f"{name} at {load}", poisson(load, service), "wait", mean_wait(load, square)) == 1
    assert share_stopped("M/M/1 at 0.8, spectral", poisson(0.8, "exponential") + " --analysis spectral", "wait", 4) == 1
    loss = 0.2 * 0.8 ** 20 / (1 - 0.8 ** 21)
    assert share_stopped("M/M/1/20 at 0.8", poisson(0.8, "exponential") + " --buffer 20", "loss", loss) == 1


@study
def test_heavy_tailed_service():
    for shape in sized((2.2, 3, 4, 4.5, 6), (2.2, 6)):
        pipeline = poisson(0.5, f"pareto:shape={shape},mean=1") + " -n 1e6"
        share_stopped(f"Pareto {shape} service", pipeline, "wait", mean_wait(0.5, pareto_second_moment(shape)), FEWER_RUNS)


@study
def test_heavy_tails_in_the_input():
    for shape in sized((2.2, 3, 4, 4.5), [2.2]):
        # Poisson times in the first column, and the sizes in the second. A run that stops kills paste.
        pipeline = ("(paste <(ssgen-seq -H 0.5 -n 1e5 {seed} -b | ssmarg exponential:mean=2 --digits 7)"
                    f" <(ssgen-fgn -H 0.5 -n 1e5 {{seed}} -b | ssmarg -q pareto:shape={shape},mean=1 --digits 7) || true)"
                    " | ssqueue -m trace --gaps --rate 1 --precision 0.1")
        share_stopped(f"Pareto {shape} sizes", pipeline, "wait", mean_wait(0.5, pareto_second_moment(shape)), FEWER_RUNS)


@study
def test_long_memory_with_and_without_a_period():
    for name, marginal, queue in (("exponential", "exponential", "ssqueue --rate 1.3 --buffer 3"),
                                  ("periodic", GOP, "ssqueue --rate 3e4 --buffer 5e4")):
        for hurst in sized((0.5, 0.55, 0.6, 0.7, 0.8, 0.9), (0.5, 0.8)):
            traffic = f"ssgen-seq -H {hurst} {{seed}} -b | ssmarg -q {marginal} -b"
            stopped = share_stopped(f"{name}, H = {hurst}", f"{traffic} | {queue} --precision 0.1 -n 3e5", "loss",
                            lambda: long_run_loss(traffic, queue), FEWER_RUNS)
            assert stopped == 1 or hurst > 0.5


main(globals())
