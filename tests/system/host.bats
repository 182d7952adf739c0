#!/usr/bin/env bats
# The library inside a program that has its own use for GSL and FFTW.

load ../helpers

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    LIBRARY=$BUILD/libselfsim.so.$(ssacf --version | awk '{ print $NF }')
    export LIBRARY PATH=$PWD:$PATH
    cc -I"$ROOT"/lib{,/include} "$BATS_TEST_DIRNAME/host_gsl.c" "$BUILD/libselfsim.a" \
        -lgsl -lgslcblas -lm -pthread -o host_gsl
    cc -I"$ROOT/lib/include" "$BATS_TEST_DIRNAME/host_fftw.c" -lfftw3 -ldl -pthread -o host_fftw
}

# with_threads [LIBRARY]: builds host_threads, with that library of FFTW's ahead of the usual ones.
with_threads() {
    cc -I"$ROOT/lib/include" "$BATS_TEST_DIRNAME/host_threads.c" "$BUILD/libselfsim.a" "$@" \
        -lfftw3_threads -lfftw3 -lgsl -lgslcblas -lm -pthread -o host_threads
}

@test "the host's own GSL error still aborts" {
    for before in '' library; do
        exits 134 "ulimit -c 0; host_gsl $before own; exit"
        has err 'index out of range'
    done
    for _ in {1..50}; do
        exits 134 'ulimit -c 0; host_gsl both; exit'
        has err 'index out of range'
        equal "$(grep -c ERROR err)" 1
    done
}

@test "the library's errors neither abort nor reach the host's handler" {
    gives '0 kept' 'host_gsl library'
    gives '2 kept' 'host_gsl handler own library own'
}

@test "the host's handler gets its own errors while another thread is in the library" {
    gives '200000 kept' 'host_gsl handler both'
}

@test "an error is cleared without a warning, in C and in C++" {
    printf '%s\n' '#include <selfsim/base.h>' '#ifdef __cplusplus' 'ss_error a = {};' '#else' 'ss_error a = {0};' '#endif' >code.c
    for compiler in cc 'c++ -x c++' clang 'clang -x c++'; do
        need "${compiler%% *}"
        quiet "$compiler -Wall -Wextra -Wpedantic -I$ROOT/lib/include -fsyntax-only code.c"
    done
}

@test "a call of GSL without its guard is noticed" {
    printf '%s\n' '{' '    if (x) {' '        SS_QUIET_GSL;' '        gsl_sf_psi(x);' '    }' \
        '    y = gsl_stats_mean(a, 1, n) + gsl_sf_zeta(x);' '}' >code.c
    gives 'code.c:6: gsl_sf_zeta' "awk -f $ROOT/tests/unguarded.awk code.c"
}

@test "the host may be planning when the library first does" {
    gives planned "timeout 60 host_fftw $LIBRARY together"
}

@test "the host may plan after it has unloaded the library" {
    gives planned "host_fftw $LIBRARY"
}

@test "threads may plan at once, even if FFTW's own lock does nothing" {
    [ -f "$(cc -print-file-name=libfftw3_omp.so)" ] || skip 'libfftw3_omp is not installed'
    with_threads -lfftw3_omp
    gives 'done' 'timeout 120 ./host_threads share'
}

@test "a child may use the library, whichever lock another thread had at the fork" {
    with_threads
    for job in plan gsl methods; do
        gives 'done' "timeout 120 ./host_threads fork $job"
    done
}
