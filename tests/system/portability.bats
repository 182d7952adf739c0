#!/usr/bin/env bats
# Other processors and other systems, as far as they can be tried on this one.

load ../helpers

jobs=$(getconf _NPROCESSORS_ONLN)

# passes_with FOLDER TESTS: runs other tests on the programs in the folder.
passes_with() {
    env -i HOME="$PWD" PATH="$1:/usr/local/bin:/usr/bin:/bin" sh "$ROOT/tests/run.sh" "${@:2}" 3>&-
}

# bats test_tags=slow
@test "aarch64 gives the pinned samples, and its vector path the same bytes as the portable one" {
    need aarch64-linux-gnu-gcc && need qemu-aarch64 && need apt-get
    foreign=$BUILD/arm64-libraries made=$BUILD/arm64
    sh "$BATS_TEST_DIRNAME/fetch_arm64.sh" "$foreign" || skip 'the arm64 packages cannot be had'
    units=(test_{kernels,random,decimal})
    make -s -j "$jobs" -C "$ROOT" BUILD="$made" CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar \
        CFLAGS='-O2 -Werror' CPPFLAGS="-isystem $foreign/include" \
        LDFLAGS="-L$foreign/lib -Wl,-rpath,$foreign/lib" programs "${units[@]/#/$made/tests/unit/}"
    mkdir bin
    for program in "$made"/bin/* "${units[@]/#/$made/tests/unit/}"; do
        printf '#!/bin/sh\nexec qemu-aarch64 -L /usr/aarch64-linux-gnu %s "$@"\n' "$program" >"bin/${program##*/}"
    done
    chmod +x bin/*

    exits 0 'bin/ssgen-seq -n 1 -v'
    has err cpu=neon
    passes_with "$PWD/bin" "$ROOT/tests/cli/stored.bats" "${units[@]/#/$PWD/bin/}"
    for method in $(methods ssgen-seq); do
        [ "$method" != multiscale ] || method+=' --process farima' # as its plain FGN differs in the last bits
        command="bin/ssgen-seq -m $method -s 1 -n 9999 -b"
        same "$command" "SELFSIM_CPU=portable $command"
    done
}

# bats test_tags=slow
@test "every file compiles with musl's headers, without GNU's extensions, and beside POSIX's names" {
    need musl-gcc
    mkdir include
    ln -s /usr/include/gsl /usr/include/fftw3.h include
    # The headers of macOS and the BSDs include each other freely, so any of these names may be taken.
    printf '#include <%s.h>\n' signal stdio strings sys/resource sys/time sys/wait time unistd >include/posix.h
    cd "$ROOT"
    find lib cmd -name '*.c' -print0 |
        xargs -0 -n 32 -P "$jobs" musl-gcc -fsyntax-only -std=c11 -Wall -Werror \
        -D_DEFAULT_SOURCE -U__linux__ -Ilib/include -Ilib -Icmd -isystem "$BATS_TEST_TMPDIR/include" -include posix.h
}

# Fills the folder plain with the BSDs' awk, and BusyBox's sh and text tools.
gather_plain_tools() {
    need original-awk && need busybox
    mkdir plain
    ln -s "$(command -v original-awk)" plain/awk
    for tool in sh sed grep cut tr od seq paste head tail sort xargs; do
        ln -s "$(command -v busybox)" "plain/$tool"
    done
}

# bats test_tags=slow
@test "the build and the demonstration need no GNU awk, sed or sh" {
    gather_plain_tools
    PATH=$PWD/plain:$PATH exits 0 "make -s -j $jobs -C $ROOT SHELL=$PWD/plain/sh BUILD=$PWD/made CFLAGS=-O0 PREFIX=$PWD/usr install demo"
    has out 'To try this'
    cmp usr/share/man/man3/libselfsim.3 "$BUILD/man/libselfsim.3"
}

# bats test_tags=slow
@test "the recipes and the page come out the same with those tools" {
    gather_plain_tools
    ssgen-seq -n 1000 -s 1 | ssmarg exponential -o trace
    small="N=1024 RUNS=2 HURSTS=0.7 LOADS=0.6 MORE= SOURCES=2 FLOOR=1e-2 FILMS=titanic TRACE=$PWD/trace FIT='--twin gaussian'"
    for tools in plain usual; do
        mkdir "with-$tools"
        for name in estimators generators marginals multiplexing overflow rare-loss run-length speed template trace video; do
            PATH=$PWD/$tools:$PATH exits 0 "make -s -j $jobs -C with-$tools -f $RECIPES/$name.mk $small"
        done
        PATH=$PWD/$tools:$PATH exits 0 "cd with-$tools; sh $RECIPES/practice.sh; bash $RECIPES/page.sh ../trace >page.html"
    done
    diff -r -x speed.out with-plain with-usual
}

# BusyBox takes these as GNU does, so no run here would show them.
@test "no script has what only GNU's sed or paste takes" {
    gnu='sed [^|]*\\[tn+?|]|sed .*[{;] *[bt] *;|sed -[a-z]*i|paste -sd [^ ]+ *[)|]|seq -s'
    equal "$(grep -nE "$gnu" "$ROOT"/{Makefile,{.packaging,man/recipes}/*.{sh,mk}})" ''
    grep -qE "$gnu" <<<"sed 's/\t/ /'"
}

@test "an old make and a 32-bit system are told why they will not do" {
    fails 2 'need GNU make 4' "make -f $RECIPES/overflow.mk MAKE_VERSION=3.81"
    [ "$(uname -m)" = x86_64 ] || skip 'the compiler has no 32-bit mode'
    exits 1 "cc -m32 -ffreestanding -fsyntax-only $ROOT/lib/include/selfsim/base.h"
    has err 'needs a 64-bit system'
}

@test "the programs work with what POSIX has in place of Linux's own calls" {
    cc -std=c11 -D_DEFAULT_SOURCE -U__linux__ -Wall -Werror -I"$ROOT"/{lib,lib/include} -c -o core.o "$ROOT/lib/core/system.c"
    cc -std=c11 -D_DEFAULT_SOURCE -U__linux__ -Wall -Werror -I"$ROOT"/{lib/include,cmd} -c -o cli.o "$ROOT/cmd/cli/system.c"
    cc -o ssgen-fgn "$BUILD/cmd/ssgen-fgn.o" core.o cli.o "$BUILD"/{cli,libselfsim}.a \
        -lgsl -lgslcblas -lfftw3_threads -lfftw3 -lm -pthread
    gives '' "nm -u ssgen-fgn | awk '/sched_getaffinity|madvise|statx|pipe2|reallocarray|mkostemp/'"
    same 'ssgen-fgn -n 2^19 -s 1 -b' 'touch file; ./ssgen-fgn -n 2^19 -s 1 -b -o file; cat file'
    fails 1 'MiB available' './ssgen-fgn -n 1e13'
    near "$(grep -oE '[0-9]+ MiB available' err | cut -d' ' -f1)" \
        "$(awk '$1 == "MemTotal:" { print $2 / 1024 }' /proc/meminfo)" 1
}

@test "other systems get none of Linux's linker flags" {
    for system in Darwin FreeBSD; do
        make -n -C "$ROOT" V=1 BUILD="$PWD/made" SYSTEM=$system install >$system
        gives '' "awk '/--as-needed|-z,nodelete/' $system"
    done
    has FreeBSD -soname,libselfsim.so.2
    has Darwin '-install_name @rpath/libselfsim.2.dylib'
    gives '' "awk '/libselfsim[.]so|-soname/' Darwin"
}
