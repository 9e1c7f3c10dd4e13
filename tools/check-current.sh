#!/bin/sh
# On a current R with current packages, from conda-forge: the vignettes and R CMD check. Also
# compiles the C++ with a current clang and libc++. Needs micromamba.
set -eu

prefix=${MLPCM_CURRENT_R:-${TMPDIR:-/tmp}/mlpcm-current-r}
if [ "${1:-}" != inside ]; then
  packages=$(Rscript -e 'fields <- read.dcf("DESCRIPTION", c("Imports", "LinkingTo", "Suggests"))
    names <- sub("[ (].*", "", trimws(unlist(strsplit(fields, ","))))
    cat(paste0("r-", tolower(setdiff(names, rownames(installed.packages(priority = "base"))))))')
  action=$([ -d "$prefix/conda-meta" ] && echo install || echo create)
  micromamba "$action" -y -q -p "$prefix" -c conda-forge r-base=4.5 clangxx libcxx-devel $packages
  # The libraries of the machine's own R would not load in this one.
  exec env -u R_LIBS R_LIBS_USER="$prefix/none" R_LIBS_SITE="$prefix/none" \
    micromamba run -p "$prefix" sh "$0" inside
fi

# Rcpp is built against libstdc++ there, so these objects could not be linked with it.
. tools/cpp-units.sh
each_unit clang++ -stdlib=libc++ $flags $warnings -c {} -o /dev/null
echo "Compiled with $(clang++ --version | head -n 1) and libc++"

sh tools/check.sh check-current
