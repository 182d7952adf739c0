#!/bin/bash
# Runs the tasks of a recipe. Task DIR/K is the output of DIR/command with task=K.
#   engine.sh one TASK
#   engine.sh make|parallel|slurm LIST    those in the file LIST that are not up to date
set -euo pipefail

# Slurm's default limit on an array is 1001.
readonly most_jobs=1000

run_one() {
    task=${1##*/} bash -e -o pipefail "${1%/*}/command" </dev/null >"$1.part"
    mv "$1.part" "$1"
}

pending() {
    while read -r file; do
        if [[ ! -e $file || ${file%/*}/command -nt $file ]]; then echo "$file"; fi
    done <"$1"
}

# Every Nth line of a list, from line K + 1.
run_share() {
    awk -v n="$2" -v k="$3" '(NR - 1) % n == k' "$1" | while read -r file; do run_one "$file"; done
}

# Sends what is pending to an engine, and then sees that nothing is.
send() {
    local todo=$2.pending count flags
    pending "$2" >"$todo"
    count=$(wc -l <"$todo")
    read -ra flags <<<"${ENGINE_FLAGS:-}"
    if ((count == 0)); then
        return
    elif [[ $1 == parallel ]]; then
        parallel --halt soon,fail=1 --workdir "$PWD" "${flags[@]}" -q bash "$0" one :::: "$todo"
    elif [[ $1 == slurm ]]; then
        count=$((count < most_jobs ? count : most_jobs))
        sbatch --quiet --wait --array "0-$((count - 1))" --output "$2.log" --open-mode append \
            "${flags[@]}" "$0" share "$todo" "$count" || cat "$2.log" >&2
    fi
    pending "$2" >"$todo"
    if [[ -s $todo ]]; then
        echo "some runs did not finish; $todo lists them" >&2
        exit 1
    fi
}

case $1 in
one) run_one "$2" ;;
share) run_share "$2" "$3" "$SLURM_ARRAY_TASK_ID" ;;
make | parallel | slurm) send "$1" "$2" ;;
*)
    echo "ENGINE is make, parallel or slurm, not '$1'" >&2
    exit 2
    ;;
esac
