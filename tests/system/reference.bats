#!/usr/bin/env bats
# The reference in libselfsim(3), which is made from the public headers.

load ../helpers

reference="awk -f $ROOT/.packaging/reference.awk"

text() {
    mandoc -Tascii -Owidth=900 "$1" | sed 's/.\x08//g; s/  */ /g; s/^ //'
}

@test "every function that the library exports is in the reference" {
    text "$BUILD/man/libselfsim.3" | sed -n '/^REFERENCE/,$p' >page
    nm -D --defined-only "$BUILD"/libselfsim.so.* | awk '$2 == "T" { print $3 }' >names
    has names ss_fill_fgn
    while read -r name; do
        grep -qE "^[a-z0-9_ *]+ $name\(.*\)$" page || { echo "no $name" && false; }
    done <names
}

@test "every public function has a comment of its own" {
    gives '' "$reference -v check=1 $ROOT/lib/include/selfsim/*.h"
}

@test "declarations and comments reach the page as they are written" {
    cat >some.h <<'END'
/* A header. */
SS_BEGIN_DECLS
/* Ends at \0. It takes
 * .5 at most. */
const char *ss_first(int (*visit)(void *, int), size_t n,
                     ss_error *err);
void ss_second(void);

/* Not about the next. */

void ss_third(void);
SS_END_DECLS
END
    printf '%s\n' '.Dd May 1, 2026' '.Dt A 3' .Os '.Sh REFERENCE' >page.3
    $reference some.h page.3 >made.3
    text made.3 >page
    has page 'const char * ss_first(int (*visit)(void *, int), size_t n, ss_error *err)'
    has page 'Ends at \0. It takes .5 at most.'
    gives 'some.h:7: ss_second has no comment some.h:11: ss_third has no comment' "$reference -v check=1 some.h"
}
