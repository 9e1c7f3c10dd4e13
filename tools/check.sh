#!/bin/sh
# Builds the tarball and checks it as CRAN does, in out/ under the given name. Fails on any error or
# warning. The name check-brief leaves out the tests and the vignettes, and runs the examples once.
set -eu

root=$(pwd)
folder=out/${1:-check}
# R CMD build has run the vignettes, so the check need not.
build= check=--no-vignettes
if [ "$folder" = out/check-brief ]; then
  build=--no-build-vignettes check="--no-tests --ignore-vignettes --run-donttest"
fi
rm -rf "$folder"
mkdir -p "$folder/mlpcm"
# R would copy out/ before it leaves it out, while other jobs write there.
tar -c --exclude=./out --exclude=./.git --exclude='*.o' --exclude='*.so' -C "$root" . |
  tar -x -C "$folder/mlpcm"
cd "$folder"
R CMD build $build mlpcm
# The checks that need the internet or LaTeX are left out, and so is the reference data.
unset MLPCM_SHARED NOT_CRAN
_R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
  R CMD check --as-cran --no-manual $check mlpcm_*.tar.gz
! grep '^Status:.*WARNING' mlpcm.Rcheck/00check.log
