#!/usr/bin/env bats

load ../helpers

@test "a series worked by hand" {
    gives '# lag acf 0 1 1 0.25 2 -0.3' 'seq 4 | ssacf -k 2'
    gives '# lag covariance 0 1.25 1 0.3125' 'seq 4 | ssacf -k 1 --covariance'
}

@test "--against adds the model" {
    gives '# lag acf model 0 1 1 1 0.25 0.414214' 'seq 4 | ssacf -k 1 --against fgn -H 0.75 --digits 6'
    fails 2 'needs --against' 'ssacf -H 0.7'
}

@test "short and constant series" {
    warns 'ends at lag 3' 'seq 4 | ssacf -k 9'
    fails 1 'constant' 'printf "2\n2\n2\n" | ssacf'
}
