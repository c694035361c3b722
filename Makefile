# Everything is installed into .venv and built in build/.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check --quiet
CORE := $(shell find src/core -name '*.cpp' -o -name '*.hpp')
CORE_TESTS := $(shell find tests/core -name '*.cpp' -o -name '*.hpp')
INCLUDES := -std=c++20 -Isrc/core -isystem "$$($(BIN)/python -m nanobind --include_dir)" \
  -isystem "$$($(BIN)/python -c 'import sysconfig; print(sysconfig.get_path("include"))')"
CROSS := $(BIN)/python -m ziglang c++ $(INCLUDES) -O0 -g0 -Wall -Wextra -Werror -c -o build/cross.o
STUBGEN := $(BIN)/python -m nanobind.stubgen --quiet -m lagnet._core
SUDO := $(if $(filter 0,$(shell id -u)),,sudo -n)
export PATH := $(abspath $(BIN)):$(PATH)

.PHONY: run test browser lint sanitize checking test-core cross-compile format
run: .venv/installed
	$(BIN)/lagnet solve examples/pump-house.json

test: lint browser
	$(BIN)/pytest -n auto -q

# The report's tests drive Debian's Chromium. Outside CI they skip if it cannot be had.
browser:
	-command -v chromium || command -v chromium-browser || \
	  { $(SUDO) apt-get update -qq && $(SUDO) apt-get install -qq -y --no-install-recommends chromium fonts-liberation; }

lint: .venv/developing build/core.cpp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(STUBGEN) -o build/_core.pyi && diff build/_core.pyi src/lagnet/_core.pyi
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/clang-format --dry-run --Werror $(CORE) $(CORE_TESTS)
	$(BIN)/clang-tidy --quiet build/core.cpp -- $(INCLUDES)

# Builds a copy of lagnet with the CMake option $(1), and runs the tests marked $(2) on it, with
# $(3) in the environment. -S keeps the editable install out.
define test_copy
	$(PIP) install --no-build-isolation --no-deps --upgrade --target build/$@/site . \
	  -Cbuild-dir=build/$@/cmake -Ccmake.define.$(1)=ON
	$(3) PYTHONPATH="build/$@/site:$$($(BIN)/python -c 'import site; print(site.getsitepackages()[0])')" \
	  $(BIN)/python -S -m pytest -q --capture=sys -m $(2) -k 'not cpsat' tests
endef

sanitize: .venv/developing
	$(call test_copy,LAGNET_SANITIZE,core,ASAN_OPTIONS=detect_leaks=0 \
	  LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)")

checking: .venv/developing
	$(call test_copy,LAGNET_CHECKING,'checking and core')

# The core's own tests, as a checking build under ThreadSanitizer. That cannot place its shadow
# memory on kernels that randomise addresses widely, so randomising is switched off where allowed.
test-core: build/core-tests
	$$(setarch -R true 2>/dev/null && echo setarch -R) build/core-tests

build/core-tests: build/algorithms.cpp $(CORE_TESTS)
	printf '#include "../%s"\n' $(filter %.cpp,$^) > $@.cpp
	$(CXX) -std=c++20 -O1 -g1 -Wall -Wextra -Werror -fsanitize=thread -DLAGNET_CHECKING \
	  -Isrc/core -Itests/core $@.cpp -o $@

# The bindings need the target's own Python headers on Windows, so there they are left out.
cross-compile: .venv/developing build/algorithms.cpp build/core.cpp
	$(CROSS) -target aarch64-macos build/core.cpp
	$(CROSS) -target aarch64-linux-gnu build/core.cpp
	$(CROSS) -target x86_64-windows-gnu build/algorithms.cpp

# All sources in one file, as the build has them.
build/algorithms.cpp: $(CORE)
	mkdir -p build
	printf '#include "../%s"\n' $(filter-out %/bindings.cpp,$(filter %.cpp,$(CORE))) > $@

build/core.cpp: build/algorithms.cpp
	printf '#include "%s"\n' algorithms.cpp bindings.cpp > $@

format: .venv/developing
	$(BIN)/ruff check --quiet --fix --select I .
	$(BIN)/ruff format .
	$(BIN)/clang-format -i $(CORE) $(CORE_TESTS)
	$(STUBGEN) -o src/lagnet/_core.pyi
	$(BIN)/python docs/make_api.py

$(BIN)/python:
	$(PYTHON) -m venv .venv
	$(PIP) install --upgrade 'pip>=25.1'

.venv/installed: pyproject.toml CMakeLists.txt $(CORE) | $(BIN)/python
	$(PIP) install --editable .
	touch $@

.venv/developing: pyproject.toml CMakeLists.txt $(CORE) | $(BIN)/python
	$(PIP) install --group dev
	$(PIP) install --no-build-isolation --editable '.[cluster,mpp,ortools]' \
	  -Cbuild-dir=build/core -Ccmake.define.LAGNET_STRICT=ON
	touch $@ .venv/installed
