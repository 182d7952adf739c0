# What the bats files share. A COMMAND is a line of shell, in which any stage may fail the pipe.

ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
export ROOT FIXTURES=$ROOT/tests/fixtures RECIPES=$ROOT/man/recipes

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# Leaves the output in the files out and err.
exits() {
    local status=0
    bash -o pipefail -c "$2" >out 2>err </dev/null || status=$?
    [ "$status" -eq "$1" ] || { echo "status $status, not $1: $2" && cat err && return 1; }
}

# has FILE TEXT: some line holds the text. In it, ~~ stands between parts that may lie apart, so
# that a test can name the place and the cause of a message and leave its wording free.
has() {
    local lines rest=$2~~
    lines=$(grep -aF -- "${rest%%~~*}" "$1") || true
    while rest=${rest#*~~} && [ -n "$rest" ]; do
        lines=$(grep -aF -- "${rest%%~~*}" <<<"$lines") || true
    done
    [ -n "$lines" ] || { echo "no '$2' in:" && head -20 "$1" && return 1; }
}

equal() {
    [ "$1" = "$2" ] || { echo "got '$1', not '$2'" && return 1; }
}

quiet() {
    exits 0 "$1" && equal "$(cat err)" ''
}

# gives WORDS COMMAND: this output, apart from spacing, and no message.
gives() {
    quiet "$2" && equal "$(xargs <out)" "$1"
}

# fails STATUS TEXT COMMAND: one line, which holds the text.
fails() {
    exits "$1" "$3" && has err "$2" && equal "$(wc -l <err)" 1
}

warns() {
    exits 0 "$2" && has err 'warning: ' && has err "$1"
}

same() {
    exits 0 "$1" && test -s out && mv out first && exits 0 "$2" && cmp first out
}

# cell KEY COLUMN: from the first row of out that starts with the key.
cell() {
    awk -v key="$1" -v column="$2" '$1 == key { print $column; exit }' out
}

near() {
    awk -v x="$1" -v y="$2" -v d="$3" 'BEGIN { exit !(x ~ /[0-9]/ && x - y <= d && y - x <= d) }' ||
        { echo "$1 is not within $3 of $2" && return 1; }
}

need() {
    command -v "$1" >/dev/null || skip "$1 is not installed"
}

# The sanitizers reserve terabytes of address space.
need_plain_build() {
    [ -z "${SANITIZED:-}" ] || skip 'not under a sanitizer'
}

programs() {
    find "$ROOT/cmd" -maxdepth 1 -name '*.c' -exec basename {} .c \;
}

methods() {
    "$1" --list | grep -o '^[a-z][a-z0-9-]*'
}

# Sets PRIVATELY to a prefix that runs a command with mounts of its own, which nothing else sees.
need_private_mounts() {
    export PRIVATELY='unshare --map-root-user --mount'
    $PRIVATELY mount -t tmpfs none "$BATS_TEST_TMPDIR" 2>/dev/null || skip 'mounts cannot be made here'
}

eventually() {
    for _ in {1..300}; do
        if bash -c "$1"; then return; fi
        sleep 0.1
    done
    echo "never: $1" && false
}

# The daemons save their state as they end, so their folder cannot be removed until they have.
stop_slurm() {
    local file pid
    for file in slurm/{slurmd,slurmctld,munged}.pid; do
        [ -s "$file" ] || continue
        pid=$(cat "$file")
        kill "$pid"
        eventually "test ! -e /proc/$pid/exe"
    done
}
