#!/bin/sh
# Compiles the C++ for aarch64 with GCC and with clang, and holds its vector kernels, under qemu, to
# those of the x86 objects that `make install` leaves in src/.
set -eu

[ "$(uname -m)" = x86_64 ] || { echo "This check needs an x86 machine." >&2; exit 1; }
. tools/cpp-units.sh
folder=out/aarch64
rm -rf $folder
for unit in $units; do mkdir -p "$folder/${unit%/*}"; done

# clang 14 takes Armadillo's `x %= x` for an assignment to itself.
each_unit clang++ --target=aarch64-linux-gnu -fsyntax-only $flags $warnings \
  -Wno-self-assign-overloaded {}
each_unit aarch64-linux-gnu-g++ -O2 $flags $warnings -Wconversion -c {} -o $folder/{}.o

# The kernels need neither R nor Armadillo, which only src/units/ includes.
core=$(printf '%s\n' $units | grep -v ^src/units/)
# Without contraction, both programs draw the same inputs.
program="-O1 -ffp-contract=off -pthread $flags $warnings tools/kernels.cpp"
g++ $program $(echo "$core" | sed 's/cpp$/o/') -o $folder/x86
aarch64-linux-gnu-g++ $program $(printf "$folder/%s.o " $core) -static -o $folder/arm
$folder/x86 > $folder/x86.txt
qemu-aarch64 $folder/arm > $folder/arm.txt
Rscript tools/compare-kernels.R $folder/x86.txt $folder/arm.txt
