#!/bin/sh
# Builds the tarball and checks it as CRAN does. Fails on any error or warning.
set -eu

root=$(pwd)
rm -rf out/check
mkdir -p out/check
cd out/check
R CMD build "$root"
# The checks that need the internet or LaTeX are left out, and so is the reference data.
unset MLPCM_SHARED NOT_CRAN
_R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
  R CMD check --as-cran --no-manual mlpcm_*.tar.gz
! grep '^Status:.*WARNING' mlpcm.Rcheck/00check.log
