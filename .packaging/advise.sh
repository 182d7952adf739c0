#!/bin/sh
# advise.sh PREFIX LIBDIR: says what must be set, if anything, for this installation to be found.
set -eu

# offer VARIABLE FOLDER SEARCHED
offer() {
    case :$3: in
    *:"$2":*) ;;
    *) echo "    export $1=\"$2:\$$1\"" ;;
    esac
}

built_in=$(pkg-config --variable=pc_path pkg-config 2>/dev/null) || true
lines=$(
    offer PATH "$1/bin" "$PATH"
    offer PKG_CONFIG_PATH "$2/pkgconfig" "${PKG_CONFIG_PATH:-}:$built_in"
)
[ -z "$lines" ] || printf '%s\n' "To use what is now in $1, add this to your shell's profile:" "$lines"
