#!/usr/bin/env bats

load ../helpers

@test "the t interval over replications" {
    quiet "printf '%s\n' 2 4 9 | ssstat"
    equal "$(cell mean 2) $(cell median 2) $(cell variance 2)" '5 4 13'
    near "$(cell hi 2)" 13.9567 1e-4 # 5 + 4.30265 sqrt(13 / 3)
}

@test "a histogram and a complementary distribution" {
    gives '# from to count density 0 2 2 0.25 2 4 2 0.25' "printf '%s\n' 0 1 3 4 | ssstat --bins 2"
    gives '# x ccdf 1 0.5 3 0.25 4 0' "printf '%s\n' 1 1 3 4 | ssstat --ccdf"
}

@test "the interval is disowned for a correlated series" {
    warns 'correlated' 'ssgen-seq -n 9999 -s 1 | ssstat'
}
