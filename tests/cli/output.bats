#!/usr/bin/env bats
# Where output goes: descriptors, pipes, and the files that -o replaces.

load ../helpers

one='ssbin --sum 1 in'

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    echo 7 >in
    echo old >file
}

teardown() {
    [ -z "${PLACE:-}" ] || rm -rf "$PLACE"
}

# Moves to a folder that all may write in, and sets `as_user` to a prefix that gives up root.
share_a_folder() {
    [ "$(id -u)" -eq 0 ] || skip 'only root can act as two users'
    PLACE=$(mktemp -d)
    cp in file "$(command -v ssbin)" "$PLACE"
    chmod -R a+rwX "$PLACE"
    cd "$PLACE" || return
    as_user='setpriv --reuid 65534 --regid 65534 --groups 4242 env PATH=.'
}

# LeakSanitizer cannot work under a tracer.
need_tracer() {
    need strace && need_plain_build
    strace -o /dev/null true 2>/dev/null || skip 'programs cannot be traced here'
}

@test "-o with the name of a descriptor writes where the shell has got to" {
    ln -s /dev/stdout link
    for name in /dev/stdout /dev/fd/1 /proc/self/fd/1 link; do
        gives 'a 7 z' "(echo a; $one -o $name; echo z) >f; cat f"
    done
    gives 'a 7 z' "(echo a >&5; $one -o /dev/fd/5; echo z >&5) 5>f; cat f"
    fails 1 'Bad file descriptor' "$one -o /dev/stdin <file"
    fails 1 'Bad file descriptor' "$one -o /dev/fd/99"
    gives old 'cat file'
}

@test "a closed standard stream is not mistaken for the file" {
    gives 7 "$one -v -o file 2>&-; cat file"
    same 'ssgen-seq -n 2 -s 1' 'ssgen-seq -n 2 -s 1 -v -o file 2>&-; cat file'
    fails 1 'Bad file descriptor' "$one >&-"
    fails 1 'Bad file descriptor' 'ssbin --sum 1 -o file <&-'
}

@test "a replaced file keeps its owner, group and mode" {
    share_a_folder
    chown 4141:4242 file && chmod 664 file
    gives '4141 4242 664 7' "$one -o file; stat -c '%u %g %a' file; cat file"
    warns 'cannot keep the owner' "$as_user $one -o file"
    gives '65534 4242 664' "stat -c '%u %g %a' file"
    chgrp 4343 file && chmod 660 file
    warns 'cannot keep the group' "$as_user $one -o file"
    gives '65534 600' "stat -c '%g %a' file"
}

@test "the data reaches the disk before the name does" {
    need_tracer
    gives 'fsync rename' "strace -o calls -e trace=fsync,/^rename $one -o file; grep -oE '^(fsync|rename)' calls"
    echo old >file
    fails 1 'Input/output error' "strace -o calls -e inject=fsync:error=EIO $one -o file"
    gives old 'cat file; find . -name ".selfsim-*"'
}

@test "a name that cannot be used is refused before the input is read" {
    fails 1 'File name too long' "echo x | ssbin --sum 1 -o $(printf 'a%.0s' {1..300})"
}

@test "and so is another's file in a folder like /tmp" {
    share_a_folder
    chmod +t .
    fails 1 'file: cannot be replaced' "echo x | $as_user ssbin --sum 1 -o file"
    gives old 'cat file'
}

@test "and a file that is mounted by itself" {
    need_private_mounts
    fails 1 'it is a mount point' "$PRIVATELY sh -c 'mount --bind in file; echo x | ssbin --sum 1 -o file'"
}

@test "if the rename fails all the same, the output is not lost" {
    mkfifo pipe
    fails 1 'the output is in .selfsim-' \
        '{ exec 7>pipe; rm file; mkdir file; echo 7 >&7; } & ssbin --sum 1 -o file pipe'
    gives 7 'cat .selfsim-*'
}

@test "a pipe is widened to one block of samples, and never narrowed" {
    cat >size.py <<'END'
import fcntl, os, subprocess
for size in 2**16, 2**19:
    ends = os.pipe()
    fcntl.fcntl(ends[1], fcntl.F_SETPIPE_SZ, size)
    subprocess.run(["ssgen-seq", "-n", "1"], stdout=ends[1], check=True)
    print(fcntl.fcntl(ends[0], fcntl.F_GETPIPE_SZ))
END
    gives '131072 524288' "sh $ROOT/tests/python.sh size.py"
}

@test "ssplot works where SIGCHLD is ignored" {
    quiet 'seq 9 | env --ignore-signal=CHLD ssplot -o plot.svg'
    has plot.svg '</svg>'
}

@test "npy is written wherever the length is known or the output can be rewound" {
    ssgen-seq -n 20000 --runs 2 -s 1 --to f64 >bare
    quiet 'ssgen-seq -n 20000 --runs 2 -s 1 --to npy | cat >piped.npy'
    quiet 'ssbin --sum 1 --from f64 --to npy -o named.npy bare && ssbin --sum 1 --from f64 --to npy <bare >shell.npy'
    quiet 'ssgen-seq -n 20000 --runs 2 -s 1 --to npy >>appended.npy'
    cat >load.py <<'END'
import numpy
for name in "piped", "named", "shell", "appended":
    assert numpy.array_equal(numpy.load(name + ".npy"), numpy.fromfile("bare")), name
END
    sh "$ROOT/tests/python.sh" load.py
    same 'ssbin --sum 1 --to f64 piped.npy' 'cat bare'
    fails 2 'cannot be rewound' 'ssgen-seq --to npy | cat'
    fails 2 'cannot be rewound' 'ssbin --sum 1 --from f64 --to npy bare >>more.npy'
}
