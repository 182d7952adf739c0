"""Series to try the estimators on. A process is a function of a length and a generator, and gives RUNS series."""
import numpy as np
from scipy import signal, special

import definitions as d
from harness import replicate, series, sized

RUNS = sized(200, 20)


def gaussian(acf, n, rng):
    """RUNS series with this autocorrelation at lags 0 to n, by circulant embedding."""
    root = np.sqrt(np.maximum(np.fft.fft(np.concatenate([acf, acf[-2:0:-1]])).real, 0) / (2 * n))
    pairs = np.fft.fft(root * rng.normal(size=(RUNS // 2, 4 * n)).view(complex))[:, :n]
    return np.concatenate([pairs.real, pairs.imag])


def fgn(hurst):
    return lambda n, rng: gaussian(d.fgn_acf(hurst, np.arange(n + 1)), n, rng)


def farima(hurst, ar=(), ma=()):
    def make(n, rng):
        k = np.arange(1, 2 * n + 1)
        x = gaussian(np.cumprod(np.append(1, (k + hurst - 1.5) / (k - hurst + 0.5))), 2 * n, rng)
        return signal.lfilter(np.append(1, ma), np.append(1, np.negative(ar)), x)[:, n:]
    return make


def skewed(law, hurst):
    """This marginal, with the correlation of the scores raised until the result has FGN's."""
    def make(n, rng):
        z = np.linspace(-8, 8, 16001)
        values = law.isf(special.ndtr(-z))
        nodes, weights = special.roots_hermitenorm(60)
        at_nodes = np.interp(nodes, z, values) * weights
        shares = np.array([(at_nodes @ special.eval_hermitenorm(k, nodes)) ** 2 / special.factorial(k) for k in range(1, 30)])
        grid = np.linspace(0, 1, 4001)
        acf = np.interp(d.fgn_acf(hurst, np.arange(n + 1)), np.polyval(np.append(shares[::-1], 0), grid) / shares.sum(), grid)
        return np.interp(gaussian(acf, n, rng), z, values)
    return make


def counts(method, hurst):
    return lambda n, rng: np.array(replicate(lambda k: series(f"ssgen-seq -m {method} -H {hurst} -n {n} -s 1 --stream {k}"), RUNS))


def with_cycles(make):
    """A day with a sharp peak, of a length that divides nothing; and a group of pictures."""
    def cyclic(n, rng):
        x, t = make(n, rng), np.arange(n)
        day = np.exp(1.5 * np.cos(2 * np.pi * (t / rng.uniform(100, 400, (RUNS, 1)) + rng.random((RUNS, 1)))))
        return x / x.std() + day * rng.uniform(0.3, 2, (RUNS, 1)) + 2 * (t % 12 == 0)
    return cyclic


def shifts(count, size, make):
    def shifted(n, rng):
        steps = np.zeros((RUNS, n))
        for row in steps:
            row[rng.integers(n // 8, 7 * n // 8, count)] = size * (rng.normal(size=count) if count > 1 else 1)
        x = make(n, rng)
        return x / x.std() + steps.cumsum(axis=1)
    return shifted


def with_wild(count, size, make):
    def spoilt(n, rng):
        x = make(n, rng)
        for row in x:
            row[rng.choice(n, count, replace=False)] = size * rng.uniform(0.5, 1, count)
        return x
    return spoilt


def under_noise(sd, make):
    return lambda n, rng: make(n, rng) + sd * rng.normal(size=(RUNS, n))


def pareto(shape, make):
    return lambda n, rng: special.ndtr(make(n, rng)) ** (-1 / shape)


def poisson(mean, hurst=0.5, swing=0):
    return lambda n, rng: rng.poisson(mean * np.exp(swing * fgn(hurst)(n, rng)))
