#!/bin/sh
# Runs the tests of the core, or those that match an argument, under AddressSanitizer and
# UndefinedBehaviorSanitizer. Needs GCC.
set -eu

folder=$(pwd)/out/sanitize
rm -rf "$folder"
mkdir -p "$folder/mlpcm" "$folder/library"
cp -R DESCRIPTION NAMESPACE R data inst src "$folder/mlpcm"
find "$folder" -name '*.o' -delete -o -name '*.so' -delete
sanitizers="-fsanitize=address,undefined -fno-sanitize-recover=all"
# The kernels inline everything. These checks of their locals would double the time to compile them.
cat > "$folder/Makevars" << END
CXX17FLAGS = -O1 -g1 -D_GLIBCXX_ASSERTIONS $sanitizers
builds/%.o: CXX17FLAGS += -fno-sanitize-address-use-after-scope \
  -fno-sanitize=null,alignment,object-size,pointer-overflow,vptr
LDFLAGS += $sanitizers
END
R_MAKEVARS_USER="$folder/Makevars" R CMD INSTALL --no-test-load -l "$folder/library" "$folder/mlpcm"

# tools/test.R fails if one of these matches no file.
if [ $# -eq 0 ]; then
  set -- '^law' '^bound' paper-elbo fit-criteria model-links model-family model-law \
    search-dispersion search-sides search-tree infer-forecast infer-intervals infer-overt \
    infer-place-nodes infer-predict infer-response infer-sample-methods 'infer-simulate$'
fi

# R itself is not instrumented, so the runtime must load first. R frees little at exit.
LD_PRELOAD="$(g++ -print-file-name=libasan.so) $(g++ -print-file-name=libstdc++.so)" \
  ASAN_OPTIONS=detect_leaks=0 R_LIBS="$folder/library:${R_LIBS:-}" \
  Rscript tools/test.R "$@"
