import mpmath as mp
import numpy as np
from scipy import special, stats

from harness import (HURSTS, SIGMAS, check_whittle_means, least_share, main, near, note, replicate, run, series, sized,
                     study)

mp.mp.dps = 40

# Jeong (2002), Tables 5.3 and 5.4.
THESIS = {
    "exponential:rate=9": (0.5856, 0.6774, 0.7749, 0.8797),
    "gamma:shape=2,scale=1": (0.5923, 0.6878, 0.7864, 0.8892),
    "uniform:min=0,max=1": (0.5962, 0.6928, 0.7897, 0.8889),
    "weibull:shape=2,scale=1": (0.5981, 0.6969, 0.7964, 0.8970),
    "pareto:shape=20,min=1": (0.5833, 0.6737, 0.7706, 0.8759),
}


def gamma_quantile(shape, z):
    """Newton's method on ln y, in the tail that z is in."""
    p = mp.ncdf(-abs(z))
    guess = (special.gammainccinv if z > 0 else special.gammaincinv)(shape, float(p))
    u = mp.log(guess) if guess > 1e-290 else (mp.log(p) + mp.loggamma(shape + 1)) / shape
    for _ in range(3):
        y = mp.exp(u)
        tail = mp.gammainc(shape, y, regularized=True) if z > 0 else mp.gammainc(shape, 0, y, regularized=True)
        u += (1 if z > 0 else -1) * mp.log(tail / p) * tail / mp.exp(shape * u - y - mp.loggamma(shape))
    return mp.exp(u)


def gamma_pareto_quantile(z):
    beyond = mp.gammainc(2, 5, regularized=True)
    return 15 * (beyond / mp.ncdf(-z)) ** 0.25 if mp.ncdf(-z) < beyond else 3 * gamma_quantile(2, z)


QUANTILES = {
    "normal:mean=100,sd=3": lambda z: 100 + 3 * z,
    "exponential:mean=2": lambda z: -2 * mp.log(mp.ncdf(-z)),
    "pareto:shape=1.2,min=3": lambda z: 3 * mp.ncdf(-z) ** (-1 / mp.mpf(1.2)),
    "uniform:min=0,max=5": lambda z: 5 * mp.ncdf(z),
    "weibull:shape=0.4,scale=2": lambda z: 2 * (-mp.log(mp.ncdf(-z))) ** (1 / mp.mpf(0.4)),
    "lognormal:mu=1,sigma=2": lambda z: mp.exp(1 + 2 * z),
    "gamma-pareto:shape=2,scale=3,tail=4,splice=15": gamma_pareto_quantile,
    **{f"gamma:shape={a},scale=1": lambda z, a=a: gamma_quantile(a, z) for a in (0.05, 0.5, 2, 37.5, 1000, 9999, 10001)},
}


def test_quantiles_agree_with_high_precision():
    z = np.concatenate([[-8, 0, 8], np.random.default_rng(1).uniform(-8, 8, 300)])
    worst = 0
    for dist, quantile in QUANTILES.items():
        exact = np.array([float(quantile(mp.mpf(v))) for v in z])
        ours = series(f"ssmarg --as-is --from f64 {dist}", z)
        normal = exact > 1e-300  # a gamma of shape 0.05 falls out of the range of a double
        np.testing.assert_allclose(ours[normal], exact[normal], rtol=1e-9, err_msg=dist)
        worst = max(worst, np.abs(ours[normal] / exact[normal] - 1).max())
    note("largest relative error of a quantile", worst, "{:.1e}")


def test_the_map_is_monotone_and_finite_far_out():
    z = np.concatenate([[-1e300, -1e3], np.linspace(-45, 45, 200001), [1e3, 1e300]])
    for dist in [*QUANTILES, "poisson:mean=7", "titanic"]:
        y = series(f"ssmarg --from f64 {dist}", z)
        assert np.isfinite(y).all() and (np.diff(y) >= 0).all(), dist


def test_a_gamma_of_large_shape_agrees_with_scipy():
    z = np.linspace(-4, 4, 2001)
    np.testing.assert_allclose(series("ssmarg --from f64 gamma:shape=1e6", z), special.gammaincinv(1e6, special.ndtr(z)),
                               rtol=1e-9)


