#!/bin/sh
# Runs a script with a Python that has NumPy; Debian's packages are for Debian's own.
has_all='import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))'
for python in ${PYTHON:-python3 /usr/bin/python3}; do
    if "$python" -c "$has_all" mpmath numpy pywt scipy statsmodels 2>/dev/null; then
        OPENBLAS_NUM_THREADS=1 exec "$python" -B "$@"
    fi
done
echo "no Python has NumPy, SciPy, PyWavelets, statsmodels and mpmath; run: make deps check" >&2
exit 1
