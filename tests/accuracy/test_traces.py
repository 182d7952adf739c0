"""Public traces, from the folder in SS_TRACES, against values from NumPy and R's longmemo."""
import tempfile

import numpy as np

from harness import main, near, note, replicate, report, run, series, trace


def bellcore():
    return f"ssbin --width 0.01 -c 1 --weight 2 {trace('bellcore-aug89-100k.tl')}"


def values(rows, metric):
    return np.array([row["value"] for row in rows if row["metric"] == metric])


def test_bellcore():
    x = series(bellcore())
    assert (len(x), x.sum(), list(x[:6])) == (25209, 46417808, [1762, 486, 840, 498, 900, 588])
    near(report(bellcore() + " | sshurst -m whittle")[0]["H"], 0.8059, 5e-5)
    rows = report(bellcore() + " | ssacf -k 100")
    np.testing.assert_allclose([rows[k]["acf"] for k in (1, 10, 100)], (0.484168, 0.182404, 0.024490), atol=5e-7)
    assert list(values(report(bellcore() + " | ssqueue --rate 3000 --buffer 1e4,1e5"), "lost")) == [5754391, 1014101]


def test_the_short_series():
    for name, hurst, se in ("nile-minima.txt", 0.8374, 0.0260), ("ethernet-4000.txt", 0.6912, 0.0104):
        row = report(f"sshurst -m whittle {trace(name)}")[0]
        near(row["H"], hurst, 0.003, name)
        # longmemo's standard error is for Gaussian series, and the Ethernet counts are far from that.
        assert row["se"] > 1.05 * se if "ethernet" in name else abs(row["se"] / se - 1) <= 0.05, (name, row["se"])
    assert b"bound" in run(f"sshurst -m whittle {trace('video-vbr-1000.txt')}").stderr


def check_twins(name, source, column, published):
    x = series(f"{source} | ssbin --sum 1 {column}")
    queue = f"ssqueue --mean {x.mean()} --load 0.6 --buffer " + ",".join(str(k * x.mean()) for k in (1, 5, 20, 50))
    own = values(report(f"{source} | {queue} {column}"), "loss")
    np.testing.assert_allclose(own, published, rtol=0.005)
    with tempfile.NamedTemporaryFile() as model:
        run(f"{source} | ssfit {column} -o {model.name}")

        def twin(stream):
            return values(report(f"ssgen-fgn --model {model.name} -n {len(x)} -s 1 --stream {stream} -b"
                                 f" | ssmarg --model {model.name} -b | {queue}"), "loss")
        ratio = np.mean(replicate(twin, 30), axis=0) / own
    note(f"{name}: loss of the twins over the trace's", ratio, "{:.2f}")
    assert (ratio < 2.5).all() and (ratio > 1 / 2.5).all()


def test_twins_of_bellcore():
    check_twins("Bellcore", bellcore(), "", (0.256, 0.122, 0.0550, 0.0214))


def test_twins_of_the_video():
    check_twins("video", f"sort -n {trace('video-frames.tsv')}", "-c 4", (0.144, 0.102, 0.0948, 0.0874))


main(globals())
