import mpmath
import numpy as np
from scipy import signal, special, stats

from definitions import fgn_acf
from harness import HURSTS, SIGMAS, check_whittle_means, main, near, replicate, report, series, study

# Jeong, Lee, McNickle and Pawlikowski (2007), Table 5.
SURVEY = {
    "--process farima": (0.5803, 0.6628, 0.7469, 0.8324),
    "-m paxson": (0.6002, 0.7002, 0.8003, 0.9002),
    "-m dw": (0.5849, 0.6725, 0.7620, 0.8530),
    "-m rmd": (0.5765, 0.6567, 0.7401, 0.8261),
    "-m sra": (0.5762, 0.6563, 0.7395, 0.8252),
}


def check_means(generator, expected, runs, tolerance):
    check_whittle_means(generator, lambda h: f"{generator} -H {h} -n 2^15 -b {{}}", expected, runs, tolerance)


@study
def test_exact_and_cascade_give_their_h():
    check_means("ssgen-fgn", HURSTS, 200, 0.001)
    check_means("ssgen-seq", HURSTS, 200, 0.001)


@study
def test_the_surveys_table_5():
    for method, means in SURVEY.items():
        check_means(f"ssgen-fgn {method}", means, 30, 0.005)


@study
def test_ledesma_and_srp_give_their_h():
    check_means("ssgen-fgn -m ledesma", HURSTS, 30, 0.005)
    check_means("ssgen-seq -m srp", HURSTS, 30, 0.005)


def test_a_long_series_near_h_1_is_finite():
    x = series("ssgen-fgn -H 0.99 -n 2^24 -s 1")
    assert len(x) == 2 ** 24 and np.isfinite(x).all()
    near(np.mean(np.diff(x) ** 2) / (2 - 2 * fgn_acf(0.99, np.ones(1))[0]), 1, SIGMAS * np.sqrt(3 / len(x)))


def test_whitened_output_is_independent_normals():
    """Dividing by the Cholesky factor of the true covariance checks every lag at once."""
    n = 1500
    covariance = fgn_acf(0.85, np.subtract.outer(np.arange(n), np.arange(n)))
    inverse = np.linalg.inv(np.linalg.cholesky(covariance))
    for generator in "ssgen-fgn", "ssgen-fgn -m hosking", "ssgen-seq", "ssgen-seq --skip 1e15":
        z = np.array(replicate(lambda k: series(f"{generator} -H 0.85 -n {n} -s 1 --stream {k}"), 300)) @ inverse.T
        assert stats.kstest(z.ravel(), "norm").pvalue > 1e-4, generator
        near(z.var(), 1, SIGMAS * np.sqrt(2 / z.size), generator)
        for lag in 1, 2, 3, 64:
            near(np.mean(z[:, lag:] * z[:, :-lag]), 0, SIGMAS / np.sqrt(z.size), f"{generator}, lag {lag}")


def model_acf(options, lags):
    rows = report(f"ssgen-seq -n {lags + 2} -s 1 -b | ssacf -k {lags} --against {options}")
    return np.array([row["model"] for row in rows])


def test_fgn_acf_has_full_precision():
    mpmath.mp.dps = 50
    for hurst in 0.01, 0.2, 0.5001, 0.8, 0.999:
        ours, a = model_acf(f"fgn -H {hurst}", 20000), 2 * mpmath.mpf(hurst)
        for k in [*range(1, 40), 100, 1000, 20000]:
            exact = float(((k + 1) ** a - 2 * k ** a + (k - 1) ** a) / 2)
            near(ours[k] / exact, 1, 1e-11, f"H {hurst}, lag {k}")


def test_farima_acf_agrees_with_filtering():
    d, lags = 0.3, np.arange(-3000, 3001)
    fractional = np.exp(special.gammaln(abs(lags) + d) - special.gammaln(abs(lags) + 1 - d))
    response = signal.lfilter([1, 0.4, -0.2], [1, -1.2, 0.35], np.eye(1, 500)[0])
    covariance = np.convolve(fractional, np.correlate(response, response, "full"), "same")[3000:3101]
    np.testing.assert_allclose(model_acf("farima -H 0.8 --ar 1.2,-0.35 --ma 0.4,-0.2", 100),
                               covariance / covariance[0], rtol=1e-9)


main(globals())
