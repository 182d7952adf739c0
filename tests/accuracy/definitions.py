"""Each estimator written straight from its definition, on NumPy, SciPy and PyWavelets."""
import numpy as np
import pywt
from scipy import optimize, special


def fgn_acf(hurst, lags):
    k = np.abs(lags).astype(np.longdouble)
    a = np.longdouble(2 * hurst)
    return ((np.abs(k + 1) ** a - 2 * k ** a + np.abs(k - 1) ** a) / 2).astype(float)


def davies_harte(hurst, n, rng):
    acf = fgn_acf(hurst, np.arange(n + 1))
    root = np.sqrt(np.fft.fft(np.concatenate([acf, acf[-2:0:-1]])).real / (2 * n))
    return np.fft.fft(root * (rng.normal(size=2 * n) + 1j * rng.normal(size=2 * n))).real[:n]


def periodogram(x, last=None):
    j = np.arange(1, (last or (len(x) - 1) // 2) + 1)
    return 2 * np.pi * j / len(x), np.abs(np.fft.rfft(x - x.mean())[j]) ** 2 / len(x)


def argmin(function):
    return optimize.minimize_scalar(function, bounds=(1e-4, 1 - 1e-4), method="bounded",
                                    options={"xatol": 1e-9}).x


def contrast(power, spectrum):
    return np.log(np.mean(power / spectrum)) + np.mean(np.log(spectrum))


def fgn_spectrum(hurst, w):
    s, u = 2 * hurst + 1, w / (2 * np.pi)
    return np.sin(w / 2) ** 2 * (special.zeta(s, u) + special.zeta(s, 1 - u))


def whittle(x):
    w, power = periodogram(x)
    return argmin(lambda h: contrast(power, fgn_spectrum(h, w)))


def whittle_farima(x, start):
    """`start` is (H, ar, ma)."""
    w, power = periodogram(x)
    z = np.exp(-1j * w)

    def cost(p):
        gain = np.abs((1 + p[2] * z) / (1 - p[1] * z)) ** 2
        return contrast(power, gain * (2 * np.sin(w / 2)) ** (1 - 2 * p[0]))
    return optimize.minimize(cost, start, method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-14}).x[0]


def blocks(x, m):
    return x[:len(x) // m * m].reshape(-1, m)


def whittle_local(x, last):
    w, power = periodogram(x, last)
    return argmin(lambda h: contrast(power, w ** (1 - 2 * h)))


def slope(x, y):
    return np.polyfit(np.log(x), np.log(y), 1)[0]


def log_periodogram(x, last):
    return (1 - slope(*periodogram(x, last))) / 2


def boxed_periodogram(x, last):
    w, power = periodogram(x, last)
    edges = [1]
    while edges[-1] <= last:
        edges.append(min(last + 1, edges[-1] + 1 + edges[-1] // 8))
    boxes = [slice(a - 1, b - 1) for a, b in zip(edges, edges[1:])]
    k = np.diff(edges)
    unbiased = np.array([power[b].mean() for b in boxes]) * k / np.exp(special.digamma(k))
    return (1 - slope([w[b].mean() for b in boxes], unbiased)) / 2


def cumulative_periodogram(x, last):
    j = 1 + (last - 1) * np.arange(1, 65) // 64
    total = np.cumsum(periodogram(x, last)[1][1:])[j - 2]

    def error(h):
        curve = (j + 0.5) ** (2 - 2 * h) - 1.5 ** (2 - 2 * h)
        return np.linalg.lstsq(curve[:, None], total, rcond=None)[1][0]
    return argmin(error)


def octaves(x, taps):
    """The detail coefficients that do not reach past an end."""
    wavelet = pywt.Wavelet(f"db{taps // 2}")
    while len(x) >= taps + 6:
        detail, x = (np.correlate(x, f, "valid")[::2] for f in (wavelet.rec_hi, wavelet.rec_lo))
        yield detail


def wavelet(x, taps, first):
    details = list(octaves(x, taps))[first - 1:]
    half = np.array([len(d) for d in details]) / 2
    y = np.log2([np.mean(d * d) for d in details]) - (special.digamma(half) - np.log(half)) / np.log(2)
    return (np.polyfit(np.arange(len(y)), y, 1, w=special.polygamma(1, half) ** -0.5)[0] + 1) / 2


def wavelet_fgn(x, taps):
    """Each octave's variance comes from its whole filter."""
    details = list(octaves(x, taps))
    bank = pywt.Wavelet(f"db{taps // 2}")
    smooth, correlations = np.ones(1), []
    for level in range(len(details)):
        high, low = (np.convolve(smooth, np.kron(f, np.eye(1, 2 ** level)[0]))
                     for f in (bank.rec_hi, bank.rec_lo))
        smooth = low
        correlations.append(np.correlate(high, high, "full"))
    count = np.array([len(d) for d in details])
    energy = np.array([d @ d for d in details])

    def cost(h):
        v = np.array([c @ fgn_acf(h, np.arange(len(c)) - len(c) // 2) for c in correlations])
        return np.log(np.sum(energy / v)) + count @ np.log(v) / count.sum()
    return argmin(cost)


def scales(least, most):
    return np.array(sorted(m for k in range(40) for m in (2 ** k, 3 * 2 ** k) if least <= m <= most))


def rescaled_range(x, sizes, correct=False):
    def statistic(m):
        b = blocks(x, m)
        walk = np.cumsum(b - b.mean(axis=1, keepdims=True), axis=1)
        i = np.arange(1, m)
        white = special.poch(m / 2, -0.5) / np.sqrt(np.pi) * np.sum(np.sqrt((m - i) / i))
        return np.mean(np.ptp(walk, axis=1) / b.std(axis=1)) * (np.sqrt(m) / white if correct else 1)
    return slope(sizes, [statistic(m) for m in sizes])


def variance(x, sizes):
    return 1 + slope(sizes, [blocks(x, m).mean(axis=1).var(ddof=1) for m in sizes]) / 2


def corrected_variance(x, sizes):
    k = len(x) // sizes
    measured = np.log([blocks(x, m).mean(axis=1).var(ddof=1) for m in sizes])

    def error(h):
        residual = measured - np.log((sizes ** (2 * h - 2) - (k * sizes) ** (2 * h - 2)) * k / (k - 1))
        return np.average((residual - np.average(residual, weights=k)) ** 2, weights=k)
    return argmin(error)


def dispersion(x, sizes):
    return (1 + slope(sizes, [blocks(x, m).sum(axis=1).var(ddof=1) / (m * x.mean()) for m in sizes])) / 2


def absolute(x, sizes):
    return 1 + slope(sizes, [np.abs(blocks(x, m).mean(axis=1) - x.mean()).mean() for m in sizes])


def higuchi(x, sizes):
    walk = np.concatenate([[0], np.cumsum(x - x.mean())])
    return 2 + slope(sizes, [np.abs(walk[m:] - walk[:-m]).mean() / m ** 2 for m in sizes])


def residuals(walk, m, order, overlap):
    """The mean square about a polynomial in each block."""
    step = max(1, m - int(overlap * m + 0.5))
    boxes = np.lib.stride_tricks.sliding_window_view(walk, m)[::step]
    return np.polyfit(np.linspace(-1, 1, m), boxes.T, order, full=True)[1] / m


def dfa(x, sizes, order=1, overlap=0):
    walk = np.cumsum(x - x.mean())
    return slope(sizes, [residuals(walk, m, order, overlap).mean() for m in sizes]) / 2


def mfdfa(x, sizes, q, order, overlap):
    walk = np.cumsum(x - x.mean())
    both_ways = [np.append(residuals(walk, m, order, overlap), residuals(walk[::-1], m, order, overlap)) for m in sizes]
    return slope(sizes, [np.mean(v ** (q / 2)) ** (1 / q) for v in both_ways])
