PYTHON ?= python3
BIN := .venv/bin
JOBS ?= auto
PYTEST := $(BIN)/python -m pytest --numprocesses $(JOBS) --maxprocesses 8 --dist worksteal

.PHONY: run test test-postgresql lint bench

run: .venv/.product
	$(BIN)/surveyweb serve $(ARGS)

test: .venv/.tools
	$(PYTEST) $(ARGS)

# tests/faults brings its own PostgreSQL, so `test` has run it on both databases.
test-postgresql: .venv/.tools
	$(BIN)/python -m tests.postgresql $(PYTEST) $(or $(ARGS),tests/web tests/api tests/stored tests/operations)

lint: .venv/.tools
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.tools
	$(BIN)/python -m tests.benchmarks $(ARGS)

.venv/.product: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Surveyweb needs Python 3.11 or newer: make PYTHON=python3.12")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

.venv/.tools: .venv/.product
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@
