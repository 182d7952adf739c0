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

@test "a correlated series has no test of normality, and if it is short no interval" {
    quiet 'ssgen-seq -n 9999 -s 1 | ssstat'
    equal "$(cell normality-p 2)" NA
    warns 'correlated' 'ssgen-seq -n 200 -s 1 | ssstat'
    equal "$(cell se 2) $(cell lo 2) $(cell hi 2)" 'NA NA NA'
}

@test "--by gives each group what ssstat gives it alone, in the order of the input" {
    printf 'site,load,x\nb,0.60,2\na,0.60,7\nb,0.60,4\nb,0.8,1\nb,0.60,9\na,0.60,8\n' >table
    quiet 'ssstat --by site,load --quantiles 0.5 table'
    equal "$(head -1 out | xargs)" '# site load n mean se lo hi sd min max q0.5 note'
    equal "$(sed 1d out | cut -f1-4,11,12 | xargs)" 'b 0.60 3 5 4 NA a 0.60 2 7.5 7.5 NA b 0.8 1 1 1 too-few'
    near "$(cell b 7)" 13.9567 1e-4
    equal "$(cell b 6)" 0
    near "$(cell a 6)" 1.1469 1e-4 # 7.5 - 12.7062 / 2
    gives '-8.956685895' "printf 'a -3\na -1\na 4\n' | ssstat --by 1 | sed 1d | cut -f5"
}

@test "a loss has an interval inside its range, and none if nothing was lost" {
    printf '# metric\tbuffer\tvalue\n' >report
    printf 'loss\t%s\t%s\n' 1 0.1 1 0.2 1 0.6 9 0 9 0 >>report
    quiet 'ssstat --by metric,buffer report'
    # The logit of 0.3 is -0.847298, and 4.30265 sqrt(0.07 / 3) / 0.21 is 3.12972.
    near "$(cell loss 6)" 0.018395 1e-5
    near "$(cell loss 7)" 0.907410 1e-5
    equal "$(tail -1 out | cut -f6,7,11 | xargs)" 'NA NA none-observed'
    quiet "printf '%s\n' 2 4 9 | ssstat --bounds 0,inf"
    near "$(cell hi 2)" 29.9873 1e-3 # 5 exp(8.95669 / 5)
    fails 1 'the value 9 is not between' 'seq 9 | ssstat --bounds 0,1'
    fails 2 'two rising numbers' 'seq 9 | ssstat --bounds 1,0'
    same 'ssstat --by metric report' 'ssstat --by metric,buffer report'
    gives 'loss 3' 'sed 4q report | ssstat --by metric | sed 1d | cut -f1,2'
}

@test "a group that one run dominates is marked" {
    gives skewed "{ yes 'a 1' | head -9; echo a 99; yes 'a 2' | head -9; true; } | ssstat --by 1 | sed 1d | cut -f10"
}

@test "the names of groups stay text" {
    printf 'n;x\n"a""\\b";1\n1e3;2\n"#c";3\nd;4\n' >table
    quiet 'ssstat --by n --json table'
    has out '{"by-n":"a\"\\b","n":1,'
    has out '{"by-n":"1e3",'
    same 'ssstat --by n table | cut -f1' 'ssstat --by n table | ssstat --by 1 -c mean | cut -f1'
    fails 1 "no column 'y'" 'ssstat --by n,y table'
}

@test "a terminal gets aligned columns, and the digits that the interval supports" {
    need script
    printf '%s\n' 'long-name 1234.5678' 'long-name 1234.6789' 'b 1.23456e-7' 'b 1.25678e-7' >table
    shown() {
        SHELL=/bin/sh script -qec "$1" /dev/null </dev/null | tr -d '\r' >out
    }
    shown 'ssstat --by 1 table'
    has out 'column1    n  mean      se       lo        hi '
    has out 'long-name  2  1234.62   0.056    1233.92   1235.33 '
    has out 'b          2  1.25e-07  1.1e-09  1.10e-07  1.39e-07 '
    shown 'ssstat --by 1 --digits 9 table'
    has out ' 1234.62335 '
    shown 'ssstat --by 1 table | cat'
    has out $'\t1234.62335\t'
    shown 'seq 3000 | ssacf -k 2500'
    equal "$(grep -c '^ *[0-9]' out)" 2501
}

@test "billing drops the top 5% of each month, of rates, counters and finer slots" {
    # From the last day of January to the second of March, 2023. Each month has the numbers from 1 up, shuffled.
    awk 'BEGIN { print "time,in_bytes,out_bytes"; for (t = -288; t < 8064 + 300; t++) { k = (t + 8064) * 7919 % (t < 0 ? 288 : t < 8064 ? 8064 : 300) + 1
        printf "%d,%d,%d\n", 1675209600 + 300 * t, 37500 * k, 37500 * (t * 7919 % 101 + 101) } }' >link.csv
    months='2023-01 274 kbit/s 288 partial 2023-02 7661 kbit/s 8064 NA 2023-03 285 kbit/s 300 partial'
    bill='ssstat --billing --units kbit/s'
    gives "$months" "$bill -c in_bytes link.csv | sed 1d"
    awk -F , 'NR == 1 { print "time,ifHCInOctets"; print 1675123200 ",0"; next } { printf "%d,%.0f\n", $1 + 300, sum += $2 }' link.csv >counter.csv
    gives "$months" "$bill -q counter.csv | sed 1d"
    awk -F , 'NR == 1 { print "time,bytes" } NR > 1 { for (i = 0; i < 5; i++) print $1 + 60 * i "," $2 * i / 10 }' link.csv >minutes.csv
    gives "$months" "$bill minutes.csv | sed 1d"
    gives '2023-02 8062 partial' "sed 5000d counter.csv | $bill -q | sed -n 3p | cut -f 1,4,5"
    gives '2023-02 6063 partial' "sed 1000,3000d link.csv | $bill -c 2 | sed -n 3p | cut -f 1,4,5"
    gives '2023-01 276' "$bill -c 2 --time-zone +01:00 link.csv | sed -n 2p | cut -f 1,4"

    rank() { sed -n 290,8353p link.csv | awk -F , "{ printf \"%d\\n\", ($1) / 37500 }" | sort -rn | sed -n 404p; }
    # shellcheck disable=SC2016 # for awk
    wanted="7661 $(rank '$3') $(rank '$2 + $3') 7661 $(rank '$2 > $3 ? $2 : $3')"
    gives "$wanted" "cat link.csv | $bill -c in_bytes,out_bytes | sed -n 3p | cut -f 2-6"
    fails 1 '5 min or less' "awk 'NR % 12 == 1' link.csv | $bill -c 2"
    fails 1 'a column of times' "seq 99 | $bill"
    fails 2 'needs --billing' 'ssstat --units kbit/s link.csv'
}
