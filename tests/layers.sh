#!/bin/sh
# layers.sh BUILD: checks the structure that the README describes, and prints what breaks it.
set -eu
cd "$(dirname "$0")/.."
build=$1
status=0

complain() {
    if grep .; then
        echo "^ $1"
        return 1
    fi
}

# may_include FOLDER LAYERS
may_include() {
    [ -d "$1" ] || return 0
    grep -rnE '^#include "' "$1" | grep -vE "#include \"($2)/" |
        complain "$1 may include only $2" || status=1
}

may_include lib/include nothing
may_include lib/core core
may_include lib/data 'core|data'
may_include lib/table 'core|data|table'
may_include lib/format 'core|data|table|format'
may_include lib/model 'core|data|model'
may_include lib/gen 'core|data|model|gen'
may_include lib/est 'core|data|model|est'
may_include lib/queue 'core|data|model|queue'
may_include lib/twin 'core|data|model|gen|twin'
may_include lib/fit 'core|data|model|gen|est|queue|twin|fit'
may_include lib/loss 'core|data|model|gen|est|queue|twin|loss'
may_include cmd/cli cli
may_include cmd 'cli|plot'

printf '%s\n' lib/*/ |
    grep -vE '^lib/(include|core|data|table|format|model|gen|est|queue|twin|fit|loss)/$' |
    complain 'this folder has no rule in tests/layers.sh' || status=1

find lib cmd -name '*.[ch]' | sed 's|/[^/]*$||' | grep -vE '^lib/(gen|est|core)$' | sort | uniq -c |
    awk '$1 > 25' | complain 'a folder has at most 25 sources' || status=1

# Each instruction set gives the types in core/vector their own meaning.
find lib cmd -name '*.[ch]' ! -path 'lib/core/vector/*' -exec sed -nE \
    's/^(}|typedef enum \{.*}|typedef [a-z_ 0-9]+) \*?([A-Za-z_0-9]+)(\[.*)?;.*/\2/p' {} + | sort | uniq -d |
    complain 'this name is given to two types' || status=1

# Each object file, and one that defines a symbol that it uses.
uses() {
    find lib cmd -name '*.c' | sed "s|^|$build/|; s/c\$/o/" | xargs nm -A -g | awk '
        { file = $1; sub(/:[^:]*$/, "", file) }
        $(NF - 1) == "U" { user[++n] = file; symbol[n] = $NF; next }
        { home[$NF] = file }
        END { for (i = 1; i <= n; i++) if (symbol[i] in home) print user[i], home[symbol[i]] }'
}

uses | tsort 2>&1 >/dev/null | complain 'these files depend on each other in a circle' || status=1

programs=$(find cmd -maxdepth 1 -name '*.c' | sed 's|cmd/||; s/\.c$//' | paste -sd '|')
grep -rnE "\"[^\"]*(\<($programs)\>|[ (]--[a-z]| -[Hcjmnosv] )[^\"]*\"|\"--[a-z]" lib |
    complain 'the library names a program or a flag; give the error a cause, or name the setting' ||
    status=1

grep -rnE '"[^"]*\<(sed|uniq|awk|jq|sort -)[^"a-z]' lib --include='*.[ch]' |
    complain 'the library writes a command; report an ss_flaw, and advise in cmd/cli/advice.c' ||
    status=1

grep -rl '"format/reader.h"' lib | grep -vE '^lib/format/(reader|reading|events|marks|event_stream)\.c$' |
    complain 'a part of the reader keeps its own state, and may not see the whole' || status=1

find lib -name '*.[ch]' -exec awk -f tests/unguarded.awk {} + |
    complain 'GSL may abort here; put SS_QUIET_GSL, from core/host.h, before the call' || status=1

linux_only='endian\.h|sched_getaffinity|pipe2|reallocarray|mkostemp|statx|madvise|F_SETPIPE_SZ'
grep -rnwE "$linux_only" lib cmd | grep -vE '^(lib/core|cmd/cli)/system\.c' |
    complain 'only Linux has this; it belongs in system.c, beside what other systems do' || status=1

exit $status
