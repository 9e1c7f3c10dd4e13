# `make demo` and `make test` install what they need. The package itself goes into out/library.

LIBRARY := $(CURDIR)/out/library
export R_LIBS := $(LIBRARY)$(if $(R_LIBS),:$(R_LIBS))
JOBS ?= 2

HEADERS := $(wildcard src/*.h src/*/*.h) src/Makevars
SOURCES := $(wildcard DESCRIPTION NAMESPACE R/* man/*.Rd data/* inst/* inst/*/* inst/*/*/*/*/*)
INSTALLED := out/library/mlpcm/DESCRIPTION

.PHONY: demo test install document lint lint-r lint-cpp check check-brief check-current sanitize \
	aarch64 bench reproduction arms arms-over-time clean

demo: install
	Rscript tools/demo.R

test: install
	Rscript tools/setup.R Suggests
	Rscript tools/test.R

install:
	Rscript tools/setup.R Imports LinkingTo
	$(MAKE) --no-print-directory $(INSTALLED)

# R's own makefiles do not know which objects depend on a header, or on the files of a unit.
out/headers: $(HEADERS)
	mkdir -p "$(LIBRARY)"
	rm -f src/*.o src/*/*.o
	touch $@

out/units: out/headers $(wildcard src/*.cpp src/*/*.cpp)
	rm -f src/units/*.o
	touch $@

$(INSTALLED): out/headers out/units $(SOURCES)
	MAKEFLAGS=-j$(JOBS) R CMD INSTALL --library="$(LIBRARY)" .

document:
	Rscript tools/setup.R Imports Config/Needs/development
	Rscript tools/document.R

lint: lint-r lint-cpp

lint-r: install
	Rscript tools/setup.R Suggests Config/Needs/development
	Rscript tools/lint.R
	Rscript tools/lint-rooms.R

lint-cpp:
	Rscript tools/setup.R LinkingTo
	JOBS=$(JOBS) sh tools/lint-cpp.sh

check check-brief:
	Rscript tools/setup.R Imports LinkingTo Suggests
	MAKEFLAGS=-j$(JOBS) sh tools/check.sh $@

check-current:
	JOBS=$(JOBS) MAKEFLAGS=-j$(JOBS) sh tools/check-current.sh

sanitize:
	Rscript tools/setup.R Imports LinkingTo Suggests
	MAKEFLAGS=-j$(JOBS) sh tools/sanitize.sh

aarch64: install
	JOBS=$(JOBS) sh tools/aarch64.sh

bench: install
	Rscript bench/peers.R
	Rscript bench/speed.R threads
	Rscript bench/marginal-pass.R
	Rscript bench/sampler-real.R

reproduction: install
	Rscript tools/reproduce.R

arms: install
	Rscript tools/setup.R Suggests
	Rscript tools/knit-arms.R arms-transfers "$(SIPRI)"

arms-over-time: install
	Rscript tools/setup.R Suggests
	Rscript tools/knit-arms.R arms-over-time "$(SIPRI)"

clean:
	rm -rf out src/*.o src/*/*.o src/*.so
