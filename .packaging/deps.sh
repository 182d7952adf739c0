#!/bin/sh
# Installs the Debian packages that the given make goals need, or else names them.
set -eu

build='gcc libc6-dev libgsl-dev libfftw3-dev gnuplot-nox'
python='python3-numpy python3-scipy python3-pywt python3-statsmodels python3-mpmath'
check="bats libcmocka-dev pkg-config mandoc $python"
lint='clang clang-format clang-tidy shellcheck mandoc libcmocka-dev'
fuzz='clang libclang-rt-dev'
bench="mawk $python"
deb='dpkg-dev'
# Tests that need one of these report a skip without it. ns2 calls tclsh but does not depend on it.
optional='ns2 tcl8.6 g++ libns3-dev libsqlite3-dev parallel slurmctld slurmd slurm-client munge
          tcpdump tshark git locales abigail-tools strace'

wanted=$build
for goal; do
    case $goal in
    check | check-* | sanitize) wanted="$wanted $check" ;;
    bench) wanted="$wanted $bench" ;;
    lint) wanted="$wanted $lint" ;;
    fuzz) wanted="$wanted $fuzz" ;;
    deb) wanted="$wanted $deb" ;;
    deps-all) wanted="$wanted $check $lint $fuzz $bench $deb $optional" ;;
    esac
done

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian. See that you have what it calls: $wanted" >&2
    exit 0
fi

missing=
for package in $wanted; do
    case $(dpkg-query -W -f '${db:Status-Abbrev}' "$package" 2>/dev/null) in
    ?i*) ;;
    *) missing="$missing $package" ;;
    esac
done
[ -n "$missing" ] || exit 0

if [ "$(id -u)" -eq 0 ]; then
    as_root='env'
elif command -v sudo >/dev/null; then
    as_root='sudo env'
else
    echo "Ask an administrator to run: apt-get install$missing" >&2
    exit 1
fi
echo "Installing$missing" >&2
$as_root apt-get update -qq
# shellcheck disable=SC2086 # a list of words
$as_root DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $missing
