PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# The benchmark's Rust peer needs Python 3.12.
BENCH_PYTHON ?= $(shell scripts/find-python 3.12)
# The official engine compiles in half the time this way.
QUICK_BUILD := CFLAGS="-O1 -g0" CXXFLAGS="-O1 -g0"
FIRST ?= 0
SEEDS ?= 2000
JOBS ?= 2

.PHONY: demo test lint generate test-official bench soak simulate

demo: $(VENV)/installed
	$(BIN)/fixsdk demo

test: $(VENV)/installed
	$(BIN)/pytest -q

lint: $(VENV)/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/python scripts/check_types.py
	$(BIN)/python scripts/regenerate.py --check

generate: $(VENV)/installed
	$(BIN)/python scripts/regenerate.py

test-official: .venv-official/installed
	.venv-official/bin/pytest -q -m engine

bench: .venv-bench/installed
	.venv-bench/bin/python -m benchmarks

soak: $(VENV)/installed
	$(BIN)/python -m benchmarks.soak

simulate: $(VENV)/installed
	$(BIN)/python -m tests.simulation $(FIRST) $(SEEDS) --jobs $(JOBS)

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q -e ".[dev]"
	$(BIN)/pip install -q --only-binary quickfix-tls -e ".[binary]" || $(QUICK_BUILD) $(BIN)/pip install -e ".[quickfix]"
	touch $@

.venv-official/installed: pyproject.toml
	$(PYTHON) -m venv .venv-official
	$(QUICK_BUILD) .venv-official/bin/pip install -q -e ".[dev,quickfix]"
	touch $@

.venv-bench/installed: pyproject.toml
	$(BENCH_PYTHON) -m venv .venv-bench
	.venv-bench/bin/pip install -q -e ".[bench,quickfix]"
	touch $@
