#!/bin/sh
# Checks the C++ sources, or those given, for format, compiler warnings and clang-tidy's findings.
set -eu

. tools/cpp-units.sh
files=${*:-$(find src tools -name '*.cpp' -o -name '*.h' | grep -v RcppExports | sort)}
if [ $# -gt 0 ]; then units=$(printf '%s\n' "$@" | grep '\.cpp$' || true); fi

status=0
clang-format --dry-run --Werror $files || status=1
each_unit g++ -fsyntax-only $flags $warnings -Wconversion {} || status=1
if [ $# -eq 0 ]; then
  # clang-tidy spends most of its time on the system's headers, so the small units go in as one.
  large='^src/(units|builds)/'
  mkdir -p out
  printf '#include "%s"  // NOLINT(bugprone-suspicious-include)\n' \
    $(echo "$units" | grep -Ev "$large" | sed 's|^src/||') > out/small-units.cpp
  units="$(echo "$units" | grep -E "$large") out/small-units.cpp"
fi
each_unit clang-tidy --quiet {} -- $flags || status=1
exit $status
