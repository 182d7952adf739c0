#!/bin/sh
# Runs test programs, all of which speak TAP, a few at a time, and adds up their results.
unset MAKEFLAGS MAKELEVEL MFLAGS

# The slow tests run when SLOW is set, and the others when it is not.
if [ -n "${SLOW:-}" ]; then tags=slow; else tags='!slow'; fi

run() {
    case $1 in
    *.bats) bats --tap --filter-tags "$tags" "$1" ;;
    *.py) sh tests/python.sh "$1" ;;
    *) CMOCKA_MESSAGE_OUTPUT=TAP "$1" ;;
    esac
}

# A program's lines are kept in a folder, and printed together when it ends.
if [ "$1" = --one ]; then
    log=$2/$$ started=$(date +%s)
    run "$3" >"$log" 2>&1 </dev/null
    echo "== status $?" >>"$log"
    { echo "== $3, $(($(date +%s) - started)) s" && cat "$log"; } >"$log.whole"
    until mkdir "$2/printing" 2>/dev/null; do sleep 1; done
    cat "$log.whole"
    exec rmdir "$2/printing"
fi

logs=$(mktemp -d) || exit
trap 'rm -rf "$logs"' EXIT
printf '%s\n' "$@" | xargs -n 1 -P "$(($(getconf _NPROCESSORS_ONLN) + 1))" sh "$0" --one "$logs" | awk -v programs=$# '
    /^== status / { programs--; if ($3 != 0 && !failed_here) { failed++; print "not ok: exit status " $3 }; next }
    /^== /        { failed_here = 0 }
    /^not ok/     { failed++; failed_here = 1 }
    /^ok/         { if (tolower($0) ~ /# skip/) skipped++; else passed++ }
    /^1\.\.|^# ok/ { next }
                  { print; fflush() }
    END {
        if (programs) { failed += programs; print "not ok: " programs " programs did not report" }
        if (skipped) print skipped " skipped"
        print passed + 0 " passed, " failed + 0 " failed"
        exit failed > 0 || passed == 0
    }'
