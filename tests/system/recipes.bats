#!/usr/bin/env bats
# shellcheck disable=SC2016 # commands are quoted for another shell

load ../helpers

recipe() {
    exits 0 "make -s -j 3 -f $RECIPES/$*"
}

study='overflow.mk N=5000 RUNS=4 HURSTS=0.7'

# bats test_tags=slow
@test "every recipe gives its tables and plots at a small size" {
    ssgen-seq -n 4000 -s 1 | ssmarg exponential >"my trace's.txt"
    for file in "$RECIPES"/*.mk; do
        name=$(basename "$file" .mk)
        [[ $name != common && $name != pieces && $name != counters && $name != dumbbell && $name != leafspine ]] || continue
        recipe "$name.mk N=4096 RUNS=2 HURSTS='0.6 0.8' FLOOR=1e-3 TRACE=\"my trace's.txt\""
        [ "$(wc -l <"$name.out/table.tsv")" -gt 4 ]
        grep -q '<svg' "$name".out/*.svg
    done
    equal "$(awk '$1 $2 $3 == "sra0.8whittle" { print $7 }' generators.out/table.tsv)" 0.7395
    gives '64 4096' "sed 1d speed.out/table.tsv | cut -f2 | sort -nu | sed -n '1p; \$p'"
    has run-length.out/batch.svg 'runs met the cap'
}

@test "a table's mean is that of the replications" {
    recipe 'estimators.mk N=4096 RUNS=3 HURSTS=0.7'
    exits 0 'for k in 0 1 2; do ssgen-fgn -H 0.7 -n 4096 -s 1 --stream $k | sshurst | sed 1d; done | ssstat -c 2'
    near "$(awk '$2 == "whittle" { print $3 }' estimators.out/table.tsv)" "$(cell mean 2)" 2e-6
}

@test "finished runs are kept, and changed ones redone" {
    recipe "$study"
    cp overflow.out/table.tsv whole
    run=overflow.out/runs/0.7_0.6
    mv $run/1 $run/1.part
    touch mark
    recipe "$study"
    gives $run/1 'find overflow.out/runs -type f -newer mark'
    cmp whole overflow.out/table.tsv
    recipe "$study SEED=2"
    exits 1 'cmp whole overflow.out/table.tsv'
}

@test "a failure in any stage fails the recipe, but a satisfied reader does not" {
    printf 'RUNS := 2\nCASES := a\nCOLUMNS := case key\ninclude %s/common.mk\nall: $(TABLE)\n' "$RECIPES" >own.mk
    exits 2 "make -f own.mk MEASURE='ssgen-seq -H 7 | cat; echo x 1'"
    [ ! -e own.out/runs/a/0 ]
    exits 0 "make -f own.mk MEASURE='ssgen-seq | sed \"s/^/x /; 1q\"'"
    has own.out/table.tsv 'a	x'
}

pieces_make_the_whole() {
    recipe "pieces.mk N=70001 RUNS=5 ENGINE=$1"
    ssgen-seq -s 1 -n 350005 -b | ssmarg exponential -b | cmp - pieces.out/trace.bin
}

same_as_under_make() {
    recipe "$study OUT=here"
    recipe "$study OUT=there ENGINE=$1"
    cmp here/table.tsv there/table.tsv
    pieces_make_the_whole "$1"
    exits 2 "make -f $RECIPES/pieces.mk H=7 RUNS=2 ENGINE=$1"
    has err '-H must be in'
}

@test "a trace in pieces is the whole" {
    pieces_make_the_whole make
}

@test "GNU parallel gives the same" {
    need parallel
    HOME=$PWD same_as_under_make parallel
}

teardown() {
    stop_slurm
}

# bats test_tags=slow
@test "Slurm gives the same" {
    PATH=$PATH:/usr/sbin
    need slurmctld && need slurmd && need munged
    [ "$(id -u)" -eq 0 ] || skip 'slurmd needs root'
    sh "$BATS_TEST_DIRNAME/start_slurm.sh" "$PWD/slurm" 3>&-
    SLURM_CONF=$PWD/slurm/slurm.conf same_as_under_make slurm
}

@test "the demonstration ends with a command that works" {
    exits 0 "sh $RECIPES/demo.sh"
    has out long-memory
    has out run-out
    sed -n '/To try this/,$p' out | sed 1d >next
    PATH=/usr/bin:/bin quiet 'sh -e next'
    has link.csv time,bytes
}

@test "the films are loaded by the mean of their model" {
    recipe 'video.mk N=4096 RUNS=2 FILMS=titanic LOADS=0.8 BUFFERS=1e5'
    line=$(grep -o -- '--mean .* --load' video.out/runs/titanic_long/command)
    exits 0 "echo $line | cut -d' ' -f2"
    stated=$(cat out)
    exits 0 'ssgen-fgn -H 0.5 -n 1e6 -s 1 -b | ssmarg --model titanic -b | ssstat --moments'
    near "$stated" "$(cell mean 2)" 50 # four standard errors
}

@test "a loss has no negative bound" {
    printf 'a 0\na 0\na 0.3\n' >results
    gives '0.1 0' "bash $RECIPES/table.sh results key | sed 1d | cut -f2,3"
}

# A capture of about 30 seconds, and the bytes in each 10 ms of it.
make_capture() {
    ssgen-seq -n 3000 -s 1 | ssmarg gamma:mean=5,sd=3 | sspkt --input counts --size 999 --slot 0.01 |
        sh "$ROOT/tests/python.sh" "$BATS_TEST_DIRNAME/to_pcap.py" >"$1"
    ssbin --width 10ms --weight size -o bytes -- "$1"
}

# bats test_tags=slow
@test "a study of a trace can start from a capture" {
    make_capture capture.pcap
    recipe 'trace.mk TRACE=capture.pcap WIDTH=10ms RUNS=2 BUFFERS=1'
    mean=$(ssbin --average "$(wc -l <bytes)" bytes)
    exits 0 "ssqueue --load 0.6 --buffer $mean bytes"
    near "$(tail -1 trace.out/table.tsv | cut -f6)" "$(cell loss 3)" 1e-8
    has trace.out/twin.svg 'twin, loss'
}

# bats test_tags=slow
@test "counters and a capture give a capacity and a picture" {
    make_capture "it's.pcap"
    awk 'BEGIN { print "time,octets"; for (i = 0; i < 300; i++) print 1700000000 + 2 * i "," 1000000 * i }' >'my polls'
    recipe "counters.mk COUNTERS='my polls' READ='-c octets --counter' POLL=2 CAPTURE=\"it's.pcap\" DELAYS=20ms,1s RUNS=2"
    exits 0 "for k in 0 1; do ssrefine --model counters.out/model -c octets --counter -s 1 --stream \$k 'my polls' |
        ssqueue --slot 10ms --target-loss 1e-4 --buffer 20ms --only capacity --units Mbit/s | sed 1d; done | ssstat -c 3"
    direct=$(cell mean 2)
    cut -f2- counters.out/table.tsv >out
    near "$(cell 0.02 2)" "$direct" 1e-3
    near "$(cell 0.02 5)" 4 1e-3 # the counters are a steady 4 Mbit/s, less the loss
    has counters.out/capacity.svg 'longest delay'
}

@test "independent sources gain what the normal distribution says" {
    printf 'selfsim-model 1\nprocess fgn\nH 0.5\nmarginal * normal:mean=10,sd=1\nend\n' >"it's a model"
    recipe "multiplexing.mk MODEL=\"it's a model\" SOURCES=4 BUFFER=0 LOSS=0.0083315 N=2e4 RUNS=4"
    # With no buffer the loss is sd E(Z - z)+, which is 0.1 * 0.083315 at z = 1, and for four
    # sources 0.05 * 0.16663 at z = 0.6074. The standard error of each capacity is about 0.0006.
    cp multiplexing.out/table.tsv out
    near "$(cell 1 2)" 1.1 0.003
    near "$(cell 4 2)" 1.03037 0.003
    cp multiplexing.out/gain.tsv out
    near "$(cell 4 2)" 1.06758 0.004
    has multiplexing.out/gain.svg 'multiplexing gain'
}

# bats test_tags=slow
@test "a page holds everything that it shows, and users' text stays text" {
    export NAME=$'-<b>$(touch made)\'&.pcap' TITLE='</title><script>alert("x")</script>'
    make_capture "./$NAME"
    quiet "bash $RECIPES/page.sh -t \"\$TITLE\" -- \"\$NAME\""
    mv out page.html
    exits 0 "sh $ROOT/tests/python.sh $BATS_TEST_DIRNAME/read_page.py <page.html"
    mv out seen
    equal "$(sed -n 's/^title //p' seen)" "$TITLE"
    equal "$(grep -c '^picture' seen)" 5
    has seen 'cell Mbit/s'
    # The commands on the page make its numbers again.
    sed -n 's/^pre \$ //p' seen | grep -v -e '--to svg' -e later-capacity >commands
    bash -e commands >again 2>err
    same "sed -n 's/^cell //p' seen" "sed 's/^# //' again | tr '\t' '\n'"
    [ ! -e made ]
    exits 1 "seq 9 >short; bash $RECIPES/page.sh short"
    has err 'too few'
    [ ! -s out ]
}

# bats test_tags=slow
@test "a page opens with the answer, in the user's units" {
    awk 'BEGIN { CONVFMT = "%.0f"; print "time,bytes"; for (t = 0; t < 2016; t++) print 1700000000 + 300 * t "," (t == 1000 ? 7.5e8 : 5.625e8 + 1e5 * sin(t * t)) }' >link.csv
    quiet "bash $RECIPES/page.sh -n 30d link.csv -c bytes | sed '/<details>/,\$d'"
    has out 'The trace is 7 days in slots of 5 minutes, from 14 November 2023. Its mean is 15 Mbit/s, and its peak 20 Mbit/s.'
    has out 'needs at least 15 Mbit/s now. It is too short to show growth.'
    has out 'The trace is far shorter than the stretch'
    has out '<td>2023-11</td><td>15</td><td>Mbit/s</td><td>2016</td><td>partial</td>'
    # A counter that doubles in a year, from 10 Mbit/s on 1 January 2025.
    awk 'BEGIN { print "time,ifHCInOctets"; for (t = 0; t <= 8760; t++) { printf "%d,%.0f\n", 1735689600 + 3600 * t, sum
        sum += 4.5e9 * 2 ^ (t / 8760) * (1 + sin(t * t) / 1000) } }' >counter.csv
    quiet "bash $RECIPES/page.sh -l 1e-4 -r 40Mbit/s counter.csv | sed '/<details>/,\$d'"
    has out 'It grows by 100% a year'
    grep -qE 'A link of 40 Mbit/s runs out about [0-9]+ (October|November|December) 2026' out
    quiet "ssgen-fgn -n 2^13 -s 1 -b | ssmarg gamma:mean=9,sd=2 -o series; bash $RECIPES/page.sh -u requests series | grep '^<p'"
    has out 'requests per slot now'
    has out 'The next 8192 samples'
    quiet "awk '{ print (NR % 3000 < 300 ? \$1 : 0.01) }' series >uneven; bash $RECIPES/page.sh -n 1000 uneven | grep '^<p'"
    has out 'too uneven to say'
    quiet "bash $RECIPES/page.sh -d 10ms link.csv -c bytes | grep '^<p'"
    has out 'needs at least 1'
}

# bats test_tags=slow
@test "rare losses go below the floor, and agree with simulation where that sees them" {
    recipe 'rare-loss.mk HURSTS=0.6 N=1e5 RUNS=8 PRECISION=0.1'
    loss() {
        awk -v method="$1" -v buffer="$2" '$2 == method && $3 == "loss" && $4 == buffer { print log($5) }' rare-loss.out/loss.tsv
    }
    near "$(loss ssloss 1)" "$(loss simulated 1)" 0.2 # four standard errors of ssloss
    gives 1 "awk '\$1 == \"loss\" && \$3 < 1e-12' rare-loss.out/ssloss-0.6.tsv | wc -l"
    for text in 'H = 0.6, ssloss' 'H = 0.6, simulated' Norros 'none seen' '>-12<'; do
        has rare-loss.out/loss.svg "$text"
    done
}
