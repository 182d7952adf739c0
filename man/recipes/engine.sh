#!/bin/bash
# Runs the tasks of a recipe; see selfsim-clusters(7). Task DIR/K is the output of DIR/command with
# task=K.
#   engine.sh one TASK
#   engine.sh make|parallel|slurm LIST    those in the file LIST that are not up to date
set -euo pipefail

# Slurm's default limit on an array is 1001.
readonly most_jobs=1000

fail() {
    echo "$1" >&2
    exit "${2:-1}"
}

# A run that was left behind may still be at work, so each has a partial file of its own, and a
# result is kept only if its command is still the current one.
run_one() (
    source=${1%/*}/command part=$1.$HOSTNAME.$$.part
    trap 'rm -f "$part"' EXIT
    command=$(<"$source")
    task=${1##*/} bash -e -o pipefail -c "$command" "$source" </dev/null >"$part"
    [[ $(<"$source") == "$command" ]] || fail "$source changed while $1 was running"
    mv "$part" "$1"
)

# Every Nth line of a list, from line K + 1.
run_share() {
    awk -v n="$2" -v k="$3" '(NR - 1) % n == k' "$1" | while read -r file; do run_one "$file"; done
}

note_pending() {
    while read -r file; do
        if [[ ! -e $file || ${file%/*}/command -nt $file ]]; then echo "$file"; fi
    done <"$list" >"$todo"
}

# An NFS client may go on believing for a minute that a file is missing or old. Reading the folder
# makes it ask again.
await_files() {
    local deadline=$((SECONDS + ${ENGINE_WAIT:-60}))
    while note_pending && [[ -s $todo ]] && ((SECONDS < deadline)); do
        sleep 1
        sed 's|/[^/]*$||' "$todo" | uniq | while read -r folder; do ls -l "$folder" >/dev/null || true; done
    done
}

# xargs reads quotes and backslashes much as the shell does, but expands nothing.
read_flags() {
    local word words
    words=$(xargs printf '%s\n' <<<"${ENGINE_FLAGS:-}" 2>/dev/null) ||
        fail "ENGINE_FLAGS has a quote that is not closed: $ENGINE_FLAGS" 2
    while [[ $words ]] && IFS= read -r word; do flags+=("$word"); done <<<"$words"
}

# A remote job would otherwise have only the variables of a new login.
send_to_parallel() {
    local name
    for name in PATH LC_ALL LD_LIBRARY_PATH SELFSIM_CPU; do
        if [[ ${!name:-} ]]; then flags+=(--env "$name"); fi
    done
    parallel --halt soon,fail=1 --workdir "$PWD" "${flags[@]}" -q bash "$0" one :::: "$todo"
}

# ask_slurm PROGRAM OPTION: about the array that sbatch has noted, as ID or ID;CLUSTER.
ask_slurm() {
    local id cluster
    IFS=';' read -r id cluster <"$job"
    "$@" "$id" ${cluster:+--clusters "$cluster"}
}

array_is_active() {
    [[ -s $job ]] && ask_slurm squeue --noheader --format %A --jobs 2>/dev/null | grep '^[0-9]' >/dev/null
}

# cancel_array SIGNAL SBATCH_PID. sbatch may be just about to say what it has submitted.
cancel_array() {
    local deadline=$((SECONDS + 10))
    trap '' INT TERM HUP
    while [[ ! -s $job ]] && ((SECONDS < deadline)) && kill -0 "$2" 2>/dev/null; do sleep 0.1; done
    kill "$2" 2>/dev/null || true
    if [[ -s $job ]] && ask_slurm scancel; then echo "cancelled the Slurm job $(<"$job")" >&2; fi
    trap - "$1"
    kill -s "$1" $$
}

send_to_slurm() {
    local count signal log=$list.log status=0
    count=$(wc -l <"$todo")
    count=$((count < most_jobs ? count : most_jobs))
    rm -f "$log" "$job"
    # shellcheck disable=SC2064 # the name of the signal is known now
    for signal in INT TERM HUP; do trap "cancel_array $signal \$!" $signal; done
    sbatch --parsable --wait --array "0-$((count - 1))" --output "$log" --open-mode append \
        ${flags[@]+"${flags[@]}"} "$0" share "$todo" "$count" >"$job" &
    wait $! || status=$?
    trap - INT TERM HUP
    [[ -s $job ]] || fail 'Slurm did not accept the job; check ENGINE_FLAGS'
    if ((status != 0)) && [[ -e $log ]]; then cat "$log" >&2; fi
    if ((status == 0)) || ! array_is_active; then rm "$job"; fi
    return $status
}

# Sends what is pending to an engine, and then sees that nothing is.
send() {
    local list=$2 todo=$2.pending job=$2.job flags=()
    read_flags
    if array_is_active; then
        fail "the Slurm job $(<"$job") is still at work on $list; wait for it, or end it with scancel"
    fi
    note_pending
    if [[ -s $todo && $1 != make ]]; then
        if "send_to_$1"; then await_files; else note_pending; fi
    fi
    [[ ! -s $todo ]] || fail "some runs did not finish; $todo lists them"
}

case $1 in
one) run_one "$2" ;;
share) run_share "$2" "$3" "$SLURM_ARRAY_TASK_ID" ;;
make | parallel | slurm) send "$1" "$2" ;;
*) fail "ENGINE is make, parallel or slurm, not '$1'" 2 ;;
esac
