#!/bin/sh
# Checks the C++ sources, or those given, for format, compiler warnings and clang-tidy's findings.
set -eu

files=${*:-$(find src -name '*.cpp' -o -name '*.h' | grep -v RcppExports | sort)}
includes=$(Rscript -e 'cat(paste("-isystem", c(R.home("include"),
  system.file("include", package = "Rcpp"), system.file("include", package = "RcppArmadillo"))))')
flags="-std=c++17 -Isrc $includes $(sed -n 's/^PKG_CPPFLAGS = -I\. //p' src/Makevars)"
warnings="-Wall -Wextra -Wpedantic -Wconversion -Werror"
each_unit() { printf '%s\n' $files | grep '\.cpp$' | xargs -P "${JOBS:-2}" -I {} "$@"; }

status=0
clang-format --dry-run --Werror $files || status=1
each_unit g++ -fsyntax-only $flags $warnings {} || status=1
each_unit clang-tidy --quiet {} -- $flags || status=1
exit $status
