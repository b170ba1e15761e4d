# A thin layer over CMake. Each target first installs what is missing, and builds.
BUILD ?= build
CORPUS ?=
JOBS ?= $(shell nproc 2>/dev/null || echo 2)
CMAKE_FLAGS ?=
PREFIX ?= /usr/local

.PHONY: programs configure installable install package demo certs test fuzz bench compilers forgeries mutants clean
MAKEFLAGS += --no-print-directory

programs: configure
	@cmake --build $(BUILD) --parallel $(JOBS) --target leapcert certchecker

configure:
	@.ci/install build $(EXTRA_PACKAGES)
	@cmake -S . -B $(BUILD) --log-level=WARNING -DLEAPCERT_CORPUS="$(abspath $(CORPUS))" $(CMAKE_FLAGS)

installable: configure
	@cmake --build $(BUILD) --parallel $(JOBS) --target installable

install: installable
	cmake --install $(BUILD) --prefix "$(PREFIX)" --strip

package: EXTRA_PACKAGES = package
package: installable
	cpack --config $(BUILD)/CPackConfig.cmake

demo: programs
	$(BUILD)/bin/leapcert prove certs/examples/reference.p4 certs/examples/optimised.p4 -o $(BUILD)/demo.cert
	$(BUILD)/bin/certchecker $(BUILD)/demo.cert

certs: EXTRA_PACKAGES = certs
certs: programs
	python3 certs/rewrite.py $(BUILD)/bin/leapcert

test: EXTRA_PACKAGES = test package
test: configure
	@cmake --build $(BUILD) --parallel $(JOBS)
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure

fuzz: SECONDS ?= 600
fuzz:
	@.ci/install build fuzz
	@cmake -S tests/tools/fuzz/engine -B $(BUILD)/fuzz --log-level=WARNING -DCMAKE_CXX_COMPILER=clang++ $(CMAKE_FLAGS)
	@cmake --build $(BUILD)/fuzz --parallel $(JOBS)
	tests/tools/fuzz/run $(BUILD)/fuzz/bin/fuzzer $(BUILD)/fuzz/runs $(SECONDS) $(TARGET)

bench: EXTRA_PACKAGES = bench
bench: programs
	python3 tests/tools/bench/bench.py --programs $(BUILD)/bin --json $(BUILD)/bench.json $(if $(CORPUS),--corpus "$(CORPUS)") $(BENCH_FLAGS)

compilers: EXTRA_PACKAGES = compilers
compilers: programs
	@cmake -S . -B $(BUILD)-clang --log-level=WARNING -DCMAKE_CXX_COMPILER=clang++ -DLEAPCERT_TESTS=OFF
	@cmake --build $(BUILD)-clang --parallel $(JOBS)
	@for pairs in certs/*/pairs.tsv; do tests/checker/compilers/compare.sh $(BUILD)/bin $(BUILD)-clang/bin $$pairs || exit; done

forgeries: configure
	@cmake --build $(BUILD) --parallel $(JOBS) --target forgery_test
	$(BUILD)/tests/forgery_test --effort=50

mutants:
	@.ci/install build mutants
	python3 tests/checker/mutation/mutants.py --work $(BUILD)/mutants --jobs $(JOBS) $(MUTANTS_FLAGS)

clean:
	rm -rf $(BUILD)
