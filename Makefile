# Everything is installed into .venv and built in build/.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check --quiet
CORE := $(shell find src/core -name '*.cpp' -o -name '*.hpp')
STUBGEN := $(BIN)/python -m nanobind.stubgen --quiet -m lagnet._core
SUDO := $(if $(filter 0,$(shell id -u)),,sudo -n)
export PATH := $(abspath $(BIN)):$(PATH)

.PHONY: run test browser lint sanitize format
run: .venv/installed
	$(BIN)/lagnet solve examples/pump-house.json

test: lint browser
	$(BIN)/pytest -n auto -q

# The report's tests drive Debian's Chromium. Outside CI they skip if it cannot be had.
browser:
	-command -v chromium || command -v chromium-browser || \
	  { $(SUDO) apt-get update -qq && $(SUDO) apt-get install -qq -y --no-install-recommends chromium fonts-liberation; }

lint: .venv/developing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(STUBGEN) -o build/_core.pyi && diff build/_core.pyi src/lagnet/_core.pyi
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/clang-format --dry-run --Werror $(CORE)
	printf '#include "../%s"\n' $(filter %.cpp,$(CORE)) > build/core.cpp
	$(BIN)/clang-tidy --quiet build/core.cpp -- -std=c++20 -Isrc/core \
	  -isystem "$$($(BIN)/python -m nanobind --include_dir)" \
	  -isystem "$$($(BIN)/python -c 'import sysconfig; print(sysconfig.get_path("include"))')"

# The tests marked "core", on a copy built with ASan and UBSan. -S keeps the editable install out.
sanitize: .venv/developing
	$(PIP) install --no-build-isolation --no-deps --upgrade --target build/sanitized . \
	  -Cbuild-dir=build/sanitize -Ccmake.define.LAGNET_SANITIZE=ON
	LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
	  ASAN_OPTIONS=detect_leaks=0 \
	  PYTHONPATH="build/sanitized:$$($(BIN)/python -c 'import site; print(site.getsitepackages()[0])')" \
	  $(BIN)/python -S -m pytest -q --capture=sys -m core -k 'not cpsat' tests

format: .venv/developing
	$(BIN)/ruff check --quiet --fix --select I .
	$(BIN)/ruff format .
	$(BIN)/clang-format -i $(CORE)
	$(STUBGEN) -o src/lagnet/_core.pyi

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
