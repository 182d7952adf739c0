"""Twins against the traces that they stand for, and the wavelet model against its closed form."""
import glob
import os
import tempfile

import numpy as np

from harness import IN_FULL, SIGMAS, main, near, note, replicate, report, run, series, sized, study, trace

folder = tempfile.TemporaryDirectory()


def fitted(name, command, x=None):
    path = os.path.join(folder.name, name)
    run(f"{command} -q -o {path}", x)
    assert os.path.getsize(path) < 200e3
    return path


def capacities(x, mean, buffers=(1, 10, 100), losses=(1e-2, 1e-3)):
    """By ssqueue's bisection, which shares no code with the fit's own search."""
    sizes = ",".join(str(b * mean) for b in buffers)
    return np.array([row["value"] for loss in losses for row in
                     report(f"ssqueue --from f64 --buffer {sizes} --target-loss {loss} --only capacity", x)])


def worst(ratios):
    return np.max(np.maximum(ratios, 1 / ratios)) - 1


def block_sds(x, n):
    """At each power of two that leaves a trace of n samples 64 blocks."""
    return np.array([x[:len(x) >> s << s].reshape(-1, 2 ** s).mean(1).std() for s in range(int(np.log2(n / 64)) + 1)])


def acf(x, lag):
    return np.mean((x[lag:] - x.mean()) * (x[:-lag] - x.mean())) / x.var()


def corpus():
    for path in sorted(glob.glob(trace("corpus").strip("'") + "/*.tsv")):
        yield os.path.basename(path)[:-4], path, series(f"ssbin --sum 1 -c work {path}")


def twins_options(n):
    return f"-n {n} --runs {np.clip(500000 // n, 12, 60)} -s 1"


def corpus_errors(item):
    name, path, x = item
    model, options, own = fitted(name, f"ssfit -c work {path}"), twins_options(len(x)), capacities(x, x.mean())
    hurst = np.clip(report(f"sshurst -q -m wavelet -c work {path}")[0]["H"], 0.5, 0.98)
    twins = series(f"sstwin {model} {options}")
    others = (series(f"sstwin --gaussian {model} {options}"),
              series(f"ssgen-seq -m mwm --mean {x.mean()} --sd {x.std()} -H {hurst} {options}"))
    errors = [worst(capacities(y, x.mean()) / own) for y in (twins, *others)]
    many = series(f"sstwin {model} -n {len(x)} --runs {2 ** 22 // len(x)} -s 2")
    errors += [many.mean() / x.mean() - 1, worst(block_sds(many, len(x)) / block_sds(x, len(x)))]
    note(f"{name}: twin, Gaussian part, mwm, mean, sd", errors, "{:.3f}")
    return errors


@study
def test_the_corpus_needs_the_capacity_of_its_twins():
    """In brief, only the bounds that hold for every series are checked, on the two shortest."""
    items = sorted(corpus(), key=lambda item: len(item[2]))[:sized(None, 2)]
    errors = np.abs(replicate(lambda i: corpus_errors(items[i]), len(items)))
    for label, figures in ("median", np.median(errors, 0)), ("within 10%", (errors <= 0.1).sum(0)), ("worst", errors.max(0)):
        note(label, figures, "{:.3g}")
    assert not IN_FULL or (np.median(errors[:, 0]) <= 0.05 and (errors[:, 0] <= 0.1).sum() >= 13)
    assert errors[:, 0].max() <= 0.2 and errors[:, 3].max() <= 0.02 and errors[:, 4].max() <= 0.2


@study
def test_twenty_twins_of_a_video_need_what_twenty_shifted_copies_do():
    rng = np.random.default_rng(1)
    videos = [item for item in corpus() if "type" in open(item[1]).readline()]
    for name, path, x in videos[:sized(None, 1)]:
        model = fitted(name, f"ssfit -c work {path}")
        copies = np.concatenate([sum(np.roll(x, k) for k in rng.integers(len(x), size=20)) for _ in range(12)])
        twins = series(f"sstwin {model} --sources 20 -n {len(x)} --runs 12 -s 1")
        ratios = np.divide(*(capacities(y, x.mean(), (1, 20, 200), (1e-2, 1e-4)) for y in (twins, copies)))
        note(name, ratios, "{:.3f}")
        assert worst(ratios) <= 0.1


