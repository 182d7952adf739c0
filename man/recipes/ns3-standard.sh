#!/bin/sh
# Prints the option for the newest C++ standard in which the installed ns-3 compiles. No one standard
# serves every version: 3.37 fails in C++20, which 3.41 needs, and 3.46 needs C++23. Any arguments,
# such as -I FOLDER, are given to the compiler, which is CXX or else g++.
for standard in 23 20 17; do
    if errors=$(echo '#include <ns3/core-module.h>' |
        ${CXX:-g++} -std=c++$standard -fsyntax-only "$@" -x c++ - 2>&1); then
        echo -std=c++$standard
        exit
    fi
done
printf '%s\n' "$errors" 'the headers of ns-3 are missing, or too new for this compiler' >&2
exit 1
