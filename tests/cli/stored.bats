#!/usr/bin/env bats
# What users have stored or published must never change. Only add to these fixtures.

load ../helpers

# Releases 1.0.0, 1.1.0 and 1.2.0 all write these very bytes.
@test "a version 1 binary stream" {
    same "cat $FIXTURES/version-1.txt" "ssbin --sum 1 $FIXTURES/version-1.bin"
}

@test "a version 2 binary stream" {
    same "echo '# selfsim-axis slot=300 start=1700000100 unit=Mbit/s'; cat $FIXTURES/version-1.txt" "ssbin --sum 1 $FIXTURES/version-2.bin"
    same "cat $FIXTURES/version-2.bin" "ssbin --sum 1 -b $FIXTURES/version-2.bin"
}

@test "a binary stream opens whatever its first samples are" {
    # Each of these doubles has the type and the length of a record of ERF in its low bytes.
    sample='\002\0\0\020\0\0\360\077'
    gives '1 1 1' "{ head -c 8 $FIXTURES/version-1.bin; printf '$sample$sample$sample'; } >stream; ssbin --sum 1 --digits 3 stream"
}

@test "a version 1 model" {
    gives '200 1096.63' "yes 0 | head -4 >zeros; ssmarg --digits 6 --model $FIXTURES/version-1.model zeros | tail -2"
    same "ssgen-fgn -n 99 -s 1 --model $FIXTURES/version-1.model" \
        'ssgen-fgn -n 99 -s 1 --process farima -H 0.75 --ar 0.5,-0.25 --ma 0.125'
}

@test "seeds give the same samples, on both paths" {
    cp "$FIXTURES"/version-*.model .
    while IFS=$'\t' read -r pinned command; do
        for cpu in portable widest; do
                        within=1e-9
            [[ $cpu = portable && $command = *'-m multiscale'* ]] && within=1e-6
            SELFSIM_CPU=$cpu sh -c "$command" </dev/null | awk -v pinned="$pinned" -v within=$within '
                BEGIN { split(pinned, x, " ") }
                NR <= 4 && $1 ~ /[0-9]/ && $1 - x[NR] <= within && x[NR] - $1 <= within { right++ }
                END { exit right != 4 }' || { echo "not $pinned on the $cpu path: $command" && false; }
        done
    done <"$FIXTURES/seeds.tsv"
}

@test "every generator is pinned" {
    for method in $(methods ssgen-fgn) $(methods ssgen-seq); do
        has "$FIXTURES/seeds.tsv" "-m $method "
    done
}