def hurst_beyond(model, n, runs=3000):
    """From the differences of neighbouring sums of 2n and of 32n samples, and its standard error."""
    sums = series(f"sstwin {model} -n {64 * n} --runs {runs} -s 1 -b | ssbin --sum {2 * n}").reshape(runs, 32)
    short, long = np.diff(sums.reshape(-1, 2)), np.diff(sums.reshape(runs, 2, 16).sum(2))
    return np.log2(np.mean(long ** 2) / np.mean(short ** 2)) / 8, np.sqrt(2 / runs * 17 / 16) / 8 / np.log(2)


@study
def test_twins_of_fgn_keep_its_hurst_parameter_beyond_the_fitted_length():
    n = 2 ** 12
    for hurst in sized((0.6, 0.8), (0.8,)):
        model = fitted("fgn", f"ssgen-fgn -H {hurst} -n {4 * n} -s 1 -b | ssmarg gamma:shape=4,scale=1 -b | ssfit")
        assert "twin " not in open(model).read()
        value, se = hurst_beyond(model, 4 * n, sized(1500, 100))
        note(f"H = {hurst}, and its standard error", (value, se))
        near(value, hurst, sized(0.02, SIGMAS * se))


def test_a_cascade_has_no_seams():
    """The step from one sample to the next is as large at the start of every block as elsewhere."""
    model = fitted("seams", "ssgen-fgn -n 4096 -s 1 -b | ssmarg gamma:shape=4,scale=1 -b | ssfit --twin cascade")
    steps = np.diff(series(f"sstwin {model} -n 513 --runs 2000 -s 1").reshape(2000, 513)) ** 2
    for size in 2, 16, 128:
        excess = steps[:, size - 1::size].mean(1) - steps.mean(1)
        near(excess.mean(), 0, SIGMAS * excess.std() / np.sqrt(2000), size)
    # Each run starts at its own place in a block, so seams would show as lines in its spectrum.
    power = np.mean(np.abs(np.fft.rfft(steps - steps.mean())) ** 2, axis=0)
    lines = power[[32, 64, 128]] / power[[30, 62, 126]]
    note("power at the blocks' frequencies over that beside them", lines, "{:.2f}")
    assert (lines < 1 + SIGMAS * np.sqrt(2 * np.var(np.abs(np.fft.rfft(steps)[:, 30]) ** 2) / 2000) / power[30]).all()


def test_a_daily_cycle_is_found_and_is_common_to_all_sources():
    t, rng = np.arange(4032), np.random.default_rng(1)
    x = rng.gamma(4, 1 + 0.7 * np.sin(2 * np.pi * t / 288))
    for kind in "gaussian", "cascade":
        model = fitted("day", f"ssfit --from f64 --twin {kind}", x)
        one, many = (series(f"sstwin {model} -n 1e5 -s 1 --sources {sources}") for sources in (1, 20))
        for lag in 144, 288:
            near(acf(one, lag), acf(x, lag), SIGMAS / np.sqrt(len(x)), kind)
        assert acf(many, 144) < -0.8


def test_the_wavelet_model_has_its_closed_form_moments():
    """With v the variance of a level's multiplier, E(1 + a)^3 = 1 + 3v; the levels are independent."""
    hurst, mean, sd, runs = 0.7, 3, 2, 4000
    x = series(f"ssgen-seq -m mwm -H {hurst} --mean {mean} --sd {sd} -n 256 --runs {runs} -s 1").reshape(runs, 256)
    assert x.min() > 0
    second = mean ** 2 + sd ** 2 * 2.0 ** (np.arange(200) * (2 * hurst - 2))
    v = second[:-1] / second[1:] - 1
    for level in 0, 3, 7:
        blocks = x.reshape(runs, -1, 2 ** level).mean(2)
        v_above = v[level:]
        truths = (mean, second[level], mean ** 3 * np.prod(1 + 3 * v_above),
                  mean ** 4 * np.prod(1 + 6 * v_above + 3 * v_above ** 2 / (1 + 2 * v_above)))
        for power, truth in enumerate(truths, 1):
            moments = (blocks ** power).mean(1)
            near(moments.mean(), truth, SIGMAS * moments.std() / np.sqrt(runs), (level, power))


main(globals())
