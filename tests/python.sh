#!/bin/sh
# Runs a script with a Python that has NumPy; Debian's packages are for Debian's own.
for python in ${PYTHON:-python3 /usr/bin/python3}; do
    if "$python" -c 'import mpmath, numpy, pywt, scipy, statsmodels' 2>/dev/null; then
        OPENBLAS_NUM_THREADS=1 exec "$python" -B "$@"
    fi
done
echo "no Python has NumPy, SciPy, PyWavelets, statsmodels and mpmath; run: make deps check" >&2
exit 1
