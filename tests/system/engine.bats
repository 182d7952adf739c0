#!/usr/bin/env bats
# The engines of the recipes when things go wrong. ssh and sbatch are stand-ins that stay on this
# machine, except in the last test, which starts a Slurm of its own.
# shellcheck disable=SC2016 # commands are quoted for another shell

load ../helpers

engine="bash $RECIPES/engine.sh"

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    mkdir bin case
    export HOME=$PWD PATH=$PWD/bin:$PATH ENGINE_WAIT=0
    echo 'ssgen-seq -n 1 -s 1 --stream $task' >case/command
    printf 'case/%s\n' 0 1 >list
}

teardown() {
    [ ! -e slurm/slurm.conf ] || SLURM_CONF=$PWD/slurm/slurm.conf scancel --partition all || true
    stop_slurm
}

# stand_in NAME SCRIPT
stand_in() {
    printf '#!/bin/bash\n%s\n' "$2" >"bin/$1"
    chmod +x "bin/$1"
}

@test "a remote job of GNU parallel finds the programs" {
    need parallel
    stand_in login 'shift; [ "$1" != -- ] || shift; touch "$HOME/used"; exec env -i HOME="$HOME" SHELL=/bin/sh PATH=/usr/bin:/bin sh -c "$*"'
    ENGINE_FLAGS="--ssh $PWD/bin/login --sshlogin 2/node" exits 0 "$engine parallel list"
    [ -e used ]
    same 'cat case/1' 'ssgen-seq -n 1 -s 1 --stream 1'
}

@test "quotes in ENGINE_FLAGS hold words together, and nothing in it is run" {
    stand_in sbatch 'printf "%s\n" "$@" >words; exit 1'
    ENGINE_FLAGS="--comment 'two  words' -C \"a|b\" \$(touch\\ ran) *" exits 1 "$engine slurm list"
    equal "$(grep -A5 -e --comment words | paste -sd,)" '--comment,two  words,-C,a|b,$(touch ran),*'
    ENGINE_FLAGS="--comment 'open" fails 2 'not closed' "$engine slurm list"
}

@test "a rejected submission is reported as that, and with no old log" {
    stand_in sbatch 'echo "sbatch: error: invalid partition" >&2; exit 1'
    for _ in 'without a log' 'with one'; do
        exits 1 "$engine slurm list"
        equal "$(cat err)" $'sbatch: error: invalid partition\nSlurm did not accept the job; check ENGINE_FLAGS'
        echo stale >list.log
    done
}

@test "results that are slow to show are waited for, but not for ever" {
    stand_in sbatch 'echo 7'
    ENGINE_WAIT=1 fails 1 'did not finish' "$engine slurm list"
    stand_in sbatch 'echo 7; { sleep 1; touch case/0 case/1; } >/dev/null 2>&1 &'
    ENGINE_WAIT=30 quiet "$engine slurm list"
}

@test "an interrupt cancels the array" {
    stand_in sbatch 'echo "7;far"; touch submitted; exec sleep 30'
    stand_in scancel 'echo "$@" >cancelled'
    for signal in INT TERM HUP; do
        rm -f submitted cancelled list.job
        env --default-signal bash "$RECIPES/engine.sh" slurm list 3>&- &
        eventually 'test -e submitted'
        kill -s $signal $!
        wait $! || equal "$(kill -l $?)" $signal
        gives '7 --clusters far' 'cat cancelled'
    done
}

@test "a run whose command has changed meanwhile leaves no result" {
    echo 'echo "echo new" >case/next; mv case/next case/command; echo old' >case/command
    fails 1 'changed while' "$engine one case/0"
    gives command 'ls case'
}

@test "a run that fails leaves nothing" {
    echo 'echo half; false; echo whole' >case/command
    exits 1 "$engine one case/0"
    gives command 'ls case'
}

# bats test_tags=slow
@test "Slurm's array ends with an interrupt, and one that is left behind stops a second" {
    PATH=$PATH:/usr/sbin
    need slurmctld && need slurmd && need munged
    [ "$(id -u)" -eq 0 ] || skip 'slurmd needs root'
    export SLURM_CONF=$PWD/slurm/slurm.conf
    sh "$BATS_TEST_DIRNAME/start_slurm.sh" "$PWD/slurm" 3>&-
    echo 'touch started; test -e hurry || sleep 100; echo $task' >case/command
    start() {
        rm -f started
        bash "$RECIPES/engine.sh" slurm list 3>&- &
        eventually 'test -e started'
    }

    start
    kill $!
    eventually '[ -z "$(squeue -h)" ]'

    start
    kill -KILL $! "$(pgrep -P $! sbatch)"
    fails 1 'still at work' "$engine slurm list"
    scancel "$(cat list.job)"
    eventually '[ -z "$(squeue -h)" ]'

    touch hurry
    ENGINE_FLAGS='--partition absent' exits 1 "$engine slurm list"
    has err 'did not accept'
    ENGINE_FLAGS="--comment 'two words'" gives '0 1' "$engine slurm list; cat case/0 case/1"
}
