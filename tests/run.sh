#!/bin/sh
# Runs test programs, all of which speak TAP, and adds up their results.
unset MAKEFLAGS MAKELEVEL MFLAGS

run() {
    case $1 in
    *.bats) bats --tap "$1" ;;
    *.py) sh tests/python.sh "$1" ;;
    *) CMOCKA_MESSAGE_OUTPUT=TAP "$1" ;;
    esac
}

for test; do
    echo "== $test"
    run "$test" 2>&1 </dev/null
    echo "== status $?"
done | awk '
    /^== status / { if ($3 != 0 && !failed_here) { failed++; print "not ok: exit status " $3 }; next }
    /^== /        { failed_here = 0 }
    /^not ok/     { failed++; failed_here = 1 }
    /^ok/         { if (tolower($0) ~ /# skip/) skipped++; else passed++ }
    /^1\.\.|^# ok/ { next }
                  { print; fflush() }
    END {
        if (skipped) print skipped " skipped"
        print passed + 0 " passed, " failed + 0 " failed"
        exit failed > 0 || passed == 0
    }'
