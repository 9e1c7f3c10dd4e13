# What the scripts that compile the C++ share: its `units`, the `flags` for the R on the path, and
# the `warnings`.

units=$(grep -o '[a-z_0-9/]*\.o\b' src/Makevars | grep / | sed 's|^|src/|; s|o$|cpp|')
includes=$(Rscript -e 'cat(paste("-isystem", c(R.home("include"),
  system.file("include", package = "Rcpp"), system.file("include", package = "RcppArmadillo"))))')
flags="-std=c++17 -Isrc $includes $(sed -n 's/^PKG_CPPFLAGS = -I\. //p' src/Makevars)"
warnings="-Wall -Wextra -Wpedantic -Werror"
each_unit() { printf '%s\n' $units | xargs -P "${JOBS:-2}" -I {} "$@"; }