def test_poisson_quantiles_agree_with_scipy():
    z = np.random.default_rng(2).uniform(-6, 6, 5000)
    for mean in 0.1, 7, 2e4:
        ours = series(f"ssmarg --as-is --from f64 poisson:mean={mean}", z)
        assert (ours == stats.poisson.ppf(special.ndtr(z), mean)).all()


def test_mean_and_sd_determine_a_distribution():
    z, weight = np.polynomial.hermite_e.hermegauss(120)
    for family in "normal", "gamma", "pareto", "uniform", "weibull", "lognormal":
        y = series(f"ssmarg --from f64 {family}:mean=10,sd=3", z)
        near(np.average(y, weights=weight), 10, 1e-6, family)
        near(np.average((y - 10) ** 2, weights=weight), 9, 1e-5, family)


def test_poisson_input_and_ranks_give_a_smooth_marginal():
    counts = np.random.default_rng(3).poisson(2, 50000)
    for given in "poisson:mean=2", "ranks":
        y = series(f"ssmarg --from f64 -s 1 --input {given} exponential:mean=1", counts)
        assert stats.kstest(y, "expon").pvalue > 1e-4, given
        assert y[counts == 1].max() < y[counts == 2].min()


@study
def test_the_thesis_tables_5_3_and_5_4():
    for dist, expected in THESIS.items():
        check_whittle_means(dist, lambda h: f"ssgen-fgn -H {h} -n 2^15 -b {{}} | ssmarg {dist} -b", expected, 100, 0.005)


@study
def test_the_correction_keeps_h():
    for dist in "exponential:mean=1", "lognormal:mu=0,sigma=1":
        check_whittle_means(f"--for {dist}", lambda h: f"ssgen-fgn -H {h} --for {dist} -n 2^15 -b {{}} | ssmarg {dist} -b",
                            HURSTS, 400, 0.004)


def fitted(options, x):
    lines = run(f"ssfit --from f64 {options}", x).stdout.decode().splitlines()
    return {line.split()[0]: line.split()[1:] for line in lines if line[0].isalpha()}


def test_the_fit_finds_a_gamma_pareto_splice():
    def one(stream):
        u = np.random.default_rng([4, stream]).uniform(size=50000)
        beyond = stats.gamma.sf(6, 3)
        x = np.where(u < beyond, 6 * (beyond / u) ** (1 / 2.5), stats.gamma.isf(u, 3))
        text = fitted("--marginal gamma-pareto --process fgn", x)["marginal"][1]
        return [float(pair.split("=")[1]) for pair in text.split(",")]
    found = np.array(replicate(one, 20))
    error = SIGMAS * stats.sem(found)
    error[3] += 0.1  # the grid's step in the splice
    assert (abs(found.mean(axis=0) - (3, 1, 2.5, 6)) < error).all(), found.mean(axis=0)


def test_the_fit_recovers_a_process_behind_a_marginal():
    x = series("ssgen-fgn --process farima -H 0.75 --ar 0.5 -n 2^16 -s 1 -b | ssmarg gamma:shape=2,scale=1")
    model = fitted("--ar-order 1 --ma-order 0", x)
    information = [[np.pi ** 2 / 6, -np.log(1 - 0.5) / 0.5], [-np.log(1 - 0.5) / 0.5, 1 / (1 - 0.5 ** 2)]]
    se = np.sqrt(np.diag(np.linalg.inv(information)) / len(x))
    near(float(model["H"][0]), 0.75, SIGMAS * se[0])
    near(float(model["ar"][0]), 0.5, SIGMAS * se[1])


@study
def test_the_fit_keeps_fgn_under_a_skewed_marginal():
    for marginal in sized(("lognormal", "exponential", "gamma:shape=0.5"), ["lognormal"]):
        for n, hurst in sized([(4096, 0.6), (4096, 0.8), (4096, 0.9), (32768, 0.9)], [(4096, 0.9)]):
            def kept(stream):
                model = run(f"ssgen-fgn -H {hurst} -n {n} -s 1 --stream {stream} -b | ssmarg {marginal} -b | ssfit").stdout
                return b"\nprocess fgn\n" in model
            runs = sized(100 if n == 4096 else 40, 12)
            share = np.mean(replicate(kept, runs))
            note(f"{marginal}, n = {n}, H = {hurst}: share kept as FGN", share, "{:.2f}")
            assert share >= least_share(0.9, runs)


main(globals())
