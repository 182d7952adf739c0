"""Refined sums against the fine series that they were summed from, and against the closed form of FGN."""
import functools
import glob
import os
import tempfile

import numpy as np

from harness import IN_FULL, error_of_mean, main, near, note, replicate, report, run, series, sized, slow, study, trace

folder = tempfile.TemporaryDirectory()

LEAST_LENGTH, RUNS = 8192, 8


def fitted(x, options=""):
    handle, path = tempfile.mkstemp(dir=folder.name)
    os.close(handle)
    run(f"ssfit -q --from f64 {options} -o {path}", x)
    return path


def sums(x, split):
    return x[:len(x) // split * split].reshape(-1, split).sum(1)


def refined(x, split, options, seed=1, runs=1):
    """The runs are joined end to end."""
    coarse = np.tile(sums(x, split), runs)
    fine = series(f"ssrefine -q --from f64 --split {split} {options} -s {seed}", coarse)
    assert fine.min() >= 0 and np.allclose(sums(fine, split), coarse, rtol=1e-12, atol=0)
    return fine


def capacities(x, mean):
    sizes = ",".join(str(b * mean) for b in (1, 10, 100))
    return np.array([row["value"] for loss in (1e-2, 1e-3) for row in
                     report(f"ssqueue -q --from f64 --buffer {sizes} --target-loss {loss} --only capacity", x)])


def error(x, guess):
    ratios = capacities(guess, x.mean()) / capacities(x, x.mean())
    return np.max(np.maximum(ratios, 1 / ratios)) - 1


def seam(fine, split):
    """The mean step across an edge over that at the other places. Squares would leave it to a few bursts."""
    steps = abs(np.diff(fine, append=np.nan))[:-split].reshape(-1, split).mean(0)
    return steps[-1] / steps[:-1].mean()


def with_models(named):
    """Each series that is long enough, with a model of its first quarter."""
    named = [(name, x) for name, x in named if len(x) >= LEAST_LENGTH][:sized(None, 1)]
    return replicate(lambda i: (*named[i], fitted(named[i][1][:len(named[i][1]) // 4])), len(named))


@functools.cache
def corpus():
    paths = sorted(glob.glob(trace("corpus").strip("'") + "*/*.tsv"))
    return with_models((os.path.basename(p)[:-4], series(f"ssbin -q --sum 1 -c work {p}")) for p in paths)


def judge(label, items, guess):
    errors = np.array(replicate(lambda i: error(items[i][1], guess(*items[i][1:])), len(items)))
    note(f"{label}: median, worst, within 25%, series", (np.median(errors), errors.max(), sum(errors <= 0.25), len(items)), "{:.3g}")
    return errors


def whole(items, split):
    return [(name, x[:len(x) // split * split], model) for name, x, model in items]


def judge_refined(items, split, seed=1):
    return judge(f"K = {split}, seed {seed}", whole(items, split), lambda x, model: refined(x, split, f"--model {model}", seed, RUNS))


def judge_seeds(items, split):
    """One row of errors for each of five seeds."""
    errors = np.array([judge_refined(items, split, seed) for seed in range(1, 6)])
    note(f"K = {split}, means over the seeds: median, worst, within 25%",
         (np.median(errors, 1).mean(), errors.max(1).mean(), (errors <= 0.25).sum(1).mean()), "{:.3g}")
    return errors


def judge_even(items, split):
    return judge(f"K = {split}, spread evenly", whole(items, split), lambda x, _: np.repeat(sums(x, split) / split, split))


@slow
def test_refined_sums_need_the_capacity_of_the_fine_series():
    for split in 60, 64:
        errors = judge_seeds(corpus(), split)
        for (name, _, _), own in zip(corpus(), np.median(errors, 0)):
            note(name, own, "{:.3f}")
        assert np.median(errors, 1).mean() <= 0.07 and (errors <= 0.25).mean() >= 0.75
    judge("K = 64, a single run", whole(corpus(), 64), lambda x, model: refined(x, 64, f"--model {model}"))
    judge("the first quarter alone", corpus(), lambda x, _: x[:len(x) // 4])


@slow
def test_refining_beats_spreading_evenly_at_any_split():
    for split in 4, 16, 64, 256, 1024:
        assert np.median(judge_refined(corpus(), split)) < np.median(judge_even(corpus(), split)) / 2


@slow
def test_the_quarters_that_the_model_did_not_see_are_refined_as_well():
    later = [(name, x[len(x) // 4:], model) for name, x, model in corpus()]
    assert np.median(judge_seeds(later, 64), 1).max() < np.median(judge_even(later, 64)) / 2


@slow
def test_series_that_had_no_part_in_the_design_are_refined_as_well():
    """The traces of packets, each in 2^15 slots."""
    def binned(path):
        time, size = np.loadtxt(path, skiprows=1, usecols=(0, 1), unpack=True)
        return path, np.histogram(time, 2 ** 15, weights=size)[0]

    items = with_models(map(binned, sorted(glob.glob(trace("events").strip("'") + "/*.tsv"))))
    assert np.median(judge_seeds(items, 64), 1).max() < np.median(judge_even(items, 64)) / 2


@slow
def test_a_model_is_worth_far_more_than_a_hurst_parameter():
    def by_hurst(x, _):
        short = x[:len(x) // 4]
        hurst = np.clip(report("sshurst -q -m whittle --from f64", short)[0]["H"] or 1, 0.5, 0.98)
        return refined(x, 64, f"-H {hurst} --sd {short.std()} --mean {short.mean()}", runs=RUNS)

    assert np.median(judge("-H and --sd", whole(corpus(), 64), by_hurst)) > 2 * np.median(judge_refined(corpus(), 64))


@study
def test_real_series_show_no_seam():
    """Pieces that were not joined would step several times as far at an edge as within."""
    for split in 60, 64:
        seams = replicate(lambda i: seam(refined(corpus()[i][1], split, f"--model {corpus()[i][2]}", runs=RUNS), split), len(corpus()))
        note(f"K = {split}: the least, the quartiles and the largest seam", np.quantile(seams, [0, 0.25, 0.5, 0.75, 1]), "{:.2f}")
        near(np.median(seams), 1, 0.1 if IN_FULL else 0.25)


def fgn(hurst, n, seed, mean=100, sd=5):
    return mean + sd * series(f"ssgen-fgn -H {hurst} -n {n} -s {seed}")


def step_variances(x, size, split):
    """Of the step between neighbouring blocks of this size, for each place of the step in a sum: one row a sum."""
    return (np.diff(sums(x, size), append=np.nan) ** 2).reshape(-1, split // size)[:-1]


def test_refined_sums_of_fgn_are_fgn_at_every_scale_and_place():
    """A step between blocks of m samples has the variance (4 - 4^H) m^2H sd^2, at an edge as elsewhere."""
    for hurst, split in (0.6, 60), (0.9, 64):
        fine = refined(fgn(hurst, split * 4096, 1), split, f"-H {hurst} --sd 5")
        for size in 1, 4, split // 4:
            found = step_variances(fine, size, split) / ((4 - 4 ** hurst) * size ** (2 * hurst) * 25)
            note(f"H = {hurst}, blocks of {size}: within, and at the edge", (found[:, :-1].mean(), found[:, -1].mean()))
            for steps in found[:, :-1].mean(1), found[:, -1]:
                near(steps.mean(), 1, error_of_mean(found[:, -1]), f"H = {hurst}, blocks of {size}")


def test_sums_of_many_sources_are_split_as_smoothly_as_they_are():
    """The variances of independent sources add, where those of one source that is scaled up would grow as the square."""
    path = os.path.join(folder.name, "source")
    with open(path, "w") as model:
        model.write("selfsim-model 1\nprocess fgn\nH 0.5\nmarginal * exponential:mean=1\nend\n")
    fine = refined(np.random.default_rng(1).gamma(25, size=50 * 2000), 50, f"--model {path} --sources 25")
    variances = fine.reshape(-1, 50).var(1, ddof=1)
    near(variances.mean(), 25, error_of_mean(variances))


def test_a_busy_sum_gets_the_bursts_of_a_busy_time():
    """Poisson counts have the variance of their mean at every load. Scaling one shape would give its square."""
    rng, split = np.random.default_rng(1), 32
    load = np.repeat(np.tile([20, 80], 8), 1024)
    model = fitted(rng.poisson(load), "--twin cascade")
    fine = refined(rng.poisson(load), split, f"--model {model}", runs=4).reshape(-1, split)
    busy = fine.mean(1) > 50
    ratio = np.median(fine[busy].var(1)) / np.median(fine[~busy].var(1))
    note("the variance at four times the load, over that at the load", ratio)
    assert abs(np.log(ratio / 4)) < abs(np.log(ratio / 16)) and abs(np.log(ratio / 4)) < np.log(ratio)


main(globals())
