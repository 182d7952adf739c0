#!/usr/bin/env bats
# Full disks, signals and limits.

load ../helpers

nothing_changed() {
    equal "$(ls -A dir) $(cat dir/file)" 'file old'
}

@test "a full disk is one clear line" {
    seq 99 >in
    for command in 'ssgen-seq' 'ssgen-fgn -n 9' 'ssacf in' 'ssbin --sum 1 in' 'ssfit -q in' 'sshurst -q in' \
        'ssmarg --as-is normal in' 'sspkt --slot 1 in' 'ssplot in' 'ssqueue -q --rate 99 in' 'ssstat -q in' 'ssstat --help'; do
        fails 1 'No space left' "$command >/dev/full"
    done
}

@test "a failed run keeps the old file, and leaves no other" {
    mkdir dir && echo old >dir/file
    fails 1 'dir/file: cannot write' 'ulimit -f 8; ssgen-seq -o dir/file'
    nothing_changed
    fails 1 'not a number' '{ seq 99999; echo x; } >in; ssbin --sum 1 -o dir/file in'
    nothing_changed
}

@test "so does a signal" {
    mkdir dir && echo old >dir/file && mkfifo in
    for signal in INT TERM HUP USR1 USR2 ALRM; do
        env --default-signal ssbin --sum 1 -o dir/file in 3>&- &
        exec 7>in # the output is opened before the input
        equal "$(find dir -type f | wc -l)" 2
        kill -s $signal $!
        wait $! || equal "$(kill -l $?)" $signal
        exec 7>&-
        nothing_changed
    done
}

@test "-o may replace the input, follows links and writes FIFOs directly" {
    seq 4 >file && ln -s file link && mkfifo pipe
    gives '3 7' 'ssbin --sum 2 -o link file && test -L link && cat file'
    gives 1 'ssgen-seq -o pipe & head -1 pipe | wc -l; wait $! && test -p pipe'
}

@test "what cannot fit is refused, with the streaming way" {
    fails 1 'ssgen-seq streams' 'ssgen-fgn -n 1e13'
    fails 1 'wavelet-fgn' 'ssgen-seq -b | sshurst --max-samples 1e6'
    fails 1 'not enough memory' 'seq 9 | ssacf -k 1e13'
}

@test "and so it is under ulimit -v" {
    need_plain_build
    for method in $(methods ssgen-fgn); do
        fails 1 'ssgen-seq streams' "ulimit -v 200000; ssgen-fgn -q -m $method -n 1e8"
    done
    for case in sshurst:wavelet ssstat:--moments 'ssqueue --load 0.5:--mean' 'ssmarg --input ranks normal:stream' ssfit:-n; do
        fails 1 "${case#*:}" "ssgen-seq --mean 9 -b | (ulimit -v 200000; ${case%:*})"
    done
}

@test "a billion samples stream in 32 MiB of address space" {
    need_plain_build
    exits 0 'ulimit -v 32768; ssgen-seq -n 1e9 -s 1 --mean 10 -b | ssqueue --rate 11 --buffer 10'
    equal "$(cell observations 3)" 1000000000
}

@test "so do the other streaming tools" {
    need_plain_build
    for command in 'sshurst -m wavelet,wavelet-fgn,variance,idc' 'ssacf -k 1000' 'ssstat --moments' 'ssbin --sum 1e6' \
        'ssmarg --input normal:mean=10,sd=1 exponential -b | tail -c 8'; do
        exits 0 "ulimit -v 32768; ssgen-seq -n 2e7 -s 1 --mean 10 -b | $command"
        [ -s out ]
    done
}

# Sets `in_job` to a prefix that shows a command a made-up /proc, in which its control group is
# job/step in the current folder.
make_up_a_job() {
    need_plain_build && need_private_mounts
    mkdir -p proc/self job/step
    echo '0::/job/step' >proc/self/cgroup
    echo "1 0 0:1 / $PWD rw - cgroup2 none rw" >proc/self/mountinfo
    in_job="$PRIVATELY sh -c 'mount --bind proc /proc && exec \"\$@\"' sh"
}

@test "the memory limit of a job's control group is a refusal too" {
    make_up_a_job
    echo $((100 << 20)) >job/memory.max
    echo $((30 << 20)) >job/memory.current
    fails 1 '70 MiB available' "$in_job ssgen-fgn -n 1e7 -b"
    quiet "$in_job ssgen-fgn -n 1e5 -b"
}

@test "and its quota of processor time sets the number of threads" {
    need strace && make_up_a_job
    [ "$(nproc)" -gt 1 ] || skip 'there is only one processor'
    threads() {
        echo "$1 100000" >job/cpu.max
        exits 0 "strace -f -o calls -e trace=clone,clone3 $in_job ssgen-fgn -q -n 2^19 -b"
        grep -c CLONE_THREAD calls || true
    }
    [ "$(threads 100000)" -lt "$(threads 200000)" ]
}
