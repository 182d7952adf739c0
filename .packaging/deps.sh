#!/bin/sh
# Installs the Debian packages that the given make goals need, or else names them.
set -eu

build='gcc libc6-dev libgsl-dev libfftw3-dev gnuplot-nox'
python='python3-numpy python3-scipy python3-pywt python3-statsmodels python3-mpmath'
check="bats libcmocka-dev pkg-config mandoc tzdata $python"
lint='clang clang-format clang-tidy shellcheck mandoc libcmocka-dev'
fuzz='clang libclang-rt-dev'
bench="mawk tcpdump tshark tcpreplay iproute2 python3-simpy3 $python"
deb='dpkg-dev'
# Tests that need one of these report a skip without it. ns2 calls tclsh but does not depend on it.
optional='ns2 tcl8.6 g++ libns3-dev libsqlite3-dev parallel slurmctld slurmd slurm-client munge
          tcpdump tshark jq zstd bzip2 git locales strace r-base-core octave
          original-awk busybox'
# These are for the tests of other systems. Not every machine can have them, and that is no failure.
foreign='gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user musl-tools'

wanted=$build
if_possible=
for goal; do
    case $goal in
    check | check-* | studies | sanitize*) wanted="$wanted $check" ;;
    bench) wanted="$wanted $bench" ;;
    lint) wanted="$wanted $lint" ;;
    fuzz) wanted="$wanted $fuzz" ;;
    deb) wanted="$wanted $deb" ;;
    deps-all) wanted="$wanted $check $lint $fuzz $bench $deb $optional" if_possible=$foreign ;;
    esac
done

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian. See that you have what it calls: $wanted" >&2
    exit 0
fi

# Prints those of a list of packages that are not installed.
absent() {
    for package in $1; do
        case $(dpkg-query -W -f '${db:Status-Abbrev}' "$package" 2>/dev/null) in
        ?i*) ;;
        *) printf ' %s' "$package" ;;
        esac
    done
}

missing=$(absent "$wanted")
extra=$(absent "$if_possible")
[ -n "$missing$extra" ] || exit 0

if [ "$(id -u)" -eq 0 ]; then
    as_root='env'
elif command -v sudo >/dev/null; then
    as_root='sudo env'
else
    echo "Ask an administrator to run: apt-get install$missing$extra" >&2
    [ -n "$missing" ] || exit 0
    exit 1
fi

# add PACKAGES [OPTION]
add() {
    # shellcheck disable=SC2086 # lists of words
    [ -z "$1" ] ||
        $as_root DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends $1 ${2:-}
}

echo "Installing$missing$extra" >&2
$as_root apt-get update -qq || [ -z "$missing" ]
add "$missing"
add "$extra" --no-remove || echo "The tests that need$extra will be skipped." >&2
